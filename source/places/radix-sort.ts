/** Byte strings laid end to end; string `index` runs from its offset to the next one. */
export interface Keys {
  readonly bytes: Uint8Array;
  readonly offsets: Uint32Array;
}

/** Below this, comparing is quicker than counting. */
const smallRange = 24;
/** One for each byte, after one for keys that have ended. */
const buckets = 257;

export function compareKeys(
  { bytes, offsets }: Keys,
  first: number,
  second: number,
  depth = 0,
): number {
  let at = (offsets[first] ?? 0) + depth;
  let otherAt = (offsets[second] ?? 0) + depth;
  const end = offsets[first + 1] ?? 0;
  const otherEnd = offsets[second + 1] ?? 0;
  for (; at < end && otherAt < otherEnd; at++, otherAt++) {
    const difference = (bytes[at] ?? 0) - (bytes[otherAt] ?? 0);
    if (difference !== 0) return difference;
  }
  return end - at - (otherEnd - otherAt);
}

function insertionSort(
  order: Uint32Array,
  from: number,
  to: number,
  compare: (first: number, second: number) => number,
): void {
  for (let next = from + 1; next < to; next++) {
    const index = order[next] ?? 0;
    let at = next;
    for (; at > from && compare(order[at - 1] ?? 0, index) > 0; at--)
      order[at] = order[at - 1] ?? 0;
    order[at] = index;
  }
}

/** The indexes of the keys in ascending order, in linear time and without making any objects. */
export function radixSort(
  keys: Keys,
  breakTie: (first: number, second: number) => number,
): Uint32Array {
  const { bytes, offsets } = keys;
  const order = new Uint32Array(offsets.length - 1).map((_, index) => index);
  const spare = new Uint32Array(order.length);
  const bucketAt = new Uint16Array(order.length);
  const ends = new Uint32Array(buckets);
  // Ranges still to sort, as depth, start and end.
  const ranges = [0, 0, order.length];
  let depth = 0;
  const compare = (first: number, second: number): number =>
    compareKeys(keys, first, second, depth) || breakTie(first, second);

  const split = (from: number, to: number): void => {
    ends.fill(0);
    for (let at = from; at < to; at++) {
      const index = order[at] ?? 0;
      const position = (offsets[index] ?? 0) + depth;
      const bucket = position < (offsets[index + 1] ?? 0) ? (bytes[position] ?? 0) + 1 : 0;
      bucketAt[at] = bucket;
      ends[bucket] = (ends[bucket] ?? 0) + 1;
    }
    const ended = ends[0] ?? 0;
    for (let bucket = 0, start = from; bucket < buckets; bucket++) {
      const count = ends[bucket] ?? 0;
      if (bucket > 0 && count > 1) ranges.push(depth + 1, start, start + count);
      ends[bucket] = start;
      start += count;
    }
    for (let at = from; at < to; at++) {
      const bucket = bucketAt[at] ?? 0;
      const place = ends[bucket] ?? 0;
      spare[place] = order[at] ?? 0;
      ends[bucket] = place + 1;
    }
    order.set(spare.subarray(from, to), from);
    if (ended > 1) order.subarray(from, from + ended).sort(breakTie);
  };

  while (ranges.length > 0) {
    const to = ranges.pop() ?? 0;
    const from = ranges.pop() ?? 0;
    depth = ranges.pop() ?? 0;
    if (to - from < smallRange) insertionSort(order, from, to, compare);
    else split(from, to);
  }
  return order;
}
