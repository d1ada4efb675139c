// The files of the journal: where they are, whose they are, and reading them.

import { closeSync, fstatSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import * as schema from 'valibot';
import { attempt, errorCode } from '../../base/errors.ts';
import { userFolder } from '../../base/folders.ts';
import { readAt } from '../../base/fs.ts';
import { childPath, native, type Path } from '../../base/path.ts';

export interface RecordFile {
  /** Sorts by the time at which the job began. */
  readonly id: string;
  readonly path: Path;
  /** The process that answers for a record that is still open. */
  readonly owner?: string | undefined;
}

export const journalFolder = (): Path => childPath(userFolder('STATE'), 'journal');

/** Holds the records of running jobs, and of those whose end nobody has been told of. */
export const openFolder = (): Path => childPath(journalFolder(), 'open');

export const closedPath = (id: string): Path => childPath(journalFolder(), `${id}.jsonl`);

export function recordsIn(folder: Path): RecordFile[] {
  const names = attempt(() => readdirSync(native(folder))) ?? [];
  return names.sort().flatMap((name) => {
    const [, id, owner] = /^(\d+-\d+)(?:~(.+))?\.jsonl$/.exec(name) ?? [];
    return id ? { id, owner, path: childPath(folder, name) } : [];
  });
}

/** The oldest first. One that is closed between the two looks is found by the second. */
export function allRecords(): RecordFile[] {
  const found = [...recordsIn(openFolder()), ...recordsIn(journalFolder())];
  const byId = new Map(found.map((record) => [record.id, record]));
  return [...byId.values()].sort((first, second) => (first.id < second.id ? -1 : 1));
}

/** When a live process started, which tells it from a later one with its number. */
function startOf(id: number): string | undefined {
  if (process.platform !== 'linux') {
    try {
      return process.kill(id, 0) ? '0' : undefined;
    } catch (error) {
      return errorCode(error) === 'EPERM' ? '0' : undefined;
    }
  }
  const status = attempt(() => readFileSync(`/proc/${id}/stat`, 'latin1'));
  const fields = status?.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? undefined : fields?.[19];
}

const machine = (): string => encodeURIComponent(hostname());

export function ownPath(id: string): Path {
  return childPath(openFolder(), `${id}~${process.pid}.${startOf(process.pid)}.${machine()}.jsonl`);
}

/** A home folder may be shared with a machine whose processes cannot be seen from here. */
export function ownerState({ owner }: RecordFile): 'alive' | 'gone' | 'elsewhere' {
  const [id, start, ...host] = owner?.split('.') ?? [];
  if (!owner) return 'gone';
  if (host.join('.') !== machine()) return 'elsewhere';
  return String(startOf(Number(id))) === start ? 'alive' : 'gone';
}

export interface Line {
  readonly text: string;
  readonly start: number;
}

const stretch = 1 << 14;

function withRecord<Result>(path: Path, read: (file: number) => Result): Result {
  const file = openSync(native(path), 'r');
  try {
    return read(file);
  } finally {
    closeSync(file);
  }
}

function bytesAt(file: number, start: number, length: number): Buffer {
  return readAt(file, start, Buffer.allocUnsafe(length));
}

/** From the last line to the first, in bounded memory. A line that was cut off is left out. */
export function* linesBackward(path: Path): Generator<Line> {
  const file = openSync(native(path), 'r');
  try {
    let position = fstatSync(file).size;
    let held: Buffer = Buffer.alloc(0);
    for (let ended = false; position > 0 || held.length > 0; ) {
      const before = held.length > 1 ? held.lastIndexOf(10, held.length - 2) : -1;
      if (before < 0 && position > 0) {
        const length = Math.min(position, Math.max(stretch, held.length));
        position -= length;
        held = Buffer.concat([bytesAt(file, position, length), held]);
        continue;
      }
      ended ||= held.at(-1) === 10;
      if (ended) yield { text: held.toString('utf8', before + 1), start: position + before + 1 };
      held = held.subarray(0, before + 1);
    }
  } finally {
    closeSync(file);
  }
}

export function firstLine(path: Path): string {
  return withRecord(
    path,
    (file) =>
      bytesAt(file, 0, 4 * stretch)
        .toString()
        .split('\n', 1)[0] ?? '',
  );
}

/** Nothing if the line is damaged or of another kind. */
export function parseLine<Shape extends schema.GenericSchema>(
  shape: Shape,
  text: string,
): schema.InferOutput<Shape> | undefined {
  const result = schema.safeParse(
    shape,
    attempt(() => JSON.parse(text)),
  );
  return result.success ? result.output : undefined;
}
