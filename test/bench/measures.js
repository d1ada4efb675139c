import { setTimeout as sleep } from 'node:timers/promises';
import { firstName } from './folders.js';

export function percentile(values, share) {
  return values.toSorted((first, second) => first - second)[Math.ceil(values.length * share) - 1];
}

export const median = (values) => percentile(values, 0.5);

/** A start of a name that is short enough for every program to show, and still its own. */
const stem = (name) => name.slice(0, 11);

export async function startToListing(subject) {
  return (await subject.until(() => subject.shows(firstName))) - subject.started;
}

/** Returns a test of whether the cursor is drawn on a name, having learnt how this program draws it. */
async function learnCursor(subject, names, rest) {
  if (!subject.shows(firstName)) await startToListing(subject);
  await subject.quiet(rest);
  const plain = subject.backgroundsOf(stem(names[5]));
  const cursor = subject
    .backgroundsOf(firstName)
    .filter((background) => background !== -1 && !plain.includes(background));
  return (name) =>
    subject.backgroundsOf(stem(name)).some((background) => cursor.includes(background));
}

/** Steps down the list. The first steps move the cursor; the later ones scroll. */
export async function cursorSteps(subject, { names }, key, steps, rest = 500) {
  const hasCursor = await learnCursor(subject, names, rest);
  const times = [];
  const bytes = [];
  for (let row = 1; row <= steps; row++) {
    const before = subject.bytes;
    times.push(await subject.press(key, () => hasCursor(names[row])));
    await subject.quiet(15);
    bytes.push(subject.bytes - before);
  }
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
  return { times, moveBytes: mean(bytes.slice(1, 26)), scrollBytes: mean(bytes.slice(60)) };
}

/** The slowest answer to opening and closing help, for as long as the folder is being read. */
export async function slowestKeyWhileLoading(subject) {
  await subject.until(() => subject.shows('Reading'));
  const times = [];
  while (!subject.shows('1/1000000')) {
    times.push(await subject.press('?', () => subject.shows('Keys')));
    times.push(await subject.press('\x03', () => !subject.shows('Keys')));
    await sleep(100);
  }
  return Math.max(...times);
}

export async function memoryAtRest(subject) {
  await startToListing(subject);
  await subject.quiet(500);
  return subject.memory();
}

/** Memory after each 2,000 keys that move, change folder, filter, mark and open windows. */
export async function memoryOverKeys(subject, keys) {
  await startToListing(subject);
  await subject.quiet(1500);
  const round = [...'j'.repeat(30), ...'hl?\x03/re\x03 k \x03s\x03', ...'k'.repeat(6)];
  const samples = [];
  for (let sent = 1; sent <= keys; sent++) {
    subject.child.write(round[(sent - 1) % round.length]);
    await sleep(2);
    if (sent % 100 === 0) await subject.quiet(5);
    if (sent % 2000 === 0) samples.push(subject.memory());
  }
  return samples;
}

export async function idling(subject, seconds) {
  await startToListing(subject);
  await subject.quiet(3000);
  const [bytes, time] = [subject.bytes, subject.processorTime()];
  await sleep(seconds * 1000);
  return {
    bytes: subject.bytes - bytes,
    percent: (subject.processorTime() - time) / (seconds * 10),
  };
}
