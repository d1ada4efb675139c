import { existsSync, readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Jimp } from 'jimp';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { colorsOf as pixelColors } from '../../../source/amiga/icons/images/bits.ts';
import { decodeIff } from '../../../source/amiga/iff/ilbm.ts';
import { encodeIlbm } from '../../../source/amiga/iff/write-ilbm.ts';
import { Refusal } from '../../../source/base/errors.ts';
import { resample } from '../../../source/base/resample.ts';
import * as native from '../../../source/previews/pictures/lazy/native-codec.ts';
import * as plain from '../../../source/previews/pictures/lazy/plain-codec.ts';
import { place } from '../../../source/previews/pictures/view.ts';
import { bitmapOf } from '../../support/icons.ts';
import { drawn, ilbm, words } from '../../support/pictures.ts';

const whole = ({ width, height, part }) => part({ width, height }, { x: 0, y: 0, width, height });
const colorsOf = async (source) =>
  Buffer.from((await whole(source)).pixels)
    .toString('hex')
    .match(/.{8}/g)
    .join(' ');
const CMAP = [1, 2, 3, 0xfe, 0x80, 0x41];
const mode = (flags) => words(0, flags);

test('what is written as an ILBM reads back, with few colours or many, and with clear pixels', async () => {
  const sizes = [fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 20 })];
  const counts = fc.constantFrom(1, 2, 33, 64, 256, 700);
  const property = fc.asyncProperty(
    ...sizes,
    counts,
    fc.boolean(),
    async (width, height, count, clear) => {
      const bitmap = bitmapOf(width, height, (x, y) => {
        const index = (y * width + x) % count;
        return clear && x === y ? [0, 0, 0, 0] : [index & 255, index >> 8, 200];
      });
      const source = decodeIff(encodeIlbm(bitmap, 0.5));
      expect(source).toMatchObject({ width, height, aspect: 0.5 });
      expect(pixelColors(await whole(source))).toEqual(pixelColors(bitmap));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

describe('IFF', () => {
  // biome-ignore format: a table reads better in rows
  const cases = [
    ['planes', { planes: 1, rows: [[0, 1]], chunks: { CMAP } }, '010203ff fe8041ff'],
    ['runs', { planes: 1, rows: [[1], [0]], packed: true, chunks: { CMAP } }, 'fe8041ff 010203ff'],
    ['PBM', { planes: 8, chunky: true, rows: [[1], [0]], chunks: { CMAP } }, 'fe8041ff 010203ff'],
    ['a mask', { planes: 1, masking: 1, rows: [[3, 1]], chunks: { CMAP } }, 'fe8041ff fe804100'],
    ['a transparent colour', { planes: 1, masking: 2, rows: [[0, 1]], chunks: { CMAP } }, '010203ff fe804100'],
    ['a palette of nibbles', { planes: 1, rows: [[0]], chunks: { CMAP: [0xf0, 0x80, 0] } }, 'ff8800ff'],
    ['EHB', { planes: 6, rows: [[33]], chunks: { CMAP, CAMG: mode(0x80) } }, '7f4020ff'],
    ['HAM6', { planes: 6, rows: [[1, 0x1f, 0x20, 0x31]], chunks: { CMAP, CAMG: mode(0x800) } }, 'fe8041ff fe80ffff 0080ffff 0011ffff'],
    ['HAM8', { planes: 8, rows: [[0xbf]], chunks: { CMAP, CAMG: mode(0x800) } }, 'ff0203ff'],
    ['24 planes', { planes: 24, rows: [[0x030201]] }, '010203ff'],
    ['32 planes', { planes: 32, rows: [[0x80030201]] }, '01020380'],
    ['SHAM', { planes: 1, rows: [[0], [0]], chunks: { SHAM: words(0, ...Array(16).fill(0xf00), ...Array(16).fill(0x0f0)) } }, 'ff0000ff 00ff00ff'],
    ['small PCHG', { planes: 1, rows: [[1], [1], [1]], chunks: { CMAP, PCHG: words(0, 1, 0, 3, 0, 0, 0, 0, 0, 0, 0x4000, 0, 0x100, 0x100f) } }, 'fe8041ff 0000ffff 0000ffff'],
    ['big PCHG', { planes: 1, rows: [[1]], chunks: { CMAP, PCHG: words(0, 2, -1, 1, 0, 0, 0, 0, 0, 0, 0x8000, 0, 1, 1, 0x0011, 0x3322) } }, '112233ff'],
    // The codes are 1 for 00, 01 for 80 and 00 for 01; the bytes are 80 00 00 00, 01 00, 01 80.
    ['packed PCHG', { planes: 1, rows: [[0]], chunks: { CMAP, PCHG: words(1, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 6, 0, 8, 0x101, 0x80, 0, 0x7910) } }, '118800ff'],
  ];
  test.each(cases)('%s', async (_, picture, wanted) => {
    expect(await colorsOf(decodeIff(ilbm(picture)))).toBe(wanted);
  });

  test('the samples match their reference pictures', async ({ skip }) => {
    const folder = new URL('../../../../shared/samples/ilbm/', import.meta.url);
    if (!existsSync(folder)) skip('../shared/samples/ilbm is not beside the checkout');
    const references = readdirSync(folder).filter((name) => name.endsWith('.png'));
    expect(references.length).toBeGreaterThan(10);
    for (const name of references) {
      const [own, reference] = [name.replace('.png', '.iff'), name].map((file) =>
        readFileSync(new URL(file, folder)),
      );
      const wanted = await sharp(reference, { ignoreIcc: true })
        .toColourspace('srgb')
        .ensureAlpha()
        .raw()
        .toBuffer();
      expect(wanted.equals((await whole(decodeIff(own))).pixels), name).toBe(true);
    }
  });

  test('cut and altered files give a picture or a refusal', async () => {
    await survivesDamage(
      cases.map(([, picture]) => ilbm(picture)),
      decodeIff,
      1500,
    );
  });
});

async function survivesDamage(files, decode, numRuns) {
  const changes = fc.array(
    fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff))),
    { maxLength: 4 },
  );
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...files),
      changes,
      fc.option(fc.nat(), { freq: 2 }),
      async (file, altered, cut) => {
        const bytes = Buffer.from(file.subarray(0, cut === null ? undefined : cut % file.length));
        for (const [at, value] of altered) bytes[at % bytes.length] = value;
        try {
          const size = { width: 4, height: 4 };
          expect(
            (await (await decode(bytes)).part(size, { x: 0, y: 0, ...size })).pixels,
          ).toHaveLength(64);
          outcomes.add('picture');
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          outcomes.add('refusal');
        }
      },
    ),
    { numRuns },
  );
  expect(outcomes.size).toBe(2);
}

describe('the common formats', () => {
  const picture = () => drawn(16, 8, (x) => (x < 8 ? [255, 0, 0] : [0, 0, 255]));
  const formats = ['jpeg', 'png', 'gif', 'webp', 'avif', 'tiff'];
  const bmp = async () =>
    (await Jimp.fromBuffer(await picture().png().toBuffer())).getBuffer('image/bmp');

  test.each([
    ...formats.map((format) => [
      format,
      async () => native.decode(await picture().toFormat(format).toBuffer()),
    ]),
    ['bmp', async () => plain.decode(await bmp(), 'image/bmp')],
    [
      'jpeg without sharp',
      async () => plain.decode(await picture().jpeg().toBuffer(), 'image/jpeg'),
    ],
  ])('%s', async (_, open) => {
    const { width, pixels } = await whole(await open());
    expect([width, ...[0, 2, 60, 62].map((at) => pixels[at] > 127)]).toEqual([
      16,
      true,
      false,
      false,
      true,
    ]);
  });

  test('a JPEG is turned as its EXIF says', async () => {
    const source = await native.decode(
      await picture().jpeg().withMetadata({ orientation: 6 }).toBuffer(),
    );
    const { pixels } = await source.part(source, { x: 0, y: 14, width: 1, height: 1 });
    expect([source.width, source.height, pixels[2] > 200]).toEqual([8, 16, true]);
  });

  test('cut and altered files give a picture or a refusal', async () => {
    await survivesDamage(
      await Promise.all(formats.map((format) => picture().toFormat(format).toBuffer())),
      native.decode,
      300,
    );
    await survivesDamage([await bmp()], (bytes) => plain.decode(bytes, 'image/bmp'), 400);
  });
});

test('enlarging repeats pixels, and shrinking averages them without the colour of transparent ones', () => {
  const bitmap = {
    width: 4,
    height: 1,
    pixels: Uint8Array.of(0, 0, 0, 255, 200, 0, 0, 255, 0, 99, 0, 0, 0, 0, 50, 255),
  };
  const row = (scale, width) => [
    ...resample(bitmap, { x: scale, y: 1 }, { x: 0, y: 0, width, height: 1 }).pixels,
  ];
  expect(row(3, 5).filter((_, at) => at % 4 === 0)).toEqual([0, 0, 0, 200, 200]);
  expect(row(0.5, 2)).toEqual([100, 0, 0, 255, 0, 0, 50, 128]);
});

test('whatever the view, what is shown lies within the window, and a fitted picture is whole', () => {
  const length = (most) => fc.integer({ min: 1, max: most });
  const size = (most) => fc.record({ width: length(most), height: length(most) });
  const point = (least, most) =>
    fc.record({
      x: fc.integer({ min: least, max: most }),
      y: fc.integer({ min: least, max: most }),
    });
  fc.assert(
    fc.property(
      size(20_000),
      size(200),
      fc.oneof(fc.constant('fit'), point(10, 1000)),
      fc.option(point(-99, 30_000), { nil: undefined }),
      (shape, window, zoom, centre) => {
        const { region, offset, factors, crosshair } = place(
          { ...shape, aspect: 1 },
          { window, zoom, centre },
        );
        for (const [axis, side] of [
          ['x', 'width'],
          ['y', 'height'],
        ]) {
          expect(region[side]).toBeGreaterThan(0);
          expect(offset[axis] + region[side]).toBeLessThanOrEqual(window[side]);
          expect(crosshair[axis]).toBeGreaterThanOrEqual(offset[axis]);
          if (zoom === 'fit' && !centre)
            expect(region[side]).toBe(Math.max(1, Math.round((shape[side] * factors[axis]) / 100)));
        }
      },
    ),
  );
});
