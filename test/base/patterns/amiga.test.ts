import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../../source/base/errors.ts';
import { parseAmigaPattern } from '../../../source/base/patterns/amiga.ts';
import { compilePattern } from '../../../source/base/patterns/match.ts';
import { foldName } from '../../../source/base/patterns/query.ts';

function outcome(pattern, name) {
  try {
    return compilePattern(parseAmigaPattern(foldName(pattern)))(foldName(name)) ? 'match' : 'no';
  } catch (error) {
    if (error instanceof Refusal) return 'error';
    throw error;
  }
}

// The model pairs the text of an item with its meaning, and tries every way to cut a name.
const cuts = (name) =>
  Array.from({ length: name.length + 1 }, (_, at) => [name.slice(0, at), name.slice(at)]);
const followedBy = (first, second) => ({
  text: first.text + second.text,
  accepts: (name) => cuts(name).some(([head, tail]) => first.accepts(head) && second.accepts(tail)),
});
const leaves = Object.entries({
  a: /^a$/,
  b: /^b$/,
  '?': /^.$/,
  '%': /^$/,
  '*': /^/,
  "'#": /^#$/,
  '[ab]': /^[ab]$/,
  '[~a]': /^[^a]$/,
  '[#-a]': /^[#-a]$/,
}).map(([text, expression]) => ({ text, accepts: (name) => expression.test(name) }));

const { sequence } = fc.letrec((tie) => ({
  sequence: fc
    .array(tie('item'), { maxLength: 3 })
    .map((items) => items.reduce(followedBy, { text: '', accepts: (name) => name === '' })),
  item: fc.oneof(
    { maxDepth: 3 },
    { weight: 3, arbitrary: fc.constantFrom(...leaves) },
    tie('item').map(({ text, accepts }) => ({
      text: `~${text}`,
      accepts: (name) => !accepts(name),
    })),
    tie('item').map(({ text, accepts }) => {
      const repeated = (name) =>
        name === '' || cuts(name).some(([head, tail]) => head && accepts(head) && repeated(tail));
      return { text: `#${text}`, accepts: repeated };
    }),
    fc.array(tie('sequence'), { minLength: 1, maxLength: 3 }).map((branches) => ({
      text: `(${branches.map(({ text }) => text).join('|')})`,
      accepts: (name) => branches.some(({ accepts }) => accepts(name)),
    })),
  ),
}));

test('patterns mean what a naive matcher says', () => {
  const name = fc.string({ unit: fc.constantFrom(...'aab#'), maxLength: 5 });
  fc.assert(
    fc.property(sequence, name, ({ text, accepts }, own) => {
      expect(outcome(text, own), text).toBe(accepts(own) ? 'match' : 'no');
    }),
    { numRuns: 1500 },
  );
});

test('any text is either a pattern or refused', () => {
  const text = fc.string({ unit: fc.constantFrom(..."a#?~()|[]'%-*") });
  fc.assert(
    fc.property(text, (pattern) => ['match', 'no', 'error'].includes(outcome(pattern, 'aa'))),
    { numRuns: 1000 },
  );
});

test.each([
  ['[]x]', ']', 'match'],
  ['[-x]', '-', 'match'],
  ['[x-]', 'é', 'match'],
  ['[x-]', 'b', 'no'],
  ['?', '😀', 'match'],
  ['x|y', 'x', 'error'],
  ['(x~)', 'x', 'error'],
  ['[]', 'x', 'error'],
  ['#?\udcff', '📿', 'no'],
  ['#?\udcff', 'x\udcff', 'match'],
])('%j against %j: %s', (pattern, name, expected) => expect(outcome(pattern, name)).toBe(expected));

test('64 levels are allowed, and more are refused by name', () => {
  const nested = (levels) => `${'('.repeat(levels)}x${')'.repeat(levels)}`;
  expect(outcome(nested(64), 'x')).toBe('match');
  for (const pattern of [nested(65), `${'~'.repeat(4000)}x`, `${'#'.repeat(4000)}x`]) {
    expect(() => parseAmigaPattern(pattern)).toThrow('at most 64 levels');
  }
});

test.each([
  [`${'#?a'.repeat(100)}[b]`, 'no'],
  [`${'#('.repeat(30)}a|aa${')'.repeat(30)}[b]`, 'no'],
  [`${'~(#?'.repeat(30)}[b]${')'.repeat(30)}[b]`, 'no'],
  [`${'(a|a|%)'.repeat(300)}`, 'match'],
])('a pattern that would stall a backtracking matcher ends (%#)', (pattern, expected) => {
  expect(outcome(pattern, 'a'.repeat(100))).toBe(expected);
});

test('every row of the shared table holds', ({ skip }) => {
  const table = new URL('../../../../shared/formats/patterns.tsv', import.meta.url);
  if (!existsSync(table)) skip('../shared/formats/patterns.tsv is not beside the checkout');
  const rows = readFileSync(table, 'utf8')
    .split('\n')
    .slice(1)
    .filter(Boolean)
    .map((row) => row.split('\t'));
  expect(rows.length).toBeGreaterThan(0);
  expect(rows.map(([pattern, name]) => [pattern, name, outcome(pattern, name)])).toEqual(rows);
});
