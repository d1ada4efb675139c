// What the process that decodes pictures does. A decoder that crashes or hangs takes only that process along.

import { type Bitmap, blankBitmap, onChequer } from '../../base/bitmap.ts';
import type { Size } from '../../base/geometry.ts';
import type { Path } from '../../base/path.ts';
import { nativePathOf } from '../../file-systems/open-file.ts';
import {
  type Graphic,
  itermSequence,
  kittySequence,
  type Protocol,
} from '../../terminal/graphics.ts';
import type { Call } from '../../workers/protocol.ts';
import { encodePng, nativeCodec } from './open.ts';
import { renderPicture } from './patches.ts';
import type { Rendering } from './render.ts';
import type { View } from './view.ts';

export interface PictureRequest {
  /** In half blocks. */
  readonly view: View;
  /** To have it in the terminal's own pixels as well. */
  readonly graphics?: { readonly protocol: Protocol; readonly cell: Size } | undefined;
}

export interface Picture extends Rendering {
  readonly graphic?: Graphic | undefined;
}

const mostTerminalPixels = 2000;
const largestFetched = 64e6;

/** These terminals stretch a picture over whole cells. */
function padded(bitmap: Bitmap, size: Size): Bitmap {
  const result = blankBitmap(size);
  const rowBytes = 4 * bitmap.width;
  for (let y = 0; y < bitmap.height; y++)
    result.pixels.set(bitmap.pixels.subarray(y * rowBytes, (y + 1) * rowBytes), 4 * y * size.width);
  return result;
}

async function graphicOf(
  path: Path,
  { window }: View,
  { protocol, cell: real }: NonNullable<PictureRequest['graphics']>,
): Promise<Graphic> {
  const rows = window.height >> 1;
  const excess = Math.max(window.width * real.width, rows * real.height) / mostTerminalPixels;
  const share = protocol === 'sixel' ? 1 : Math.max(1, Math.ceil(excess));
  const cell = { width: Math.ceil(real.width / share), height: Math.ceil(real.height / share) };
  // A sixel picture grows in bands of six pixels, and the last must not reach the row below.
  const height = rows * cell.height - (protocol === 'sixel' ? (rows * cell.height) % 6 : 0);
  const fitted = await renderPicture(path, {
    window: { width: window.width * cell.width, height },
    zoom: 'fit',
  });
  const bitmap = onChequer(fitted.bitmap, cell.width);
  const drawn = protocol === 'sixel' ? 6 * Math.ceil(bitmap.height / 6) : bitmap.height;
  const cells = {
    width: Math.ceil(bitmap.width / cell.width),
    height: Math.ceil(drawn / cell.height),
  };
  if (protocol === 'sixel') {
    const { image2sixel } = await import('./lazy/sixel.ts');
    return {
      ...cells,
      protocol,
      sequence: image2sixel(bitmap.pixels, bitmap.width, bitmap.height, 256, 1),
    };
  }
  const png = await encodePng(
    padded(bitmap, { width: cells.width * cell.width, height: cells.height * cell.height }),
  );
  return {
    ...cells,
    protocol,
    sequence: (protocol === 'kitty' ? kittySequence : itermSequence)(png, cells),
  };
}

export const pictureOperations = {
  loadCodec: (): void => void nativeCodec(),

  async picture(call: Call, { view, graphics }: PictureRequest): Promise<Picture> {
    const path = await nativePathOf(call.path, largestFetched);
    const graphic = graphics && (await graphicOf(path, view, graphics));
    return { ...(await renderPicture(path, view)), graphic };
  },
};

declare module '../../workers/protocol.ts' {
  interface WorkerOperations extends Readonly<typeof pictureOperations> {}
}
