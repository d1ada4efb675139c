// The palette of an IFF picture, and the chunks that change it from line to line.
import { attempt } from '../../base/errors.ts';
import { damagedPicture } from '../../base/picture-source.ts';

type Change = readonly [register: number, color: number];
type LinePalettes = (palette: Uint32Array, y: number) => void;

const largestChanges = 1 << 24;

const fromTwelveBits = (word: number): number =>
  (((word & 0xf00) << 8) | ((word & 0xf0) << 4) | (word & 15)) * 17;

/** Without colours of its own, a picture is in greys. */
export function paletteOf(colors: Buffer | undefined, planes: number): Uint32Array {
  const last = 2 ** Math.min(8, planes) - 1;
  // Old programs wrote four bits a channel, in the high half.
  const coarse = colors && colors.length <= 3 * 32 && colors.every((byte) => (byte & 15) === 0);
  return Uint32Array.from({ length: 256 }, (_, index) => {
    if (!colors?.length) return Math.round((Math.min(index, last) * 255) / last) * 0x10101;
    const color = 3 * index + 3 <= colors.length ? colors.readUIntBE(3 * index, 3) : 0;
    return coarse ? color | (color >> 4) : color;
  });
}

export function addHalfBright(palette: Uint32Array): void {
  for (let index = 0; index < 32; index++)
    palette[32 + index] = ((palette[index] ?? 0) >> 1) & 0x7f7f7f;
}

/** The tree is walked backwards from its last word: a 1 takes a leaf or jumps, and a 0 steps to the word before. */
function unpackHuffman(packed: Buffer): Buffer {
  const [treeEnd, length] = [8 + packed.readUInt32BE(0), packed.readUInt32BE(4)];
  if (length > Math.min(largestChanges, 8 * packed.length)) throw damagedPicture();
  const [tree, bytes] = [packed.subarray(8, treeEnd), Buffer.alloc(length)];
  const root = tree.length - 2;
  for (let [bit, node, filled] = [8 * treeEnd, root, 0]; filled < length; bit++) {
    const isOne = (packed.readUInt8(bit >> 3) >> (7 - (bit & 7))) & 1;
    if (!isOne) node -= 2;
    const word = tree.readInt16BE(node);
    if (isOne ? word >= 0 : word > 0 && word & 0x100) {
      bytes[filled++] = word;
      node = root;
    } else if (isOne) node += word;
  }
  return bytes;
}

/** PCHG: a mask of the lines that change, and then the changes of each, in twelve bits or in four bytes. */
function paletteChanges(chunk: Buffer): { line: number; changes: Change[] }[] {
  const [isSmall, start, count] = [
    chunk.readUInt16BE(2) & 1,
    chunk.readInt16BE(4),
    chunk.readUInt16BE(6),
  ];
  const data = chunk.readUInt16BE(0) === 1 ? unpackHuffman(chunk.subarray(20)) : chunk.subarray(20);
  let at = 4 * Math.ceil(count / 32);
  const take = (length: number): number => {
    at += length;
    return data.readUIntBE(at - length, length);
  };
  const small = (first: number): Change => {
    const word = take(2);
    return [first + (word >> 12), fromTwelveBits(word)];
  };
  const big = (): Change => {
    const [register, , red, blue, green] = [take(2), take(1), take(1), take(1), take(1)];
    return [register, (red << 16) | (green << 8) | blue];
  };
  const changesOfLine = (): Change[] =>
    isSmall
      ? [take(1), take(1)].flatMap((length, half) => Array.from({ length }, () => small(16 * half)))
      : Array.from({ length: take(2) }, big);
  return Array.from({ length: count }, (_, index) => index)
    .filter((index) => (data.readUInt8(index >> 3) >> (7 - (index & 7))) & 1)
    .map((index) => ({ line: start + index, changes: changesOfLine() }));
}

/** Gives a function that must be called for each line in turn. */
export function linePalettes(
  chunks: ReadonlyMap<string, Buffer>,
  height: number,
  interlaced: boolean,
): LinePalettes {
  const chunk = chunks.get('PCHG');
  if (chunk) {
    const waiting = attempt(() => paletteChanges(chunk))?.reverse();
    if (!waiting) throw damagedPicture();
    return (palette, y) => {
      while ((waiting.at(-1)?.line ?? height) <= y)
        for (const [register, color] of waiting.pop()?.changes ?? []) palette[register] = color;
    };
  }
  // SHAM and CTBL hold sixteen colours for each line, or for each two of an interlaced picture.
  const table = chunks.get('SHAM')?.subarray(2) ?? chunks.get('CTBL') ?? Buffer.alloc(0);
  const rows = Math.floor(table.length / 32);
  return (palette, y) => {
    const row = rows < height && (interlaced || 2 * rows === height) ? y >> 1 : y;
    for (let register = 0; register < 16 && row < rows; register++)
      palette[register] = fromTwelveBits(table.readUInt16BE(32 * row + 2 * register));
  };
}
