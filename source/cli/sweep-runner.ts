// The entry point of the threads that help to walk a tree.

import { workerData } from 'node:worker_threads';
import { system } from '../file-systems/local/system.ts';
import type { Waiting } from '../file-systems/local/walk.ts';
import { shiftWorker } from '../search/shift.ts';
import { type CrewData, shiftTime } from '../search/sweep.ts';
import { useLanguage, useSavedLanguage } from '../settings/language.ts';

const { port, bell, language, ...brief } = workerData as CrewData;
useSavedLanguage();
useLanguage(language);
const work = shiftWorker(brief);

function handIn(answer: unknown): void {
  port.postMessage(answer);
  Atomics.add(bell, 0, 1);
  Atomics.notify(bell, 0);
}

port.on('message', (folders: Waiting[]) => {
  const end = performance.now() + shiftTime;
  try {
    handIn(work(folders, () => performance.now() > end));
  } catch (error) {
    handIn(error);
  }
});
system();
handIn(undefined);
