// IFF ILBM, with its planes, and PBM, with a byte for each pixel.
import { type Bitmap, blankBitmap, setPixel } from '../../base/bitmap.ts';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { checkSize, damagedPicture, type Source, sourceOver } from '../../base/picture-source.ts';
import { chunksOf } from './chunks.ts';
import { addHalfBright, linePalettes, paletteOf } from './palettes.ts';

interface Layout {
  readonly width: number;
  readonly height: number;
  readonly planes: number;
  readonly hasMask: boolean;
  readonly chunky: boolean;
  /** Of one plane's row, and of all that make a line. */
  readonly rowBytes: number;
  readonly lineBytes: number;
}

const modes = { interlace: 0x4, halfBright: 0x80, holdAndModify: 0x800 };

/** ByteRun1. Runs should end with their rows, but some writers let them go on. */
function unpackRuns(packed: Buffer, length: number): Buffer {
  if (length > packed.length * 64) throw damagedPicture();
  const bytes = Buffer.alloc(length);
  for (let [from, to] = [0, 0]; to < length; ) {
    const control = packed[from++] ?? 0;
    if (control === 128) continue;
    const count = Math.min(length - to, control < 128 ? control + 1 : 257 - control);
    const end = from + (control < 128 ? count : 1);
    if (end > packed.length) throw damagedPicture();
    if (control < 128) packed.copy(bytes, to, from, end);
    else bytes.fill(packed[from] ?? 0, to, to + count);
    [from, to] = [end, to + count];
  }
  return bytes;
}

const bitAt = (line: Buffer, start: number, x: number): number =>
  ((line[start + (x >> 3)] ?? 0) >> (7 - (x & 7))) & 1;

function valueAt(line: Buffer, { planes, chunky, rowBytes }: Layout, x: number): number {
  if (chunky) return line[x] ?? 0;
  let value = 0;
  for (let plane = 0; plane < planes; plane++) value |= bitAt(line, plane * rowBytes, x) << plane;
  return value;
}

/** The top two bits either take a colour of the palette, or change one channel of the pixel to the left. */
function heldAndModified(
  value: number,
  left: number,
  palette: Uint32Array,
  planes: number,
): number {
  const bits = planes > 6 ? 6 : 4;
  const [action, most] = [value >> bits, (1 << bits) - 1];
  if (action === 0) return palette[value] ?? 0;
  const shift = action === 1 ? 0 : action === 2 ? 16 : 8;
  return (left & ~(255 << shift)) | (Math.floor(((value & most) * 255) / most) << shift);
}

function layoutOf(header: Buffer, chunky: boolean): Layout {
  const [width, height] = [header.readUInt16BE(0), header.readUInt16BE(2)];
  const [planes = 0, masking, compression = 0] = header.subarray(8);
  if (planes === 0) throw new Refusal(message('It holds only a palette'));
  if (planes > 8 && (chunky || (planes !== 24 && planes !== 32)))
    throw new Refusal(message('Pictures of {planes} planes are not supported', { planes }));
  if (compression > 1)
    throw new Refusal(message('Its compression {compression} is not supported', { compression }));
  checkSize({ width, height });
  const hasMask = masking === 1 && !chunky;
  const rowBytes = chunky ? width + (width & 1) : 2 * Math.ceil(width / 16);
  return {
    width,
    height,
    planes,
    hasMask,
    chunky,
    rowBytes,
    lineBytes: rowBytes * (chunky ? 1 : planes + Number(hasMask)),
  };
}

/** Without a CAMG chunk, the size of the palette is the only sign. */
function modeOf(chunks: ReadonlyMap<string, Buffer>, { planes, chunky }: Layout): number {
  const [stated, colors] = [chunks.get('CAMG'), Math.floor((chunks.get('CMAP')?.length ?? 0) / 3)];
  if (chunky || planes < 5 || planes > 8) return (stated?.[3] ?? 0) & modes.interlace;
  if (stated && stated.length >= 4) return stated.readUInt32BE(0);
  if (planes === 6 && colors === 32) return modes.halfBright;
  return planes % 2 === 0 && colors === 1 << (planes - 2) ? modes.holdAndModify : 0;
}

function paint(
  body: Buffer,
  layout: Layout,
  chunks: ReadonlyMap<string, Buffer>,
  transparent: number,
): Bitmap {
  const { width, height, planes, hasMask, rowBytes, lineBytes } = layout;
  const bitmap = blankBitmap(layout);
  const mode = modeOf(chunks, layout);
  const palette = paletteOf(chunks.get('CMAP'), planes);
  const changePalette = linePalettes(chunks, height, Boolean(mode & modes.interlace));
  const holds = Boolean(mode & modes.holdAndModify);
  for (let y = 0; y < height; y++) {
    changePalette(palette, y);
    if (mode & modes.halfBright && !holds && planes === 6) addHalfBright(palette);
    const line = body.subarray(y * lineBytes, (y + 1) * lineBytes);
    for (let x = 0, color = palette[0] ?? 0; x < width; x++) {
      const value = valueAt(line, layout, x);
      if (planes > 8) color = ((value & 255) << 16) | (value & 0xff00) | ((value >> 16) & 255);
      else color = holds ? heldAndModified(value, color, palette, planes) : (palette[value] ?? 0);
      const hidden = hasMask
        ? !bitAt(line, planes * rowBytes, x)
        : planes <= 8 && value === transparent;
      setPixel(bitmap, y * width + x, color, hidden ? 0 : planes === 32 ? value >>> 24 : 255);
    }
  }
  return bitmap;
}

export function decodeIff(bytes: Buffer): Source {
  const chunks = new Map(
    chunksOf(bytes)
      .toReversed()
      .map(({ id, data }) => [id, data]),
  );
  const header = chunks.get('BMHD');
  if (!header || header.length < 20) throw damagedPicture();
  const layout = layoutOf(header, bytes.toString('latin1', 8, 12) === 'PBM ');
  const [stored = Buffer.alloc(0), length] = [chunks.get('BODY'), layout.lineBytes * layout.height];
  const body = header[10] === 1 ? unpackRuns(stored, length) : stored;
  if (body.length < length) throw damagedPicture();
  const aspect = (header[14] ?? 0) / (header[15] ?? 0);
  const bitmap = paint(body, layout, chunks, header[9] === 2 ? header.readUInt16BE(12) : -1);
  // No screen mode has pixels more than four times as tall or as wide.
  return sourceOver(bitmap, aspect >= 0.2 && aspect <= 5 ? aspect : 1);
}
