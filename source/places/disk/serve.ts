import { parentPort } from 'node:worker_threads';
import { perform, type Tables } from './perform.ts';
import type { Request, Response } from './protocol.ts';

/** Large columns are handed over rather than copied. */
function largeBuffers(value: unknown, depth = 0): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) {
    return value.byteLength > 1 << 16 && value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value) || depth > 3) return [];
  return Object.values(value).flatMap((member) => largeBuffers(member, depth + 1));
}

function send(response: Response): void {
  if (parentPort) parentPort.postMessage(response, largeBuffers(response));
  else process.send?.(response);
}

/** Answers requests, one at a time, as a worker thread or as a helper process. */
export function serve(tables: Tables): void {
  const report = (value: unknown): void => send({ kind: 'progress', value });
  const answer = async (request: Request): Promise<void> =>
    send(await perform(tables, request, { remote: !parentPort, report }));
  if (parentPort) parentPort.on('message', answer);
  else process.on('message', answer).on('disconnect', () => process.exit());
  send({ kind: 'ready' });
}
