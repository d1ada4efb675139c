// Keeps the decoded parts of the latest pictures, so that panning and zooming need no new decoding.

import { clamp, type Rectangle, type Size } from '../../base/geometry.ts';
import type { Path } from '../../base/path.ts';
import type { Source } from '../../base/picture-source.ts';
import { stampOf } from '../../file-systems/local/describe.ts';
import { openPicture } from './open.ts';
import { type Patch, type Rendering, regionNeeded, render } from './render.ts';
import { place, type View } from './view.ts';

interface Open {
  readonly key: string;
  readonly source: Source;
  patches: Patch[];
}

/** One for the preview and one for the magnifier. */
const mostOpen = 2;
const mostPixelsKept = 20e6;
const patchSide = 3072;
/** Below this, averaging all of a picture is quick enough. */
const small = 500_000;

let open: Open[] = [];

async function opened(path: Path): Promise<Open> {
  const key = `${path} ${stampOf(path)}`;
  const own = open.find((other) => other.key === key) ?? {
    key,
    source: await openPicture(path),
    patches: [],
  };
  open = [own, ...open.filter((other) => other !== own)].slice(0, mostOpen);
  return own;
}

/** Halved for as long as two pixels are left for each one shown. */
function sizeToDecode({ width, height }: Size, factor: number): Size {
  const divisor =
    width * height <= small ? 1 : 2 ** Math.max(0, Math.floor(Math.log2(50 / factor)));
  return { width: Math.ceil(width / divisor), height: Math.ceil(height / divisor) };
}

function around(needed: Rectangle, whole: Size): Rectangle {
  const width = clamp(patchSide, needed.width, whole.width);
  const height = clamp(patchSide, needed.height, whole.height);
  const x = clamp(needed.x - ((width - needed.width) >> 1), 0, whole.width - width);
  return {
    x,
    y: clamp(needed.y - ((height - needed.height) >> 1), 0, whole.height - height),
    width,
    height,
  };
}

function covers({ region }: Patch, { x, y, width, height }: Rectangle): boolean {
  return (
    x >= region.x &&
    y >= region.y &&
    x + width <= region.x + region.width &&
    y + height <= region.y + region.height
  );
}

function keep(own: Open, patch: Patch): void {
  own.patches.unshift(patch);
  let pixels = 0;
  for (const picture of open) {
    picture.patches = picture.patches.filter((other) => {
      pixels += other.region.width * other.region.height;
      return other === patch || pixels <= mostPixelsKept;
    });
  }
}

export async function renderPicture(path: Path, view: View): Promise<Rendering> {
  const own = await opened(path);
  const { source } = own;
  const placement = place(source, view);
  const { width, height } = placement.region;
  const whole =
    source.scalable && view.zoom === 'fit' && !view.centre
      ? { width, height }
      : sizeToDecode(source, Math.max(placement.factors.x, placement.factors.y));
  const needed = regionNeeded(source, whole, placement);
  let patch = own.patches.find(
    (other) =>
      other.whole.width === whole.width &&
      other.whole.height === whole.height &&
      covers(other, needed),
  );
  if (!patch) {
    const region = around(needed, whole);
    patch = { whole, region, bitmap: await source.part(whole, region) };
    keep(own, patch);
  }
  return render(source, placement, patch);
}
