export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rectangle extends Size, Point {}

/** Where the bounds cross, the lower one wins. */
export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}

export function overlap(first: Rectangle, second: Rectangle): boolean {
  return (
    first.x < second.x + second.width &&
    second.x < first.x + first.width &&
    first.y < second.y + second.height &&
    second.y < first.y + first.height
  );
}

export function contains(area: Rectangle, { x, y }: Point): boolean {
  return x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
}

/** Shrinks and moves a rectangle just enough to lie within `area`. */
export function keepWithin(wanted: Rectangle, area: Rectangle): Rectangle {
  const width = Math.min(wanted.width, area.width);
  const height = Math.min(wanted.height, area.height);
  return {
    x: clamp(wanted.x, area.x, area.x + area.width - width),
    y: clamp(wanted.y, area.y, area.y + area.height - height),
    width,
    height,
  };
}

/** The first row to show so that the cursor stays `margin` rows inside, moving as little as may be. */
export function scrollTop(
  list: { top: number; cursor: number; length: number },
  rows: number,
  margin = 0,
): number {
  const gap = clamp(margin, 0, Math.floor((rows - 1) / 2));
  const top = clamp(list.top, list.cursor + gap - rows + 1, list.cursor - gap);
  return clamp(top, 0, list.length - rows);
}
