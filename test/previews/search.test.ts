import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { findLine, findText } from '../../source/previews/search.ts';
import { searchPattern } from '../../source/previews/search-pattern.ts';
import { callFor } from '../support/previews.ts';

const chunk = 512 << 10;
const formOf = (encoding, lineEnd = '\n') => ({ encoding, skip: 0, lineEnd });

test('a match is found wherever it lies across the border of two reads', async () => {
  const at = chunk + 100;
  const call = callFor(`${'.'.repeat(at)}nädel${'.'.repeat(chunk + 100)}`);
  for (let shift = -7; shift <= 7; shift++) {
    expect(
      await findText(call, { query: 'nädel', from: at - chunk + shift, backward: false }),
    ).toBe(at);
    expect(await findText(call, { query: 'nädel', from: at + chunk + shift, backward: true })).toBe(
      at,
    );
  }
});

test('forward finds the first match from a position on, and backward the last before it', async () => {
  const text = 'aaa.aa..aaaa';
  const call = callFor(text);
  const starts = [...text].flatMap((_, at) => (text.startsWith('aa', at) ? at : []));
  for (let from = 0; from <= text.length + 1; from++) {
    expect(await findText(call, { query: 'aa', from, backward: false })).toBe(
      starts.find((at) => at >= from),
    );
    expect(await findText(call, { query: 'aa', from, backward: true })).toBe(
      starts.findLast((at) => at < from),
    );
  }
});

test.each([
  ['utf-8', 'x ÄRGER', 'ärger', 2],
  ['utf-8', 'ab Ab', 'Ab', 3],
  ['utf-8', 'axb a.b', 'a.b', 4],
  ['utf-8', 'a([\\', '([\\', 1],
  ['utf-16le', 'x Word', 'word', 4],
  ['utf-16be', 'x 😀', '😀', 4],
  ['utf-32le', 'xy', 'y', 4],
  ['koi8-r', 'а ДОМ', 'дом', 2],
  ['windows-1252', 'what?', '日', undefined],
  // In each of these, the bytes sought first occur as parts of other characters.
  ['utf-16le', '\u6100\u0100a', 'a', 4],
  ['shift_jis', 'ア表A', 'A', 4],
  ['shift_jis', '表示', '\\', undefined],
  ['gbk', '靶邪 邪靶', '邪靶', 5],
  ['gbk', '靶靶邪', '邪', 4],
])('in %s text %j, %j is at %s', async (encoding, text, query, position) => {
  const call = callFor(iconv.encode(text, encoding));
  const form = formOf(encoding);
  expect(await findText(call, { query, from: 0, backward: false, form })).toBe(position);
  expect(await findText(call, { query, from: (position ?? 99) + 1, backward: true, form })).toBe(
    position,
  );
  expect(searchPattern(query).test(text)).toBe(position !== undefined);
});

test.each(['utf-8', 'windows-1252'])(
  'a damaged byte in %s does not hide the match after it',
  async (encoding) => {
    const call = callFor(Buffer.from('\xe9a \x81b', 'latin1'));
    const find = (query) =>
      findText(call, { query, from: 0, backward: false, form: formOf(encoding) });
    expect([await find('a'), await find('b')]).toEqual([1, 4]);
  },
);

test.each([
  ['utf-8', '\n'],
  ['utf-8', '\r\n'],
  ['utf-8', '\r'],
  ['utf-16le', '\n'],
  ['utf-16be', '\r\n'],
])('lines of %s ending in %j are counted across reads', async (encoding, end) => {
  const line = iconv.encode(`上\u0a01\u0100 and more${end}`, encoding);
  const count = 40_000;
  const call = callFor(Buffer.concat(Array(count).fill(line)));
  const form = formOf(encoding, end.at(-1));
  const border = Math.ceil(chunk / line.length);
  for (const number of [1, 2, border, border + 1, border + 2, count]) {
    expect(await findLine(call, { line: number, form })).toBe((number - 1) * line.length);
  }
  expect(await findLine(call, { line: count + 9, form })).toBe(count * line.length);
});
