// File jobs, started by keys in the running program and timed until it says that they are done.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from './measures.js';

export function makeLargeFile(path) {
  const block = randomBytes(10e6);
  for (let size = 0; size < 2e9; size += block.length) appendFileSync(path, block);
}

/** `perFolder` files in each folder, of up to `largest` bytes. */
export function makeTree(path, count, perFolder, largest) {
  const bytes = randomBytes(largest);
  for (let index = 0; index < count; index++) {
    const number = Math.floor(index / perFolder);
    const folder = perFolder < count ? join(path, `part${number % 20}`, `folder${number}`) : path;
    if (index % perFolder === 0) mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, `document-${index}.txt`),
      bytes.subarray(0, (index * 7919) % (largest + 1)),
    );
  }
}

export function shell(line, ...values) {
  const start = performance.now();
  execFileSync('sh', ['-ec', line, 'sh', ...values]);
  return performance.now() - start;
}

/**
 * A virtual machine gives free memory back to its host within seconds, and the page cache then
 * grows several times more slowly. So both sides start just after the memory has been used.
 */
export function wakeMemory() {
  execFileSync(process.execPath, ['-e', '[1, 2, 3].map(() => Buffer.alloc(1e9, 1))']);
}

/** Types all but the last key of a job, then times that key until the job is reported done. */
export async function timeJob(subject, keys, shown, last) {
  subject.child.write(keys);
  await subject.until(() => subject.shows(shown));
  await subject.quiet(400);
  wakeMemory();
  return subject.press(last, () => subject.shows(': done'));
}

/** Takes turns. Before each run `prepare` lays the files out, and all is written back to the disk. */
export async function race(prepare, own, peer, rounds = 5) {
  const times = [[], []];
  for (let round = 0; round < rounds; round++) {
    for (const side of round % 2 ? [0, 1] : [1, 0]) {
      prepare();
      shell('sync');
      times[side].push(await [own, peer][side]());
    }
  }
  return { topaz: median(times[0]), peer: median(times[1]) };
}

export function emptyFolder(path) {
  shell('rm -rf "$1"', path);
  mkdirSync(path, { recursive: true });
}

/** The most memory seen, of the program and its job's process together, while `work` is done. */
export async function peakMemory(subject, work) {
  let peak = 0;
  const sampler = setInterval(() => {
    try {
      peak = Math.max(peak, subject.memory());
    } catch {
      // A process ended between two looks.
    }
  }, 50);
  await work().finally(() => clearInterval(sampler));
  return peak;
}
