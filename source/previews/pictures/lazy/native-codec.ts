// The common formats, through sharp, which shrinks a photo while it reads it.
import sharp from 'sharp';
import type { Bitmap } from '../../../base/bitmap.ts';
import { checkSize, damagedPicture, type Source } from '../../../base/picture-source.ts';

sharp.cache(false);

const seconds = 60;

function refuse(): never {
  throw damagedPicture();
}

/** From a buffer, an SVG has no folder, and so can refer to no other file. */
export async function decode(bytes: Buffer): Promise<Source> {
  if (bytes.length === 0) refuse();
  const options = { failOn: 'truncated', limitInputPixels: false, autoOrient: true } as const;
  const { autoOrient: size, format } = await sharp(bytes, options).metadata().catch(refuse);
  checkSize(size);
  return {
    ...size,
    scalable: format === 'svg',
    aspect: 1,
    async part(whole, { x, y, width, height }) {
      const pixels = await sharp(bytes, options)
        .timeout({ seconds })
        .resize({ ...whole, fit: 'fill', kernel: 'linear' })
        .extract({ left: x, top: y, width, height })
        .toColourspace('srgb')
        .ensureAlpha()
        .raw({ depth: 'uchar' })
        .toBuffer()
        .catch(refuse);
      return { width, height, pixels };
    },
  };
}

export function encodePng({ width, height, pixels }: Bitmap): Promise<Buffer> {
  return sharp(pixels, { raw: { width, height, channels: 4 }, limitInputPixels: false })
    .png()
    .toBuffer();
}
