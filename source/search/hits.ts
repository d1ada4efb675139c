// The hits of a direct search, or of a pipe, and putting them in order.

import { lstatSync } from 'node:fs';
import { attempt, isMissing } from '../base/errors.ts';
import { childPath, isWithin, native, type Path, resolvePath } from '../base/path.ts';
import { eachAtOnce } from '../file-systems/file-system.ts';
import { kindOf, statusOf } from '../file-systems/local/describe.ts';
import { fileSystemAt } from '../file-systems/registry.ts';
import { type Entries, entryKinds, type Listing, nameAt } from '../places/listing.ts';
import { reorder } from '../places/listing-builder.ts';
import { compareKeys } from '../places/radix-sort.ts';
import { type Order, sortEntries } from '../places/sort.ts';
import { keepLocal } from '../workers/follow.ts';

/** In each list. More would take gigabytes to hold and to sort. */
export const mostHits = 2_000_000;

/** A hit is named by its path from the base, if it lies below that. */
export function hitName(base: Path, path: Path): string {
  return path !== base && isWithin(path, base) ? path.slice(childPath(base, '').length) : path;
}

export function joinEntries(parts: readonly Entries[]): Entries {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const names = Buffer.concat([Buffer.of(0), ...parts.map((part) => part.names.subarray(1))]);
  const offsets = new Uint32Array(length + 1).fill(1);
  let [row, shift] = [0, 0];
  for (const part of parts) {
    for (let index = 0; index <= part.length; index++)
      offsets[row + index] = (part.offsets[index] ?? 0) + shift;
    row += part.length;
    shift += part.names.length - 1;
  }
  return { length, names, offsets, kinds: Buffer.concat(parts.map(({ kinds }) => kinds)) };
}

export function asPaths(entries: Entries): Listing {
  return { ...entries, width: Number.POSITIVE_INFINITY, paths: true };
}

/** Folders stand among the files, so that each is followed by what was found in it. */
export function sortedHits(
  entries: Entries,
  order: Order,
  measure: (index: number) => number,
  wanted: (index: number) => boolean = () => true,
): Entries {
  const keys = { bytes: entries.names, offsets: entries.offsets };
  const sorted = sortEntries(entries, { ...order, folders: 'mixed' }, measure);
  const isRepeat = (index: number, row: number): boolean =>
    row > 0 && compareKeys(keys, index, sorted[row - 1] ?? 0) === 0;
  return reorder(
    entries,
    sorted.filter((index, row) => !isRepeat(index, row) && wanted(index)),
  );
}

/** With `checks`, leaves out what no longer exists, and corrects the kinds. */
export async function arrangeHits(
  base: Path,
  entries: Entries,
  order: Order,
  checks: boolean,
): Promise<Entries> {
  const pathAt = (index: number): Path => resolvePath(base, nameAt(entries, index));
  const fileSystem = await fileSystemAt(base);
  if (!fileSystem.capabilities.native) {
    const measures = Array.from(
      { length: /^(size|date)$/.test(order.sort) ? entries.length : 0 },
      () => 0,
    );
    await eachAtOnce(measures, async (_, index) => {
      const item = await fileSystem.stat(pathAt(index));
      measures[index] = (order.sort === 'size' ? item?.size : item?.modified) ?? 0;
    });
    return sortedHits(entries, order, (index) => measures[index] ?? 0);
  }
  const measure = (index: number): number => {
    const status = statusOf(pathAt(index));
    return (
      (order.sort === 'date' ? status?.mtimeMs : status?.isDirectory() ? 0 : status?.size) ?? 0
    );
  };
  const exists = (index: number): boolean => {
    if (attempt(() => keepLocal(pathAt(index)) ?? true) === undefined) return true;
    try {
      entries.kinds[index] = entryKinds.indexOf(kindOf(lstatSync(native(pathAt(index)))));
      return true;
    } catch (error) {
      return !isMissing(error);
    }
  };
  return sortedHits(entries, order, measure, checks ? exists : undefined);
}
