import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { readFields, withFields } from '../../../source/amiga/icons/fields.ts';
import { patternFor } from '../../../source/amiga/icons/folder-view.ts';
import { colorsOf } from '../../../source/amiga/icons/images/bits.ts';
import { readImages } from '../../../source/amiga/icons/images/images.ts';
import {
  findToolType,
  mergedToolTypes,
  sortedToolTypes,
  withToolTypes,
} from '../../../source/amiga/icons/tool-types.ts';
import { Refusal } from '../../../source/base/errors.ts';
import { compileQuery, parseQuery } from '../../../source/base/patterns/query.ts';
import { edited } from '../../../source/previews/pictures/icons/edits.ts';
import { bitmapOf, iconFile, sampleFolder, sampleIcons } from '../../support/icons.ts';

const colors = (bytes) => readImages(bytes).frames.map((frame) => String(colorsOf(frame)));
const withImage = (bytes, ...frames) =>
  edited(bytes, { edit: 'images', images: { frames, aspect: 1 } });

test('every sample has the kind, tool and pictures that its list gives', (context) => {
  const samples = sampleIcons(context);
  const rows = readFileSync(`${sampleFolder}/../SOURCES.tsv`, 'utf8').split('\n');
  expect(samples.size).toBe(30);
  for (const [name, bytes] of samples) {
    const listed = rows
      .find((row) => row.startsWith(`icons/${name}\t`))
      .split('\t')
      .at(-1);
    const [{ kind, defaultTool }, { frames, generation }] = [readFields(bytes), readImages(bytes)];
    const size = `${frames[0].width}x${frames[0].height}`;
    const [latest] = [/PNG icon/, /ARGB/, /IMAG/, /NewIcon/, /planar/].flatMap((sign, index) =>
      sign.test(listed) ? ['png', 'argb', 'color', 'newicon', 'planar'][index] : [],
    );
    expect(generation, name).toBe(latest);
    if (generation === 'png') expect(listed).toContain(`${frames.length} picture`);
    else {
      expect(listed).toContain(`${kind}, rev`);
      expect(listed).toContain(
        `${{ newicon: 'NewIcon', planar: 'planar' }[generation] ?? 'FACE'} ${size}`,
      );
      expect(/default tool '(.*?)'/.exec(listed)?.[1] ?? '').toBe(defaultTool);
    }
  }
});

test.for([
  ['hst-AF-OS35-Icons1.readme.info', 'AF-OS35-Icons1'],
  ['hst-Prefs-NewIcon.info', 'Prefs-NewIcon'],
])('%s matches its reference pictures', async ([name, reference], context) => {
  const { frames } = readImages(sampleIcons(context).get(name));
  expect(frames).toHaveLength(2);
  for (const [index, { pixels }] of frames.entries()) {
    const wanted = await sharp(`${sampleFolder}/ref/${reference}-image${index + 1}.png`)
      .removeAlpha()
      .raw()
      .toBuffer();
    expect(Buffer.from(pixels.filter((_, at) => at % 4 < 3)).equals(wanted)).toBe(true);
  }
});

test.for([
  ['steffest-OS1.3-Disk.info', 0x0055aa],
  ['steffest-OS3-Disk.info', 0xaaaaaa],
  ['steffest-MUI-drawer.info', 0x7b7b7b],
])('%s is in the palette of its Workbench', ([name, color], context) => {
  expect(colorsOf(readImages(sampleIcons(context).get(name)).frames[0])).toContain(color);
});

test('a sample is identical after load and save, and after an edit that is taken back', (context) => {
  for (const [name, bytes] of sampleIcons(context)) {
    const fields = readFields(bytes);
    expect(withFields(bytes, fields).equals(bytes), name).toBe(true);
    const changes = { toolTypes: ['NEW=ä', ...fields.toolTypes], defaultTool: 'less', stack: 9 };
    const changed = withFields(bytes, changes);
    expect(readFields(changed)).toEqual({ ...fields, ...changes });
    expect(colors(changed), name).toEqual(colors(bytes));
    expect(fields.toolTypes.join()).not.toMatch(/IM[12]=|DON'T EDIT/);
    if (fields.toolTypes.length === 0) continue;
    const added = withFields(bytes, { toolTypes: changes.toolTypes });
    expect(withFields(added, fields).equals(bytes), name).toBe(true);
  }
});

test('a colour is replaced in one picture, or in both', () => {
  const red = bitmapOf(2, 1, () => [255, 0, 0]);
  const bytes = withImage(iconFile(), red, red);
  const replaced = (only) =>
    colors(edited(bytes, { edit: 'replace', colors: [0xff0000, 7], only }));
  expect(replaced(1)).toEqual([colors(bytes)[0], '7,7']);
  expect(replaced(undefined)).toEqual(['7,7', '7,7']);
});

test('editing a picture keeps the settings, and twice is as before', (context) => {
  for (const [name, bytes] of sampleIcons(context)) {
    const { highlight: _, ...fields } = readFields(bytes);
    for (const edit of ['flip-x', 'flip-y', 'remap', 'exchange']) {
      const once = edited(bytes, { edit });
      expect(readFields(once), name).toMatchObject(fields);
      expect(colors(edited(once, { edit })), `${name} ${edit}`).toEqual(colors(bytes));
      if (readImages(bytes).generation === 'planar')
        expect(readImages(once).generation).toBe('planar');
    }
  }
});

test('a planar icon that is flipped twice has every byte as before', (context) => {
  const bytes = sampleIcons(context).get('hst-Shell.info');
  expect(edited(edited(bytes, { edit: 'flip-y' }), { edit: 'flip-y' })).toEqual(bytes);
});

test('a tooltype that would be taken for a picture is refused', () => {
  expect(() => withFields(iconFile(), { toolTypes: ['IM1=abc'] })).toThrow('marks a picture');
});

test('flips, swaps and replaces the right pixels', () => {
  const icon = iconFile({ frame: bitmapOf(2, 2, (x, y) => [0, 0, 1 + x + 2 * y]) });
  const after = (edit, pair) => colors(edited(icon, { edit, ...(pair && { colors: pair }) }))[0];
  expect([after('flip-x'), after('flip-y')]).toEqual(['2,1,4,3', '3,4,1,2']);
  expect([after('swap', [1, 4]), after('replace', [1, 4])]).toEqual(['4,2,3,1', '4,2,3,4']);
});

test('a picture with many colours or soft edges is kept exactly', () => {
  const frame = bitmapOf(40, 30, (x, y) => [x * 6, y * 8, x ^ y, 200 + x]);
  const { frames, generation } = readImages(withImage(iconFile(), frame, frame));
  expect(generation).toBe('argb');
  expect(frames.map(({ pixels }) => Buffer.compare(pixels, frame.pixels))).toEqual([0, 0]);
});

test('a drawer gets a window, and text outside Latin-1 is refused', () => {
  expect(readFields(withFields(iconFile(), { kind: 'drawer' })).window.width).toBe(400);
  expect(() => withFields(iconFile(), { defaultTool: '€' })).toThrow(/only Latin-1.*€/);
});

test('a cut or altered icon is read or refused, and what is read is saved unchanged', (context) => {
  const samples = [...sampleIcons(context).values()];
  const place = fc.oneof(fc.nat(120), fc.nat(20_000));
  const damage = fc.tuple(
    fc.option(place),
    fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 6 }),
  );
  let [read, refused] = [0, 0];
  fc.assert(
    fc.property(fc.constantFrom(...samples), damage, (sample, [cut, changes]) => {
      const bytes = Buffer.from(sample.subarray(0, cut === null || cut % 2 ? undefined : cut));
      for (const [at, value] of changes) bytes[at % bytes.length] = value;
      try {
        expect(withFields(bytes, readFields(bytes)).equals(bytes)).toBe(true);
        for (const { width, height, pixels } of readImages(bytes).frames)
          expect(pixels.length).toBe(4 * width * height);
        read++;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refused++;
      }
    }),
    { seed: 1985, numRuns: 1500 },
  );
  expect(Math.min(read, refused)).toBeGreaterThan(200);
});

test('tooltypes are found by their whole name in any case, the first of them', () => {
  const lines = ['(B=0)', 'bb=1', 'b = 2', 'B=3', 'A'];
  expect(['B', 'A', 'C'].map((name) => findToolType(lines, name))).toEqual(['2', '', undefined]);
  expect(withToolTypes(lines, { B: '9', C: '1' })).toEqual(['(B=0)', 'bb=1', 'B=9', 'A', 'C=1']);
  expect(sortedToolTypes(lines)).toEqual(['A', '(B=0)', 'b = 2', 'B=3', 'bb=1']);
  expect(mergedToolTypes(['A=1'], ['a=1', 'A=2', 'A=2'])).toEqual(['A=1', 'A=2']);
});

test.for(['a (1)', '*.{jpg,png}', '[!a]?c*', '#?.txt', "it's*", 'a\\*b*', '50%'])(
  'the filter %s picks the same names as a pattern',
  (filter) => {
    const names = [
      'a (1).txt',
      'a 1',
      'x.jpg',
      'x.gif',
      'abc',
      'bbc.png',
      "it's",
      'a*b',
      '50%',
      '50',
    ];
    const { accepts } = parseQuery(patternFor(filter), { pattern: true });
    expect(names.filter(accepts)).toEqual(names.filter(compileQuery(filter)));
    expect(names.filter(accepts)).not.toEqual([]);
  },
);
