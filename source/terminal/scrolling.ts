import type { Rectangle } from '../base/geometry.ts';
import { cellWords, type Grid } from './grid.ts';

/** The rows from `top` up to `bottom` move up by `distance`, or down if it is negative. */
export interface Scroll {
  readonly top: number;
  readonly bottom: number;
  readonly distance: number;
}

/** By a key, by a wheel, or by a jump. */
const likelyDistances = [1, -1, 3, -3, 2, -2, 6, -6, 10, -10];
/** Roughly, in bytes: to reach a run of cells and set its colour, and to ask for a scroll. */
const costs = { run: 9, scroll: 30 };

/** About how many bytes it takes to turn a row of `before` into row `y` of `after`. */
function rowCost(before: Grid, from: number, after: Grid, y: number): number {
  if (after.sameRun(0, y, after.width, before, from)) return 0;
  const { words } = after;
  const old = before.words;
  let cost = 0;
  let inRun = false;
  for (
    let at = after.offset(0, y), other = before.offset(0, from), left = after.width;
    left > 0;
    left--
  ) {
    const glyph = words[at] ?? 0;
    const differs = glyph !== old[other] || words[at + 2] !== old[other + 2];
    if (differs) cost += (glyph < 0x80 ? 1 : 3) + (inRun ? 0 : costs.run);
    inRun = differs;
    at += cellWords;
    other += cellWords;
  }
  return cost;
}

function scrolledDistance(before: Grid, after: Grid, area: Rectangle): number | undefined {
  const samples = [0.25, 0.5, 0.75].map((share) => area.y + Math.floor(area.height * share));
  const movedBy = (distance: number): boolean =>
    samples.filter((y) => after.sameRun(area.x, y, area.width, before, y + distance)).length >= 2;
  return movedBy(0) ? undefined : likelyDistances.find(movedBy);
}

/**
 * A terminal scrolls only whole rows, so whatever stands beside the list has to be drawn again.
 * This finds the stretch of rows for which scrolling saves the most, if there is one.
 */
export function bestScroll(before: Grid, after: Grid, area: Rectangle): Scroll | undefined {
  const distance = scrolledDistance(before, after, area);
  if (distance === undefined) return undefined;
  // The rows that scroll in are blank and must be drawn whole.
  let best = { gain: costs.scroll + (Math.abs(distance) * after.width) / 2, first: 0, last: -1 };
  let stretch = { gain: 0, first: 0 };
  for (
    let y = area.y + Math.max(0, -distance);
    y < area.y + area.height - Math.max(0, distance);
    y++
  ) {
    if (stretch.gain <= 0) stretch = { gain: 0, first: y };
    stretch.gain += rowCost(before, y, after, y) - rowCost(before, y + distance, after, y);
    if (stretch.gain > best.gain) best = { ...stretch, last: y };
  }
  if (best.last < 0) return undefined;
  return {
    top: best.first + Math.min(0, distance),
    bottom: best.last + 1 + Math.max(0, distance),
    distance,
  };
}

/** Does to a grid what the returned sequence does to the terminal, whose colours must be reset. */
export function applyScroll(grid: Grid, { top, bottom, distance }: Scroll): string {
  const count = Math.abs(distance);
  const [from, to] = distance > 0 ? [top + count, top] : [top, top + count];
  grid.words.copyWithin(
    grid.offset(0, to),
    grid.offset(0, from),
    grid.offset(0, from + bottom - top - count),
  );
  grid.clear({}, distance > 0 ? bottom - count : top, count);
  // Deleting and inserting lines works on the Linux console too, which lacks "scroll up".
  return `\x1b[${top + 1};${bottom}r\x1b[${top + 1}H\x1b[${count}${distance > 0 ? 'M' : 'L'}\x1b[r`;
}
