import { isPlainAscii } from '../base/glyphs.ts';
import { extensionOf } from '../base/path.ts';
import type { Settings } from '../settings/schema.ts';

export type Order = Pick<Settings, 'sort' | 'sort_reverse' | 'folders'>;

export interface Sortable {
  readonly names: readonly string[];
  isFolder(index: number): boolean;
  /** The size or the date, when the order is by one of them. */
  measure(index: number): number;
}

function numberOrDotKey(_: string, digits: string | undefined): string {
  // A number sorts by its length first; a dot before all else, so "a.txt" precedes "a 2.txt".
  return digits === undefined ? '\x01' : `0${String.fromCharCode(digits.length)}${digits}`;
}

/** Plain comparison of these keys gives natural order, at a third of the cost of a collator. */
function naturalKey(name: string): string {
  const lower = name.toLowerCase();
  const folded = isPlainAscii(lower)
    ? lower
    : lower.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
  return folded.replace(/\.|0*(\d+)/g, numberOrDotKey);
}

function compareText(first = '', second = ''): number {
  if (first === second) return 0;
  return first < second ? -1 : 1;
}

/** The indexes of the entries in order. Reversing leaves folders where the setting puts them. */
export function sortEntries({ names, isFolder, measure }: Sortable, order: Order): number[] {
  const keys = names.map((name, index) => {
    const byExtension = order.sort === 'extension' && !isFolder(index);
    return byExtension ? `${extensionOf(name)}\0${naturalKey(name)}` : `\0${naturalKey(name)}`;
  });
  const byName = (first: number, second: number): number =>
    compareText(keys[first], keys[second]) || compareText(names[first], names[second]);
  const measured = order.sort === 'size' || order.sort === 'date';
  const measures = measured ? Float64Array.from(names, (_, index) => measure(index)) : [];
  const byMeasure = (first: number, second: number): number =>
    (measures[second] ?? 0) - (measures[first] ?? 0) || byName(first, second);

  const sorted = names.map((_, index) => index).sort(measured ? byMeasure : byName);
  if (order.sort_reverse) sorted.reverse();
  if (order.folders === 'mixed') return sorted;
  const folders = sorted.filter(isFolder);
  const others = sorted.filter((index) => !isFolder(index));
  return order.folders === 'first' ? folders.concat(others) : others.concat(folders);
}
