import { type Bitmap, blankBitmap } from './bitmap.ts';
import { clamp, type Point, type Rectangle } from './geometry.ts';

/** For each pixel of a row or column of the result: the first source pixel, and the share of each from there. */
function spansOf(
  start: number,
  count: number,
  scale: number,
  length: number,
): { first: number; shares: number[] }[] {
  return Array.from({ length: count }, (_, index) => {
    const [from, to] = [(start + index) / scale, Math.min(length, (start + index + 1) / scale)];
    if (scale >= 1 || to <= from)
      return {
        first: clamp(Math.floor((start + index + 0.5) / scale), 0, length - 1),
        shares: [1],
      };
    const first = clamp(Math.floor(from), 0, length - 1);
    const shares: number[] = [];
    for (let at = first; at < to; at++) shares.push(Math.min(to, at + 1) - Math.max(from, at));
    return { first, shares };
  });
}

/** A region of the bitmap after scaling. Enlarging repeats pixels, and shrinking averages them. */
export function resample(source: Bitmap, scale: Point, region: Rectangle): Bitmap {
  const result = blankBitmap(region);
  const [from, to] = [source.pixels, result.pixels];
  const columns = spansOf(region.x, region.width, scale.x, source.width);
  let out = 0;
  for (const row of spansOf(region.y, region.height, scale.y, source.height)) {
    for (const { first, shares } of columns) {
      let red = 0;
      let green = 0;
      let blue = 0;
      let opacity = 0;
      let area = 0;
      for (let y = 0; y < row.shares.length; y++) {
        let at = 4 * ((row.first + y) * source.width + first);
        for (let x = 0; x < shares.length; x++, at += 4) {
          const share = (row.shares[y] ?? 0) * (shares[x] ?? 0);
          // The colour of a transparent pixel must not bleed into its neighbours, but is kept by itself.
          const weight = share * ((from[at + 3] ?? 0) + 1e-6);
          red += weight * (from[at] ?? 0);
          green += weight * (from[at + 1] ?? 0);
          blue += weight * (from[at + 2] ?? 0);
          opacity += weight;
          area += share;
        }
      }
      to[out++] = red / opacity + 0.5;
      to[out++] = green / opacity + 0.5;
      to[out++] = blue / opacity + 0.5;
      to[out++] = opacity / area + 0.5;
    }
  }
  return result;
}
