import { fstatSync } from 'node:fs';
import { encodeBytes } from '../base/bytes.ts';
import { sanitize } from '../base/glyphs.ts';
import type { EntryKind } from '../places/listing.ts';
import { isoDate } from '../search/catalog/export.ts';
import type { Measures } from '../search/criteria.ts';
import { print } from './print.ts';

interface Style {
  readonly count?: boolean | undefined;
  readonly json?: boolean | undefined;
  readonly null?: boolean | undefined;
}

/** Node takes some milliseconds to set up its streams, so a file or a pipe is told apart first. */
export function isTerminal(stream: 1 | 2): boolean {
  return (
    fstatSync(stream).isCharacterDevice() &&
    (stream === 1 ? process.stdout : process.stderr).isTTY === true
  );
}

const longestPending = 1 << 16;
const longestWait = 50;

/** Prints the hits of the first query as they come, and those of the others after them, in turn. */
export class HitPrinter {
  private readonly queries: readonly string[];
  private readonly style: Style;
  private readonly forPerson: boolean;
  private readonly counts: number[];
  private readonly pending: string[];
  private readonly held: Buffer[][];
  private flushed = Date.now();

  constructor(queries: readonly string[], style: Style) {
    this.queries = queries;
    this.style = style;
    this.forPerson = !style.json && !style.null && !style.count && isTerminal(1);
    this.counts = queries.map(() => 0);
    this.held = queries.map(() => []);
    const titled = this.forPerson && queries.length > 1;
    this.pending = queries.map((query, index) =>
      titled ? `${index > 0 ? '\n' : ''}${sanitize(query)}:\n` : '',
    );
  }

  /** Path and facts are asked for only if they are printed. */
  add(
    query: number,
    pathOf: () => string,
    factsOf: () => { kind: EntryKind } & Partial<Measures>,
    volume?: string,
  ): void {
    this.counts[query] = (this.counts[query] ?? 0) + 1;
    if (this.style.count) return;
    const path = pathOf();
    if (this.style.json) {
      const { kind, size = null, modified } = factsOf();
      const mtime = modified === undefined ? null : isoDate(modified);
      this.pending[0] += `${JSON.stringify({ path, query: this.queries[query], kind, size, mtime, volume: volume ?? null })}\n`;
    } else if (this.forPerson) {
      this.pending[query] += `${sanitize(volume === undefined ? path : `[${volume}] ${path}`)}\n`;
    } else {
      this.pending[query] += path + (this.style.null ? '\0' : '\n');
    }
  }

  /** Returns false if nobody reads any more. */
  flushIfDue(): boolean {
    const { length } = this.pending[0] ?? '';
    if (length < longestPending && Date.now() - this.flushed < longestWait) return true;
    this.flushed = Date.now();
    for (const [query, text] of this.pending.entries())
      if (text) this.held[query]?.push(encodeBytes(text));
    this.pending.fill('');
    return (this.held[0]?.splice(0) ?? []).every(print);
  }

  /** Returns the number of all hits. */
  finish(): number {
    const { queries, counts, style } = this;
    for (const [index, query] of queries.entries()) {
      const count = counts[index] ?? 0;
      const line = style.json
        ? JSON.stringify({ query, count })
        : queries.length > 1
          ? `${count}\t${sanitize(query)}`
          : count;
      const parts = style.count
        ? [`${line}\n`]
        : [...(this.held[index] ?? []), encodeBytes(this.pending[index] ?? '')];
      if (!parts.every(print)) break;
    }
    return counts.reduce((sum, count) => sum + count, 0);
  }
}
