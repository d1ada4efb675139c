import { parentPort } from 'node:worker_threads';
import { causeOf, errorCode, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { isWithin } from '../../base/path.ts';
import { allowRemoteMounts, Elsewhere, follow } from './follow.ts';
import type { Operation, Outcome, Request, Response } from './protocol.ts';

type Operations = Readonly<Record<string, Operation>>;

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

async function perform(operations: Operations, request: Request): Promise<Outcome> {
  try {
    const path = follow(request.path);
    if (request.within && !isWithin(path, follow(request.within))) {
      throw new Refusal(message('It leads outside the root folder'));
    }
    const report = (value: unknown): void => send({ kind: 'progress', value });
    const call = { path, remote: !parentPort, report };
    return {
      kind: 'result',
      value: await operations[request.operation]?.(call, request.input as never),
    };
  } catch (error) {
    if (error instanceof Elsewhere) return { kind: 'elsewhere', mount: error.mount };
    return { kind: 'failure', text: causeOf(error), code: errorCode(error) };
  }
}

/** Answers requests, one at a time, as a worker thread or as a helper process. */
export function serve(operations: Operations): void {
  const answer = async (request: Request): Promise<void> =>
    send(await perform(operations, request));
  if (parentPort) parentPort.on('message', answer);
  else {
    allowRemoteMounts();
    process.on('message', answer).on('disconnect', () => process.exit());
  }
  send({ kind: 'ready' });
}
