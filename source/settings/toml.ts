import { parse, TomlError } from 'smol-toml';
import { attempt } from '../base/errors.ts';
import { message } from '../base/messages.ts';

export type Table = Readonly<Record<string, unknown>>;

export function isTable(value: unknown): value is Table {
  return (
    typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date)
  );
}

/** The tables of a `[[list]]`, less whatever else was written there. */
export function tablesIn(list: unknown): Table[] {
  return Array.isArray(list) ? list.filter(isTable) : [];
}

export interface Salvaged {
  readonly data: Table;
  /** With the lines that are wrong left empty. */
  readonly text: string;
  readonly faults: readonly { readonly line: number; readonly text: string }[];
}

const mostFaults = 30;
const longestValue = 50;
const header = /^\s*\[[^=,#]*(#.*)?$/;
const assignment = /^(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^=#"'[])+=/;

function keyOf(line: string): string | undefined {
  return assignment.exec(line.slice(0, 1000))?.[0];
}

/** A value left open is noticed only on a later line; this finds the line that opened it. */
function guiltyLine(lines: readonly string[], noticed: number): number {
  for (let line = noticed, tries = 0; line >= 0 && tries <= longestValue; line--) {
    if (line < noticed && /^\s*(#|$)/.test(lines[line] ?? '')) continue;
    if (attempt(() => parse(lines.slice(0, line).join('\n')))) return line;
    tries++;
  }
  return noticed;
}

/** The line that closes a list which `line` opens, if one does before the next key or table. */
function listEnd(lines: readonly string[], line: number): number | undefined {
  if (!/=\s*\[\s*(#.*)?$/.test(lines[line] ?? '')) return undefined;
  const closes = (text: string): boolean => /^\s*\]/.test(text);
  const next = lines.findIndex(
    (text, index) => index > line && (closes(text) || header.test(text) || keyOf(text)),
  );
  return closes(lines[next] ?? '') ? next : undefined;
}

/** Text copied from a web page brings characters that look right and are not. */
function explain(error: TomlError, line: string): string {
  const syntax = line.replace(/"[^"]*"|'[^']*'|#.*/g, '');
  if (/[^\S \t]/.test(syntax)) return message('the line holds a no-break or other special space');
  if (/[‘’“”]/.test(syntax)) return message('quotes must be straight ones');
  if (/["']/.test(syntax)) return message('a quote is not closed');
  return error.message.replace('Invalid TOML document: ', '').split('\n')[0] ?? '';
}

/** Parses as much as can be parsed, leaving out each line that is wrong. */
export function salvageToml(text: string): Salvaged {
  const lines = text.split('\n');
  const faults: { line: number; text: string }[] = [];
  // Every fault costs a pass or more over the file, so a huge one gets few of them.
  const allowed = text.length > 1 << 17 ? 1 : mostFaults;
  for (;;) {
    try {
      return { data: parse(lines.join('\n')), faults, text: lines.join('\n') };
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const noticed = Math.min(error.line, lines.length) - 1;
      const line = allowed > 1 ? guiltyLine(lines, noticed) : noticed;
      const closing = listEnd(lines, line);
      const faulty = closing === undefined ? line : noticed;
      const cause = explain(error, lines[faulty] ?? '');
      faults.push({ line: faulty + 1, text: message('Not valid TOML: {cause}', { cause }) });
      if (faults.length > allowed) {
        faults.push({ line: line + 1, text: message('Too many errors; the rest was not read') });
        const start = lines.slice(0, line).join('\n');
        return { data: attempt(() => parse(start)) ?? {}, faults, text: start };
      }
      // The keys under a damaged header must not land in the table before it.
      const next = lines.findIndex((other, index) => index > line && header.test(other));
      const end = next < 0 ? lines.length : next;
      lines.fill('', line, header.test(lines[line] ?? '') ? end : (closing ?? line) + 1);
    }
  }
}

function keyPathOf(statement: string): string[] {
  const path: string[] = [];
  for (let value: unknown = attempt(() => parse(statement)); isTable(value); ) {
    const [entry] = Object.entries(value);
    if (entry) path.push(entry[0]);
    value = entry?.[1];
  }
  return path;
}

/** The path of a header, with the position in each list of tables; `counts` keeps their lengths. */
function tablePath(header: string, counts: Map<string, number>): string[] {
  const path: string[] = [];
  const names = keyPathOf(header);
  for (const [index, name] of names.entries()) {
    const list = JSON.stringify([...path, name]);
    if (index === names.length - 1 && /^\s*\[\[/.test(header))
      counts.set(list, (counts.get(list) ?? 0) + 1);
    path.push(name, ...(counts.has(list) ? [String((counts.get(list) ?? 0) - 1)] : []));
  }
  return path;
}

/** Returns a function that finds the line on which a key, or else its table, is written. */
export function keyLocator(text: string): (path: readonly string[]) => number | undefined {
  const lines = new Map<string, number>();
  const counts = new Map<string, number>();
  let table: string[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    const key = keyOf(line);
    if (!key && header.test(line)) table = tablePath(line.slice(0, 1000), counts);
    const path = key ? [...table, ...keyPathOf(`${key}0`)] : table;
    for (let length = 1; length <= path.length; length++) {
      const start = JSON.stringify(path.slice(0, length));
      if (!lines.has(start)) lines.set(start, index + 1);
    }
  }
  return (path) =>
    path.map((_, cut) => lines.get(JSON.stringify(path.slice(0, path.length - cut)))).find(Boolean);
}
