// Topaz's own icons, sixteen pixels square: a folder, a disk, and a sheet with an emblem.
import { type Bitmap, blankBitmap, setPixel } from '../../../base/bitmap.ts';

const side = 16;

// biome-ignore format: a table
const inks: Readonly<Record<string, number>> = {
  '#': 0x4a5160, w: 0xf4f2ec, g: 0xb9bdc7, y: 0xf0b94a, o: 0xc98a26, b: 0x3f7fd0, s: 0x9fd0f0,
  n: 0x3f9f58, r: 0xd6504a, v: 0x9560c8, k: 0x20242c,
};

const rows = (picture: string): string[] => picture.trim().split(/\s+/);

const sheet = `
  ..########......  ..#wwwwww##.....  ..#wwwwww#g#....  ..#wwwwww####...
  ..#wwwwwwwwww#..  ..#wwwwwwwwww#..  ..#wwwwwwwwww#..  ..#wwwwwwwwww#..
  ..#wwwwwwwwww#..  ..#wwwwwwwwww#..  ..#wwwwwwwwww#..  ..#wwwwwwwwww#..
  ..#wwwwwwwwww#..  ..#wwwwwwwwww#..  ..#wwwwwwwwww#..  ..############..`;

/** By type id. These are whole pictures, four rows to a line. */
const shapes: Readonly<Record<string, string>> = {
  folder: `
    ................  ................  ................  .oooooo.........
    .ooooooooooooo..  .oowwwwwwwwwoo..  .oyyyyyyyyyyyyo.  .oyyyyyyyyyyyyo.
    .oyyyyyyyyyyyyo.  .oyyyyyyyyyyyyo.  .oyyyyyyyyyyyyo.  .oyyyyyyyyyyyyo.
    .oyyyyyyyyyyyyo.  .oyyyyyyyyyyyyo.  .oooooooooooooo.  ................`,
  'disk-image': `
    ................  .bbbggggggggbb..  .bbbggggkkggbbb.  .bbbggggkkggbbb.
    .bbbggggkkggbbb.  .bbbggggggggbbb.  .bbbbbbbbbbbbbb.  .bbwwwwwwwwwwbb.
    .bbwwwwwwwwwwbb.  .bbwrrrrrrrrwbb.  .bbwwwwwwwwwwbb.  .bbwgggggggwwbb.
    .bbwwwwwwwwwwbb.  .bkwwwwwwwwwwbb.  .bbwwwwwwwwwwbb.  ................`,
  program: `
    ................  ................  .##############.  .#rgygngggggggg.
    .##############.  .#kkkkkkkkkkkk#.  .#knkkkkkkkkkk#.  .#kknkkkkkkkkk#.
    .#kkknkkkkkkkk#.  .#kknkkkkkkkkk#.  .#knkkkwwwkkkk#.  .#kkkkkkkkkkkk#.
    .#kkkkkkkkkkkk#.  .##############.  ................  ................`,
};

const parcel = 'oooggooo yyy##yyy yyyggyyy yyy##yyy yyyggyyy yyy##yyy yyy##yyy oooooooo';

/** Eight pixels square, on the sheet. */
const emblems: Readonly<Record<string, string>> = {
  text: '######.. ........ ######## ........ ######## ........ #####... ........',
  source: '........ ..b..b.. .b....b. b..rr..b b..rr..b .b....b. ..b..b.. ........',
  document: 'rrrrrrrr rrrrrrrr ........ bbb.#### bbb..... bbb.#### ........ ########',
  picture: 'ssssssss sssssyys sssssyys ssnsssss snnnssns nnnnnnnn nnnnnnnn nnnnnnnn',
  sound: '..vvvvvv ..vvvvvv ..v....v ..v....v ..v....v vvv..vvv vvv..vvv ........',
  video: 'kwkwkwkw kkkkkkkk kkkrkkkk kkkrrkkk kkkrrrkk kkkrrkkk kkkrkkkk kwkwkwkw',
  archive: parcel,
  packed: parcel,
  font: '...kk... ...kk... ..k.kk.. ..k.kk.. .kkkkkk. .k...kk. kkk.kkkk ........',
  database: '.bbbbbb. bssssssb .bbbbbb. bssssssb .bbbbbb. bssssssb .bbbbbb. ........',
  amiga: '..rrww.. .rrrwwr. wwwwrrrr wwwwrrrr rrrrwwww rrrrwwww .rwwrrr. ..wwrr..',
  data: 'g.gg.g.g ........ gg.g.gg. ........ g.g.gg.g ........ .gg.g.gg ........',
};

function draw(bitmap: Bitmap, picture: string, left = 0, top = 0): Bitmap {
  for (const [y, row] of rows(picture).entries()) {
    for (const [x, letter] of [...row].entries()) {
      const ink = inks[letter];
      if (ink !== undefined) setPixel(bitmap, (top + y) * side + left + x, ink);
    }
  }
  return bitmap;
}

/** For the first of these types that has one. */
export function drawingFor(types: readonly string[]): Bitmap {
  const id = types.find((own) => Object.hasOwn(shapes, own) || Object.hasOwn(emblems, own)) ?? '';
  const blank = blankBitmap({ width: side, height: side });
  return draw(draw(blank, shapes[id] ?? sheet), emblems[id] ?? '', 4, 6);
}
