// Tells keys that count on a slow command from keys with which the user gives up on it.

import type { Stroke } from '../../settings/keymap/description.ts';
import type { Command } from './command.ts';

/** Keys that are this far apart were not typed in one go. */
export const typingPause = 400;

/** What a command means to the keys that wait with it. */
export interface Intent extends Pick<Command, 'whileWaiting'> {
  readonly moves?: boolean;
  readonly opensField?: boolean;
}

/** An input, whose meaning is decided only when its turn has come. */
export interface Input {
  /** When it was read, by `performance.now()`. */
  readonly time: number;
  act(): void;
  /** What it would do in a text field. Letting go of a key does `nothing` anywhere. */
  inField(): 'edits' | 'accepts' | 'unused' | 'nothing';
  /** What it would run now after the `pending` strokes, or the sequence that it would go on with. */
  intent(pending: readonly Stroke[]): Intent | Stroke[];
}

/** A waiting command, or the key or sequence of keys for one. */
export interface Reading extends Intent {
  /** Its place in the queue. */
  readonly index: number;
  /** A command that has had its turn has none. */
  readonly input?: Input;
  readonly afterPause?: boolean;
  /** Whether a command before it is known to open a field that would take it. */
  readonly isText?: boolean;
}

/** Reads a queue as far as can be done without running it. `first` is what it waits behind. */
export function readQueue(
  first: Intent,
  queue: readonly (Input | Intent)[],
  pendingKeys: readonly Stroke[],
): Reading[] {
  const readings: Reading[] = [];
  let inField = first.opensField ?? false;
  let pending = pendingKeys;
  let start: Pick<Reading, 'index' | 'afterPause'> | undefined;
  let unfinished: Reading | undefined;
  let previous = Number.NEGATIVE_INFINITY;
  for (const [index, step] of queue.entries()) {
    if (!('act' in step)) {
      readings.push({ ...step, index });
      inField ||= step.opensField ?? false;
      continue;
    }
    const use = step.inField();
    if (use === 'nothing') continue;
    start ??= { index, afterPause: step.time - previous >= typingPause };
    previous = step.time;
    const isText: boolean = inField && use !== 'unused';
    const intent: Intent | Stroke[] = isText ? {} : step.intent(pending);
    pending = Array.isArray(intent) ? intent : [];
    unfinished = Array.isArray(intent) ? { ...start, input: step } : undefined;
    if (Array.isArray(intent)) continue;
    readings.push({ ...intent, ...start, input: step, isText });
    start = undefined;
    if (use === 'accepts' || intent.whileWaiting === 'dismisses') inField = false;
    inField ||= intent.opensField ?? false;
  }
  return unfinished ? [...readings, unfinished] : readings;
}

export function isWayOut({ moves, whileWaiting }: Intent): boolean {
  return Boolean(moves || whileWaiting);
}

/** Esc, F10 or a click, which no field could be meant to get. */
export function leavesAnyway({ whileWaiting, input }: Reading): boolean {
  return whileWaiting !== undefined && input?.inField() === 'unused';
}

/**
 * Where the keys begin with which the user, who has stopped typing, asks to leave. Any command may
 * turn out to ask for text, so a letter counts only if all that was typed with it moves or leaves.
 */
export function findWayOut(readings: readonly Reading[], forRows: boolean): Reading | undefined {
  const tail = readings.slice(readings.findLastIndex((own) => !own.input || !isWayOut(own)) + 1);
  const certain = tail.findLast(leavesAnyway);
  if (certain) return certain;
  const leaving = tail.findLastIndex(({ whileWaiting }) => whileWaiting);
  // Moving needs the rows itself, and is no reason to drop other keys.
  if (leaving < 0) return !forRows && tail.length === readings.length ? tail[0] : undefined;
  // Nobody answers the questions of a file in a folder that has never been shown.
  const blind = forRows && !readings.some(({ isText }) => isText);
  return blind ? tail[0] : tail.slice(0, leaving + 1).find(({ afterPause }) => afterPause);
}
