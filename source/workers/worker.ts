import { fork } from 'node:child_process';
import { Worker as Thread } from 'node:worker_threads';
import { attempt } from '../base/errors.ts';
import { shippedPath } from '../base/folders.ts';
import type { Request, Response } from './protocol.ts';

export interface Worker {
  send(request: Request): void;
  /** Resolves when it has ended, which a blocked one never does. */
  stop(): Promise<unknown>;
}

export type StartWorker = (
  onResponse: (response: Response) => void,
  onFailure: (error: Error) => void,
) => Worker;

const script = (): string => shippedPath('dist/disk-runner.cjs');

export const startThread: StartWorker = (onResponse, onFailure) => {
  const worker = new Thread(script(), {
    execArgv: [],
    stdout: true,
    stderr: true,
    // Nearly all that a worker allocates dies young, so a large nursery would only take memory.
    resourceLimits: { maxYoungGenerationSizeMb: 3 },
  });
  worker.on('message', onResponse).on('error', onFailure);
  return { send: (request) => worker.postMessage(request), stop: () => worker.terminate() };
};

/** Holds neither the terminal nor a folder, so that leaving it stuck harms nobody. */
export const startHelper: StartWorker = (onResponse, onFailure) => {
  const child = fork(script(), {
    cwd: '/',
    execArgv: [],
    detached: true,
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  child.on('message', onResponse).on('error', onFailure);
  child.on('exit', (status, signal) => onFailure(new Error(`Helper ended: ${signal ?? status}`)));
  // Its whole group, since it may have started a program.
  const stop = async (): Promise<unknown> =>
    child.pid && attempt(() => process.kill(-Number(child.pid), 'SIGKILL'));
  return { send: (request) => child.send(request), stop };
};
