import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseGlob } from '../../../source/base/patterns/glob.ts';
import { compilePattern } from '../../../source/base/patterns/match.ts';

const matches = (glob, name) => compilePattern(parseGlob(glob))(name);

// Each piece is a glob and the regular expression that means the same.
const leaves = Object.entries({
  a: 'a',
  b: 'b',
  '*': '.*',
  '?': '.',
  '\\*': '\\*',
  '\\,': ',',
  '[a-b]': '[a-b]',
  '[!a]': '[^a]',
  '[,}]': '[,}]',
  '[{]': '\\{',
});
const joined = (pieces, side, glue) => pieces.map((piece) => piece[side]).join(glue);
const { sequence } = fc.letrec((tie) => ({
  sequence: fc
    .array(tie('item'), { maxLength: 4 })
    .map((items) => [joined(items, 0, ''), joined(items, 1, '')]),
  item: fc.oneof(
    { maxDepth: 2 },
    { weight: 3, arbitrary: fc.constantFrom(...leaves) },
    fc
      .array(tie('sequence'), { minLength: 2, maxLength: 3 })
      .map((branches) => [`{${joined(branches, 0, ',')}}`, `(?:${joined(branches, 1, '|')})`]),
  ),
}));

test('globs mean what the same regular expression means', () => {
  const name = fc.string({ unit: fc.constantFrom(...'aab*,{\n'), maxLength: 4 });
  fc.assert(
    fc.property(sequence, name, ([glob, source], own) => {
      expect(matches(glob, own), glob).toBe(new RegExp(`^${source}$`, 's').test(own));
    }),
    { numRuns: 3000 },
  );
});

test.each(['[a', '{a,b', '{a}', 'a]', 'a,b}', '[]', 'a\\'])('%s stands for itself', (glob) => {
  expect([matches(glob, glob), matches(glob, 'a')]).toEqual([true, false]);
});

test.each([
  ['[]a]', ']', 'b'],
  ['[a-]', '-', 'b'],
  ['[^]]', 'a', ']'],
  ['a*a', 'aa', 'a'],
  ['*ab*ba*', 'abba', 'aba'],
])('%s takes %s but not %s', (glob, taken, left) => {
  expect([matches(glob, taken), matches(glob, left)]).toEqual([true, false]);
});

test('braces are neither multiplied out nor nested without end', () => {
  expect(matches(`${'{a,b}'.repeat(200)}*`, 'ab'.repeat(120))).toBe(true);
  expect(() => parseGlob(`${'{a,'.repeat(65)}${'}'.repeat(65)}`)).toThrow('at most 64 levels');
});
