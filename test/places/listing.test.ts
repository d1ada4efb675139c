import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  carryFlags,
  entryKinds,
  indexOfName,
  isHiddenAt,
  kindAt,
  nameAt,
  sameListing,
} from '../../source/places/listing.ts';
import { EntryCollector, reorder, withWidth } from '../../source/places/listing-builder.ts';

const kindFor = (name) => entryKinds[name.length % entryKinds.length];

function listingOf(names, kind = kindFor) {
  const collector = new EntryCollector();
  for (const name of names) collector.add(name, kind(name));
  return withWidth(collector.finish(), () => 0);
}

const name = fc.string({
  unit: fc.constantFrom(...'ab.\n日', '\udcff', '\udcfe'),
  minLength: 1,
  maxLength: 3,
});
const names = fc.uniqueArray(name, { maxLength: 80, size: 'max' });

test('entries are read back and found, also after reordering', () => {
  fc.assert(
    fc.property(names, name, (given, sought) => {
      const listing = reorder(listingOf(given), Uint32Array.from(given.keys()).reverse());
      const expected = given.toReversed();
      expect(
        expected.map((_, index) => [
          nameAt(listing, index),
          kindAt(listing, index),
          isHiddenAt(listing, index),
        ]),
      ).toEqual(expected.map((own) => [own, kindFor(own), own.startsWith('.')]));
      expect(indexOfName(listing, sought)).toBe(expected.indexOf(sought));
    }),
  );
});

test.each([1023, 1024, 1025, 2048])('all of %i names are kept', (length) => {
  const given = Array.from({ length }, (_, index) => `n${index}`);
  const listing = listingOf(given);
  expect(given.map((own) => indexOfName(listing, own))).toEqual([...given.keys()]);
});

test('flags follow their names into another listing', () => {
  fc.assert(
    fc.property(names, names, fc.integer({ min: 1, max: 3 }), (before, after, every) => {
      const flags = Uint8Array.from(before, (_, index) => index % every === 0);
      const expected = after.map((own) => flags[before.indexOf(own)] ?? 0);
      expect([...carryFlags(listingOf(before), flags, listingOf(after))]).toEqual(expected);
    }),
  );
});

test('listings differ by names and by kinds', () => {
  const others = [
    listingOf(['a', 'b']),
    listingOf(['a', 'c']),
    listingOf(['a', 'b'], () => 'pipe'),
  ];
  expect(others.map((other) => sameListing(listingOf(['a', 'b']), other))).toEqual([
    true,
    false,
    false,
  ]);
});

test('the width counts cells, and is not set by one long name', () => {
  expect(listingOf(['a', '日本語']).width).toBe(6);
  expect(listingOf(['a', 'b', 'c'.repeat(200)]).width).toBeLessThan(40);
});
