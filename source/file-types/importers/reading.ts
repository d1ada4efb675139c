import { createHash } from 'node:crypto';
import { Refusal } from '../../base/errors.ts';
import { formatCount, message } from '../../base/messages.ts';
import { type ActionEntry, defaultTypeId, idFrom, type TypeEntry } from '../entry.ts';
import { compileTests } from '../file-type.ts';
import type { Imported } from './imported.ts';

export interface Line {
  readonly number: number;
  /** Without the space around it. */
  readonly text: string;
}

const longestLine = 2000;
const mostFaults = 200;

/** Collects what a reader finds, and lets no entry through that could fail later. */
export class Reading {
  readonly paths: Imported['paths'][number][] = [];
  private readonly faults: Imported['faults'][number][] = [];
  private readonly counts = new Map<string, number>();
  private readonly format: string;
  private readonly prefix: string;

  /** No shipped id has a colon, so `prefix` keeps this format's ids apart from them. */
  constructor(format: string, prefix: string) {
    this.format = format;
    this.prefix = prefix;
  }

  fault(line: Line | undefined, text: string): void {
    if (this.faults.length > mostFaults) return;
    const last = this.faults.length === mostFaults;
    this.faults.push({
      line: line?.number,
      text: last ? message('Too many errors; the rest are not shown') : text,
    });
  }

  /** Runs `read` for one line. A refusal becomes a fault there, and gives false. */
  guard(line: Line | undefined, read: () => void): boolean {
    try {
      if (line && line.text.length > longestLine) {
        throw new Refusal(
          message('A line may have at most {limit} characters', {
            limit: formatCount(longestLine),
          }),
        );
      }
      read();
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.fault(line, error.message);
      return false;
    }
  }

  /** The id follows from the name and tests, so that importing a file again finds the same types. */
  type({ action = [], ...fields }: TypeEntry & { readonly name: string }): TypeEntry {
    compileTests(fields);
    return { id: this.uniqueId(fields.name, fields), ...fields, action };
  }

  /** Its actions get ids of their own, or a "View" would be laid over the shipped one. */
  fallback(actions: readonly ActionEntry[], fields: TypeEntry = {}): TypeEntry {
    const action = actions.map((one) => ({ id: this.uniqueId(one.label ?? '', one), ...one }));
    return { id: defaultTypeId, ...fields, action };
  }

  finish(types: readonly (TypeEntry | undefined)[]): Imported {
    const { format, paths } = this;
    const faults = this.faults.toSorted((one, other) => (one.line ?? 0) - (other.line ?? 0));
    return { format, types: types.filter((type) => type !== undefined), paths, faults };
  }

  private uniqueId(name: string, content: object): string {
    const digest = createHash('sha256').update(JSON.stringify(content)).digest('hex');
    const stem = `${idFrom(name)}:${digest.slice(0, 6)}`;
    const count = (this.counts.get(stem) ?? 0) + 1;
    this.counts.set(stem, count);
    return `${this.prefix}:${stem}${count > 1 ? `:${count}` : ''}`;
  }
}
