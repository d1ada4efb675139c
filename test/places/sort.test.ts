import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeBytes } from '../../source/base/bytes.ts';
import { extensionOf } from '../../source/base/path.ts';
import { EntryCollector } from '../../source/places/listing-builder.ts';
import { sortEntries } from '../../source/places/sort.ts';

function sorted(entries, order) {
  const collector = new EntryCollector();
  for (const { name, kind = 'file' } of entries) collector.add(name, kind);
  const full = { sort: 'name', sort_reverse: false, folders: 'first', ...order };
  return Array.from(
    sortEntries(collector.finish(), full, (index) => entries[index].measure),
    (index) => entries[index].name,
  );
}

const compare = (first, second) => (first < second ? -1 : Number(first > second));
const isFolder = ({ kind }) => kind.startsWith('folder');

function naturally(...texts) {
  const [first, second] = texts.map(
    (text) =>
      encodeBytes(text.toLowerCase().replace(/é/g, 'e'))
        .toString('latin1')
        .replaceAll('.', '\x01')
        .match(/\d+|\D/g) ?? [],
  );
  for (let at = 0; at < Math.min(first.length, second.length); at++) {
    const pair = [first[at], second[at]];
    const difference = pair.every((token) => /\d/.test(token))
      ? compare(...pair.map(BigInt))
      : compare(...pair);
    if (difference) return difference;
  }
  return first.length - second.length;
}

function model(entries, { sort, sort_reverse, folders }) {
  const extension = (entry) => (isFolder(entry) ? '' : extensionOf(entry.name));
  const leading = (first, second) => {
    if (sort === 'extension') return naturally(extension(first), extension(second));
    return sort === 'name' ? 0 : compare(second.measure, first.measure);
  };
  const all = entries.toSorted(
    (first, second) =>
      leading(first, second) ||
      naturally(first.name, second.name) ||
      encodeBytes(first.name).compare(encodeBytes(second.name)),
  );
  if (sort_reverse) all.reverse();
  const side = { first: -1, last: 1, mixed: 0 }[folders];
  return all
    .sort((first, second) => side * (isFolder(first) - isFolder(second)))
    .map(({ name }) => name);
}

test('every order is that of a simple model', () => {
  const entry = fc.record({
    name: fc.string({
      unit: fc.constantFrom(...'aAbeéÉ日._ -\n0019', '\udcff', '9'.repeat(25)),
      minLength: 1,
      maxLength: 6,
    }),
    kind: fc.constantFrom('file', 'file', 'folder', 'folder-link', 'link'),
    measure: fc.constantFrom(
      0,
      -0,
      1,
      2,
      255,
      256,
      -1,
      -0.5,
      -3e12,
      1.7e12,
      1.7e12 + 0.001,
      1.7e12 + 0.002,
      2 ** 52,
      2 ** 62,
    ),
  });
  const order = fc.record({
    sort: fc.constantFrom('name', 'size', 'date', 'extension'),
    sort_reverse: fc.boolean(),
    folders: fc.constantFrom('first', 'last', 'mixed'),
  });
  fc.assert(
    fc.property(
      fc.uniqueArray(entry, { selector: ({ name }) => name, maxLength: 120, size: 'max' }),
      order,
      (entries, own) => {
        expect(sorted(entries, own)).toEqual(model(entries, own));
      },
    ),
    { numRuns: 150 },
  );
});

test.each([
  [['0', '1', '02', '2', '10', '9'.repeat(254), `1${'0'.repeat(254)}`]],
  [['.rc', 'a', 'a.txt', 'a 2.txt', 'a1', 'B', 'b']],
  [['v1.2.9', 'v1.2.10', 'v1.10']],
  [['eagle', 'Éclair', 'e\u0301cru', 'edge', 'zebra', 'яблоко', 'Ящик']],
])('names stand in their natural order (%#)', (names) => {
  expect(sorted(names.toReversed().map((name) => ({ name })))).toEqual(names);
});
