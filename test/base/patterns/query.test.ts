import { expect, test } from 'vitest';
import { compileQuery } from '../../../source/base/patterns/query.ts';

const names = ['Notes.TXT', 'notes.txt.bak', 'plan (2).md', 'cafe\u0301', 'ΟΔΟΣ', '[x]'];

test.each([
  ['', names],
  ['tes.t', ['Notes.TXT', 'notes.txt.bak']],
  ['(2)', ['plan (2).md']],
  ['[x]', ['[x]']],
  ['*.txt', ['Notes.TXT']],
  ['*(?).{md,bak}', ['plan (2).md']],
  ['#?.(md|bak)', ['notes.txt.bak', 'plan (2).md']],
  ['~(*.*)', ['cafe\u0301', 'ΟΔΟΣ', '[x]']],
  ['CAFÉ', ['cafe\u0301']],
  ['caf?', ['cafe\u0301']],
  ['οδοσ', ['ΟΔΟΣ']],
])('"%s" picks %j', (query, picked) => expect(names.filter(compileQuery(query))).toEqual(picked));

test('4,096 characters are allowed, and more are refused by name', () => {
  expect(compileQuery('*'.repeat(4096))('a')).toBe(true);
  expect(compileQuery('😀'.repeat(4096))('a')).toBe(false);
  expect(() => compileQuery('*'.repeat(4097))).toThrow('at most 4,096 characters');
});
