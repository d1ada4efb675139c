// Walks a tree in several threads. Reading folders is nearly all kernel time, which only more
// cores can shorten. The calling thread walks too, and between its batches deals out folders.

import { opendirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from 'node:worker_threads';
import { attempt } from '../base/errors.ts';
import { shippedPath } from '../base/folders.ts';
import { mountsToPass } from '../base/mounts.ts';
import { native, type Path } from '../base/path.ts';
import { namesOf, type Waiting } from '../file-systems/local/walk.ts';
import { type LanguageChoice, languageInUse } from '../settings/language.ts';
import type { Purpose } from './visitors.ts';
import { type Brief, batchWorker, firstOwnNumber, type WalkBatch } from './walk-batch.ts';

/** A walk that is over within this many milliseconds is not worth a thread. */
const aloneFor = 10;
const mostThreads = 4;
const mostShared = 48;
export const batchTime = 25;

export interface WalkerData extends Brief {
  readonly port: MessagePort;
  /** Counts the batches handed in. */
  readonly bell: Int32Array;
  readonly language: LanguageChoice | undefined;
}

interface Helper {
  readonly worker: Worker;
  readonly port: MessagePort;
  stage: 'starting' | 'idle' | 'busy';
}

function spawnWalkers(brief: Brief, bell: Int32Array): Helper[] {
  const count = Math.min(mostThreads, availableParallelism()) - 1;
  return Array.from({ length: count }).flatMap(() => {
    const { port1, port2: port } = new MessageChannel();
    const workerData: WalkerData = { ...brief, port, bell, language: languageInUse() };
    const worker = attempt(
      () =>
        new Worker(shippedPath('dist/walk-runner.cjs'), {
          execArgv: [],
          workerData,
          transferList: [port],
          resourceLimits: { maxYoungGenerationSizeMb: 6 },
        }),
    );
    // One that fails to start is never given any work.
    return worker ? { worker: worker.on('error', () => {}), port: port1, stage: 'starting' } : [];
  });
}

/** Yields what each batch has found, with folders numbered in that order. `top` has its links followed. */
export function* parallelWalk<Value>(
  top: Path,
  purpose: Purpose,
  oneFileSystem = false,
): Generator<WalkBatch<Value>> {
  opendirSync(native(top)).closeSync();
  const brief = { purpose, passed: mountsToPass(oneFileSystem) };
  const work = batchWorker(brief);
  const bell = new Int32Array(new SharedArrayBuffer(4));
  const waiting: Waiting[] = [{ path: top, parent: 0 }];
  const begun = performance.now();
  let helpers: Helper[] | undefined;
  let numbered = 0;

  function handIn({ found, left, ...rest }: WalkBatch): WalkBatch<Value> {
    const real = <Item extends { parent: number }>(item: Item): Item =>
      item.parent < firstOwnNumber
        ? item
        : { ...item, parent: item.parent - firstOwnNumber + numbered };
    for (const folder of left) waiting.push(real(folder));
    const batch = { ...rest, found: found.map(real), left: [] };
    numbered += rest.folders;
    return batch as WalkBatch<Value>;
  }

  /** Half of them, and the latest, so that each thread stays within one part of the tree. */
  const share = (most: number): Waiting[] =>
    waiting.splice(-Math.min(most, Math.ceil(waiting.length / 2)));

  try {
    while (waiting.length > 0 || helpers?.some(({ stage }) => stage === 'busy')) {
      const rung = Atomics.load(bell, 0);
      const batches: WalkBatch<Value>[] = [];
      for (const helper of helpers ?? []) {
        const answer = receiveMessageOnPort(helper.port);
        if (answer?.message instanceof Error) throw answer.message;
        if (answer?.message) batches.push(handIn(answer.message));
        if (answer) helper.stage = 'idle';
        if (helper.stage !== 'idle' || waiting.length < 2) continue;
        helper.port.postMessage(share(mostShared));
        helper.stage = 'busy';
      }
      yield* batches;
      const hungry = helpers?.some(({ stage }) => stage === 'idle');
      const end = performance.now() + (hungry ? 0 : helpers ? batchTime : aloneFor);
      const isOver = (): boolean => Atomics.load(bell, 0) !== rung || performance.now() > end;
      if (waiting.length > 0)
        yield handIn(work(share(mostShared), isOver, helpers ? undefined : namesOf));
      else if (batches.length === 0 && Atomics.wait(bell, 0, rung, 50) === 'timed-out')
        yield handIn(work([], isOver));
      if (waiting.length > 1 && performance.now() - begun > aloneFor)
        helpers ??= spawnWalkers(brief, bell);
    }
  } finally {
    for (const { worker, port } of helpers ?? []) {
      port.close();
      void worker.terminate();
    }
  }
}
