// Puts new data into the text of a TOML file, and leaves alone whatever has not changed.
import { patch } from '@decimalturn/toml-patch';
import { parse, stringify } from 'smol-toml';
import { attempt } from '../../base/errors.ts';
import { byName, isTableList, sameData, withKey } from '../merge-data.ts';
import type { Table } from '../toml.ts';

const holds = (text: string | undefined, data: Table): text is string =>
  text !== undefined && sameData(attempt(() => parse(text)) ?? null, data);

function commentsOf(text: string): string[] {
  return text.split('\n').flatMap((line) => {
    const bare = line.replace(/"(?:[^"\\]|\\.)*"|'[^']*'/g, (quoted) => ' '.repeat(quoted.length));
    return bare.includes('#') ? line.slice(bare.indexOf('#')).trimEnd() : [];
  });
}

/** Comments whose keys are gone move to the end. */
function withCommentsOf(former: string, text: string): string {
  const left = new Map<string, number>();
  for (const comment of commentsOf(text)) left.set(comment, (left.get(comment) ?? 0) + 1);
  const lost = commentsOf(former).filter((comment) => {
    left.set(comment, (left.get(comment) ?? 0) - 1);
    return (left.get(comment) ?? 0) < 0;
  });
  return lost.length > 0 ? `${text.trimEnd()}\n${lost.join('\n')}\n` : text;
}

function patchPlain(text: string, data: Table): string {
  if (holds(text, data)) return text;
  const patched = attempt(() => patch(text, data));
  const body = (holds(patched, data) ? patched : stringify(data)).trimEnd();
  return withCommentsOf(text, body && `${body}\n`);
}

/** One table of a list: its header with the comments above, and what follows. */
interface Section {
  readonly head: string;
  readonly body: string;
}

function split(text: string, header: string): { before: string; sections: Section[] } {
  const lines = text.split(/(?<=\n)/);
  const starts = lines.flatMap((line, at) => {
    if (line.replace(/#.*|\s/g, '') !== header) return [];
    let from = at;
    while (/^\s*#/.test(lines[from - 1] ?? '')) from--;
    while (/^\s*\n/.test(lines[from - 1] ?? '')) from--;
    return { from, body: at + 1 };
  });
  const sections = starts.map(({ from, body }, index) => ({
    head: lines.slice(from, body).join(''),
    body: lines.slice(body, starts[index + 1]?.from).join(''),
  }));
  return { before: lines.slice(0, starts[0]?.from).join(''), sections };
}

/** For each new table, the position of the old one that it stands for, if any. */
function align(former: readonly Table[], tables: readonly Table[]): (number | undefined)[] {
  const positions: (number | undefined)[] = tables.map(() => undefined);
  const taken = new Set<number>();
  const pair = (keysOf: (list: readonly Table[]) => string[]): void => {
    const known = new Map(keysOf(former).map((key, at) => [key, at]));
    for (const [index, key] of keysOf(tables).entries()) {
      const at = known.get(key);
      if (at === undefined || taken.has(at) || positions[index] !== undefined) continue;
      positions[index] = at;
      taken.add(at);
    }
  };
  pair((list) => [...byName(list.map((table) => ({ id: JSON.stringify(table) }))).keys()]);
  pair((list) => [...byName(list).keys()]);
  // One that was renamed is still in its place.
  for (let index = 0, next = 0; index < tables.length; index++) {
    if (positions[index] === undefined && next < former.length && !taken.has(next)) {
      positions[index] = next;
      taken.add(next);
    }
    next = (positions[index] ?? next - 1) + 1;
  }
  return positions;
}

/** Each table of a list is patched by itself: the library is slow and careless with long lists. */
function patchTable(text: string, former: Table, data: Table, path: readonly string[]): string {
  if (sameData(former, data)) return text;
  const key = Object.keys({ ...former, ...data }).find(
    (name) => isTableList(former[name]) || (former[name] === undefined && isTableList(data[name])),
  );
  const header = `[[${[...path, key].join('.')}]]`;
  const { before, sections } = split(text.replace(/(?<=[^\n])$/, '\n'), header);
  const [old = [], tables = []] = [former, data].map((side) => side[key ?? ''] as Table[]);
  if (key === undefined || sections.length !== old.length) return patchPlain(text, data);
  const positions = align(old, tables);
  const kept = new Set(positions);
  /** The comments of tables that are gone stay where those were. */
  const commentsAfter = (at: number): string => {
    let end = at + 1;
    while (end < sections.length && !kept.has(end)) end++;
    const comments = sections
      .slice(at + 1, end)
      .flatMap(({ head, body }) => commentsOf(head + body));
    return comments.length > 0 ? `\n${comments.join('\n')}\n` : '';
  };
  const patched = positions.map((at = -1, index) => {
    const { head, body } = sections[at] ?? {
      head: `${path.length ? '' : '\n'}${header}\n`,
      body: '',
    };
    return (
      head +
      patchTable(body, old[at] ?? {}, tables[index] ?? {}, [...path, key]) +
      (at < 0 ? '' : commentsAfter(at))
    );
  });
  return withCommentsOf(
    text,
    patchPlain(before, withKey(data, key, undefined)) + commentsAfter(-1) + patched.join(''),
  );
}

export function patchToml(text: string, data: Table): string {
  const patched = attempt(() => patchTable(text, parse(text), data, []));
  return holds(patched, data) ? patched : patchPlain(text, data);
}
