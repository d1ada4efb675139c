import { parentPort } from 'node:worker_threads';
import { perform, type Service } from './perform.ts';
import { largeBuffers, type Request, type Response } from './protocol.ts';

function send(response: Response): void {
  if (parentPort) parentPort.postMessage(response, largeBuffers(response));
  else process.send?.(response);
}

/** Answers requests, one at a time, as a worker thread or as a helper process. */
export function serve(service: Service): void {
  const report = (value: unknown): void => send({ kind: 'progress', value });
  const answer = async (request: Request): Promise<void> =>
    send(await perform(service, request, { remote: !parentPort, report }));
  if (parentPort) parentPort.on('message', answer);
  else process.on('message', answer).on('disconnect', () => process.exit());
  send({ kind: 'ready' });
}
