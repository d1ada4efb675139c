// The entry point of the threads that help to walk a tree.

import { workerData } from 'node:worker_threads';
import { system } from '../file-systems/local/system.ts';
import type { Waiting } from '../file-systems/local/walk.ts';
import { batchTime, type WalkerData } from '../search/parallel-walk.ts';
import { batchWorker } from '../search/walk-batch.ts';
import { useLanguage, useSavedLanguage } from '../settings/language.ts';

const { port, bell, language, ...brief } = workerData as WalkerData;
useSavedLanguage();
useLanguage(language);
const work = batchWorker(brief);

function handIn(answer: unknown): void {
  port.postMessage(answer);
  Atomics.add(bell, 0, 1);
  Atomics.notify(bell, 0);
}

port.on('message', (folders: Waiting[]) => {
  const end = performance.now() + batchTime;
  try {
    handIn(work(folders, () => performance.now() > end));
  } catch (error) {
    handIn(error);
  }
});
system();
handIn(undefined);
