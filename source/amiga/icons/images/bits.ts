import { type Bitmap, blankBitmap, setPixel } from '../../../base/bitmap.ts';
import type { Size } from '../../../base/geometry.ts';
import { damagedIcon } from '../icon.ts';

/** Reads numbers, high bit first, from units that each hold `unitBits`. */
export class BitReader {
  private readonly units: ArrayLike<number>;
  private readonly unitBits: number;
  private position = 0;

  constructor(units: ArrayLike<number>, unitBits: number) {
    this.units = units;
    this.unitBits = unitBits;
  }

  has(count: number): boolean {
    return this.position + count <= this.units.length * this.unitBits;
  }

  read(count: number): number {
    if (!this.has(count)) throw damagedIcon();
    const { units, unitBits } = this;
    let value = 0;
    for (const end = this.position + count; this.position < end; this.position++) {
      const unit = units[Math.floor(this.position / unitBits)] ?? 0;
      value = (value << 1) | ((unit >> (unitBits - 1 - (this.position % unitBits))) & 1);
    }
    return value;
  }
}

/** Red, green and blue bytes as one number each. */
export function paletteOf(bytes: ArrayLike<number>): number[] {
  const byte = (index: number): number => bytes[index] ?? 0;
  return Array.from(
    { length: Math.floor(bytes.length / 3) },
    (_, index) => (byte(3 * index) << 16) | (byte(3 * index + 1) << 8) | byte(3 * index + 2),
  );
}

export function indexedBitmap(
  size: Size,
  indexes: ArrayLike<number>,
  palette: readonly number[],
  transparent = -1,
): Bitmap {
  if (indexes.length < size.width * size.height) throw damagedIcon();
  const bitmap = blankBitmap(size);
  for (let pixel = 0; pixel < size.width * size.height; pixel++) {
    const index = indexes[pixel] ?? 0;
    setPixel(bitmap, pixel, palette[index] ?? 0, index === transparent ? 0 : 255);
  }
  return bitmap;
}

/** Each pixel as one number, or -1 where it is mostly transparent. */
export function colorsOf({ pixels }: Bitmap): number[] {
  const view = new DataView(pixels.buffer, pixels.byteOffset, pixels.length);
  return Array.from({ length: pixels.length >> 2 }, (_, pixel) =>
    view.getUint8(4 * pixel + 3) < 128 ? -1 : view.getUint32(4 * pixel) >>> 8,
  );
}
