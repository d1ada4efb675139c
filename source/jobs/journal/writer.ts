import {
  closeSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { native } from '../../base/path.ts';
import { type Ending, type Header, type Intent, journalVersion } from './format.ts';
import { allRecords, closedPath, openFolder, ownPath, type RecordFile } from './records.ts';

const mostRecords = 500;

/** Later than every record so far, even if the clock has been put back. Drops the oldest. */
function nextId(): string {
  const records = allRecords();
  for (const { path, owner } of records.slice(0, 1 - mostRecords)) {
    if (!owner) attempt(() => rmSync(native(path)));
  }
  const time = Math.max(Date.now(), Number.parseInt(records.at(-1)?.id ?? '0', 10) + 1);
  return `${String(time).padStart(14, '0')}-${process.pid}`;
}

/** Appends to one job's record. Lines reach the kernel at once, so they outlive a killed process. */
export class RecordWriter {
  readonly id: string;
  /** Written with the first line, if it has not been yet. */
  private header: Header | undefined;
  private file: number | undefined;
  private length = 0;
  private lengthBefore = 0;

  private constructor(id: string) {
    this.id = id;
  }

  static create(header: Omit<Header, 'version' | 'time'>): RecordWriter {
    const writer = new RecordWriter(nextId());
    writer.header = { version: journalVersion, time: Date.now(), ...header };
    // If it cannot be written, the job hears of that when it has something to record.
    attempt(() => writer.open());
    return writer;
  }

  /** Takes over the record of a process that is gone, from `length` on. Only one taker succeeds. */
  static adopt({ id, path }: RecordFile, length: number): RecordWriter {
    renameSync(native(path), native(ownPath(id)));
    const writer = new RecordWriter(id);
    writer.file = openSync(native(ownPath(id)), 'r+');
    writer.retract(length);
    return writer;
  }

  append(line: Intent | Ending): void {
    this.write(this.open(), line);
  }

  /** Takes back the last line, or all from a position on. */
  retract(start = this.lengthBefore): void {
    this.length = start;
    attempt(() => ftruncateSync(this.open(), start));
  }

  /** A record that is `left` open is reported at the next start. */
  close(ending: Ending | undefined, fate: 'kept' | 'left' | 'dropped'): void {
    if (ending && fate !== 'dropped') attempt(() => this.append(ending));
    const { file } = this;
    if (file === undefined) return;
    attempt(() => closeSync(file));
    const path = native(ownPath(this.id));
    if (fate === 'kept') attempt(() => renameSync(path, native(closedPath(this.id))));
    if (fate === 'dropped') attempt(() => rmSync(path));
  }

  private open(): number {
    if (this.file === undefined) {
      mkdirSync(native(openFolder()), { recursive: true, mode: 0o700 });
      this.file = openSync(native(ownPath(this.id)), 'wx', 0o600);
    }
    if (this.header) this.write(this.file, this.header);
    this.header = undefined;
    return this.file;
  }

  private write(file: number, line: object): void {
    const bytes = Buffer.from(`${JSON.stringify(line)}\n`);
    try {
      for (let at = 0; at < bytes.length; ) {
        at += writeSync(file, bytes, at, bytes.length - at, this.length + at);
      }
    } catch (error) {
      attempt(() => ftruncateSync(file, this.length));
      throw error;
    }
    this.lengthBefore = this.length;
    this.length += bytes.length;
  }
}
