// The font of the magnified screen. GNU Unifont's package has its bitmaps as outlines, which this
// turns back into pixels: for each of the first 65,536 code points, sixteen rows of sixteen bits.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { deflateSync, inflateSync } from 'node:zlib';

const folder = 'node_modules/@fontsource/unifont';
export const fontFile = `${folder}/files/unifont-latin-400-normal.woff`;
const [rows, ascent] = [16, 14];
const closing = { command: 'closePath' };

/** fontkit would inflate a WOFF's table again for every glyph. */
function unwrap(woff) {
  const count = woff.readUInt16BE(12);
  const head = Buffer.concat([woff.subarray(4, 8), woff.subarray(12, 14)], 12 + 16 * count);
  let offset = head.length;
  const tables = Array.from({ length: count }, (_, index) => {
    const entry = woff.subarray(44 + 20 * index);
    const [start, stored, length] = [4, 8, 12].map((at) => entry.readUInt32BE(at));
    const table = woff.subarray(start, start + stored);
    entry.copy(head, 12 + 16 * index, 0, 4);
    head.writeUInt32BE(offset, 20 + 16 * index);
    head.writeUInt32BE(length, 24 + 16 * index);
    offset += length;
    return stored < length ? inflateSync(table) : table;
  });
  return Buffer.concat([head, ...tables]);
}

/** All edges are level or upright, so each upright one flips the pixels to its right. */
function rasterize({ commands }, unit, bits) {
  let [start, before] = [[0, 0], 0];
  // An outline may leave the closing of a contour implied.
  const closed = commands.flatMap((own) => (own.command === 'moveTo' ? [closing, own] : own));
  for (const { command, args } of [...closed, closing]) {
    const [x, y] = command === 'closePath' ? start : args.map((value) => Math.round(value / unit));
    if (command === 'moveTo') start = [x, y];
    else
      for (let row = Math.min(y, before); row < Math.max(y, before); row++)
        bits[ascent - 1 - row] ^= 0xffff >> Math.max(0, x);
    before = y;
  }
}

/** It takes some seconds, so it is kept from one build to the next. */
export async function fontBitmaps() {
  const { version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const kept = `node_modules/.cache/unifont-${version}`;
  if (existsSync(kept)) return readFileSync(kept);
  const font = (await import('fontkit')).create(unwrap(readFileSync(fontFile)));
  const bits = new Uint16Array(rows << 16);
  for (const code of font.characterSet.filter((own) => own < 0xffff))
    rasterize(
      font.glyphForCodePoint(code).path,
      font.unitsPerEm / rows,
      bits.subarray(code * rows, (code + 1) * rows),
    );
  const packed = deflateSync(bits);
  mkdirSync('node_modules/.cache', { recursive: true });
  writeFileSync(kept, packed);
  return packed;
}
