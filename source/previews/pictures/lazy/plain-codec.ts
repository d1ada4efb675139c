// terminal-image and its decoder, which is slow but needs no binary.
import chalk from 'chalk';
import { Jimp } from 'jimp';
import terminalImage from 'terminal-image';
import type { Bitmap } from '../../../base/bitmap.ts';
import { attempt, Refusal } from '../../../base/errors.ts';
import type { Size } from '../../../base/geometry.ts';
import { message } from '../../../base/messages.ts';
import {
  checkSize,
  damagedPicture,
  type Source,
  sourceOver,
} from '../../../base/picture-source.ts';

/** The decoder takes the memory for whatever size a header claims. */
const claimedSizes: Readonly<Record<string, (bytes: Buffer) => Size>> = {
  'image/bmp': (bytes) => ({
    width: bytes.readInt32LE(18),
    height: Math.abs(bytes.readInt32LE(22)),
  }),
  'image/png': (bytes) => ({ width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) }),
  'image/gif': (bytes) => ({ width: bytes.readUInt16LE(6), height: bytes.readUInt16LE(8) }),
};

function checkBmp(bytes: Buffer, { width, height }: Size): void {
  const [bits, packing, colors] = [
    bytes.readUInt16LE(28),
    bytes.readUInt32LE(30),
    bytes.readUInt32LE(46),
  ];
  // A run stands for at most 255 pixels.
  const pixelsPerByte = packing === 1 || packing === 2 ? 128 : 8 / bits;
  if (!(width * height <= bytes.length * pixelsPerByte) || bits === 0 || colors > 256)
    throw damagedPicture();
}

export async function decode(bytes: Buffer, mime: string): Promise<Source> {
  if (!/^image\/(jpeg|a?png|gif|tiff|bmp)$/.test(mime))
    throw new Refusal(message('This format needs the optional package sharp'));
  const claimed = attempt(() => claimedSizes[mime]?.(bytes));
  if (claimed) checkSize(claimed);
  if (mime === 'image/bmp' && (!claimed || bytes.length < 54)) throw damagedPicture();
  if (mime === 'image/bmp' && claimed) checkBmp(bytes, claimed);
  const { bitmap } = await Jimp.fromBuffer(bytes).catch(() => Promise.reject(damagedPicture()));
  checkSize(bitmap);
  return sourceOver({ width: bitmap.width, height: bitmap.height, pixels: bitmap.data });
}

export function encodePng({ width, height, pixels }: Bitmap): Promise<Buffer> {
  return new Jimp({ width, height, data: Buffer.from(pixels) }).getBuffer('image/png');
}

/** Coloured text, a column for each pixel, whatever it is written to. */
export async function printed(bitmap: Bitmap): Promise<string> {
  chalk.level = 3;
  // It would otherwise take a pipe for 80 columns, and shrink a wider picture.
  process.stdout.columns = bitmap.width;
  const size = { width: bitmap.width, height: Math.ceil(bitmap.height / 2) };
  return terminalImage.buffer(await encodePng(bitmap), {
    ...size,
    preserveAspectRatio: false,
    preferNativeRender: false,
  });
}
