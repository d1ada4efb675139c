// Icons are small and many, so they are decoded in place, without the decoder for photos.
import { inflateSync } from 'node:zlib';
import type { Bitmap } from '../../../base/bitmap.ts';
import { checkImageSize, damagedIcon } from '../icon.ts';
import { chunkData, chunkName, joinPng, splitPng } from '../png-icon.ts';

function codec(): typeof import('../lazy/png-codec.ts').PNG {
  return require('../lazy/png-codec.ts').PNG;
}

export function decodePng(bytes: Buffer): Bitmap {
  const [all = []] = splitPng(bytes).pictures;
  const named = (names: RegExp): Buffer[] => all.filter((chunk) => names.test(chunkName(chunk)));
  try {
    const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
    checkImageSize(width, height);
    // The codec would unpack an interlaced picture to whatever length it has.
    const maxOutputLength = 8 * (width + 2) * (height + 2);
    inflateSync(Buffer.concat(named(/IDAT/).map(chunkData)), { maxOutputLength });
    const bare = joinPng({ pictures: [named(/IHDR|PLTE|tRNS|IDAT|IEND/)], tail: Buffer.alloc(0) });
    return { width, height, pixels: codec().sync.read(bare).data };
  } catch {
    throw damagedIcon();
  }
}

export function encodeSmallPng({ width, height, pixels }: Bitmap): Buffer {
  const PNG = codec();
  return PNG.sync.write(Object.assign(new PNG({ width, height }), { data: Buffer.from(pixels) }));
}
