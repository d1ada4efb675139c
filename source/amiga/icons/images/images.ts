// An icon's pictures, whichever generation it is of.

import type { Bitmap } from '../../../base/bitmap.ts';
import { attempt } from '../../../base/errors.ts';
import {
  announce,
  at,
  type Classic,
  joinClassic,
  pictureHeadLength,
  pictureLinesStart,
  setClassicFields,
  setToolTypeLines,
  splitClassic,
  textOf,
} from '../classic.ts';
import { damagedIcon, type IconImages } from '../icon.ts';
import { holdsSettings, isPng, joinPng, splitPng } from '../png-icon.ts';
import { colorsOf } from './bits.ts';
import { decodeColorForm, encodeColorForm, isColorForm } from './color.ts';
import { decodeNewIcon } from './newicons.ts';
import { decodePlanar, depthOf, encodePlanar, planarPalette } from './planar.ts';
import { decodePng, encodeSmallPng } from './png.ts';

/** Planar icons were drawn for a screen whose pixels were twice as tall as wide. */
const planarAspect = 0.5;

const revisionOf = ({ header }: Classic): number => header[at.revision] ?? 0;

function imagesOf(
  [first, ...others]: Bitmap[],
  generation: IconImages['generation'],
): IconImages | undefined {
  const aspect = generation === 'planar' ? planarAspect : 1;
  return first && { frames: [first, ...others], aspect, generation };
}

/** The latest generation that it holds. */
function classicImages(icon: Classic): IconImages | undefined {
  const form = isColorForm(icon.tail) ? decodeColorForm(icon.tail) : undefined;
  const planar = (): Bitmap[] => icon.pictures.map((own) => decodePlanar(own, revisionOf(icon)));
  return (
    (form && imagesOf(form.frames, form.generation)) ??
    imagesOf(attempt(() => decodeNewIcon(icon.toolTypes.map(textOf))) ?? [], 'newicon') ??
    imagesOf(planar(), 'planar')
  );
}

function pngImages(bytes: Buffer): IconImages | undefined {
  const files = splitPng(bytes).pictures.map((chunks) =>
    joinPng({ pictures: [chunks], tail: Buffer.alloc(0) }),
  );
  return imagesOf(files.map(decodePng), 'png');
}

export function readImages(bytes: Buffer): IconImages {
  const images = isPng(bytes) ? pngImages(bytes) : classicImages(splitClassic(bytes));
  if (!images) throw damagedIcon();
  return images;
}

/** The two colours that changed places between Workbench 1.3 and 2.0. */
export function darkAndLight(bytes: Buffer): [number, number] {
  if (readImages(bytes).generation !== 'planar') return [0, 0xffffff];
  const [, first = 0, second = 0] = planarPalette(revisionOf(splitClassic(bytes)), 2);
  return [first, second];
}

function withSquarePixels(bitmap: Bitmap, aspect: number): Bitmap {
  if (aspect === 1 || bitmap.height > 128) return bitmap;
  const row = 4 * bitmap.width;
  const pixels = new Uint8Array(2 * bitmap.pixels.length).map(
    (_, index) => bitmap.pixels[Math.floor(index / (2 * row)) * row + (index % row)] ?? 0,
  );
  return { width: bitmap.width, height: 2 * bitmap.height, pixels };
}

/** The depth at which the planes alone can hold these pictures, if there is one. */
function exactDepth(icon: Classic, { frames, aspect }: Pictures): number | undefined {
  const colors = [...new Set(frames.flatMap(colorsOf))];
  const deep = icon.pictures.some((picture) => depthOf(picture) > 2);
  return (aspect === 1 ? [] : deep ? [3, 2] : [2, 3]).find((depth) =>
    colors.every((color) => planarPalette(revisionOf(icon), depth).includes(color)),
  );
}

type Pictures = Pick<IconImages, 'frames' | 'aspect'>;

function withPngImages(bytes: Buffer, frames: readonly Bitmap[]): Buffer {
  const { pictures: former, tail } = splitPng(bytes);
  const pictures = frames.flatMap((frame) => splitPng(encodeSmallPng(frame)).pictures);
  pictures[0]?.splice(-1, 0, ...(former[0] ?? []).filter(holdsSettings));
  return joinPng({ pictures, tail });
}

/** Colour pictures get planar ones too, for a Workbench that knows no others. The settings stay. */
export function withImages(bytes: Buffer, pictures: Pictures): Buffer {
  const { frames: given, aspect } = pictures;
  const [first, ...others] = given;
  const square: IconImages['frames'] = [
    withSquarePixels(first, aspect),
    ...others
      .filter(({ width, height }) => width === first.width && height === first.height)
      .map((frame) => withSquarePixels(frame, aspect)),
  ];
  if (isPng(bytes)) return withPngImages(bytes, square);

  const icon = splitClassic(bytes);
  const depth = exactDepth(icon, pictures);
  const frames = depth ? given : square;
  const formLength = isColorForm(icon.tail) ? icon.tail.readUInt32BE(4) + 8 : 0;
  const form = depth ? [] : [encodeColorForm(frames)];
  icon.tail = Buffer.concat([...form, icon.tail.subarray(formLength)]);
  const hadSecond = icon.pictures.length > 1;
  const former = icon.pictures;
  icon.pictures = frames.map((frame) => encodePlanar(frame, revisionOf(icon), depth ?? 2));
  // A picture of the same size and depth keeps its head, and the icon the area that takes clicks.
  const [keepsSize] = icon.pictures.map((picture, index) => {
    const head = former[index]?.subarray(0, pictureHeadLength);
    return head?.compare(picture, 4, 10, 4, 10) === 0 && head.copy(picture);
  });
  announce(icon, at.picture, true);
  announce(icon, at.secondPicture, frames.length > 1);
  if (hadSecond !== frames.length > 1)
    setClassicFields(icon, { highlight: hadSecond ? 'invert' : 'second' });
  if (!keepsSize) {
    icon.header.writeUInt16BE(frames[0].width, at.width);
    icon.header.writeUInt16BE(frames[0].height, at.height);
  }
  const end = pictureLinesStart(icon);
  if (end < icon.toolTypes.length) setToolTypeLines(icon, icon.toolTypes.slice(0, end));
  return joinClassic(icon);
}
