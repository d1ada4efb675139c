// A PNG, perhaps a second one behind it, and an `icOn` chunk in the first with the settings.
import { checksum } from '../../base/checksum.ts';
import {
  damagedIcon,
  decodeText,
  encodeText,
  type IconFields,
  iconKinds,
  unplaced,
  usualStack,
  word32,
} from './icon.ts';

export const pngSignature: Buffer = Buffer.from('89504e470d0a1a0a', 'hex');

const tagBase = 0x80001000;
// biome-ignore format: one table
const tags = {
  x: 1, y: 2, left: 3, top: 4, width: 5, height: 6, drawerFlags: 7, toolWindow: 8, stack: 9,
  tool: 10, toolType: 11, kind: 15, last: 18, extra: 0x107,
};
const textTags = [tags.toolWindow, tags.tool, tags.toolType];

/** Whole, with length, name and checksum. */
type Chunk = Buffer;

interface Record {
  readonly tag: number;
  readonly value: Buffer;
}

export interface PngIcon {
  /** The chunks of each picture. */
  pictures: Chunk[][];
  tail: Buffer;
}

export const chunkName = (chunk: Chunk): string => chunk.toString('latin1', 4, 8);
export const chunkData = (chunk: Chunk): Buffer => chunk.subarray(8, -4);
export const holdsSettings = (chunk: Chunk): boolean => chunkName(chunk) === 'icOn';

export function isPng(bytes: Buffer): boolean {
  return pngSignature.equals(bytes.subarray(0, pngSignature.length));
}

export function splitPng(bytes: Buffer): PngIcon {
  const pictures: Chunk[][] = [];
  let rest = bytes;
  while (pictures.length < 2 && isPng(rest)) {
    const chunks: Chunk[] = [];
    rest = rest.subarray(pngSignature.length);
    for (let name = ''; name !== 'IEND'; ) {
      const length = rest.length < 12 ? Number.POSITIVE_INFINITY : rest.readUInt32BE() + 12;
      if (length > rest.length) throw damagedIcon();
      chunks.push(rest.subarray(0, length));
      name = chunkName(rest);
      rest = rest.subarray(length);
    }
    pictures.push(chunks);
  }
  if (pictures.length === 0) throw damagedIcon();
  return { pictures, tail: rest };
}

export function joinPng({ pictures, tail }: PngIcon): Buffer {
  return Buffer.concat([...pictures.flatMap((chunks) => [pngSignature, ...chunks]), tail]);
}

/** An unknown tag does not tell its length, so all from there on is `unknown`. */
function recordsOf({ pictures: [chunks = []] }: PngIcon): { records: Record[]; unknown: Buffer } {
  const chunk = chunks.find(holdsSettings);
  const records: Record[] = [];
  let rest = chunk ? chunkData(chunk) : Buffer.alloc(0);
  while (rest.length > 4) {
    const tag = rest.readUInt32BE() - tagBase;
    const end = textTags.includes(tag) ? rest.indexOf(0, 4) + 1 : 8;
    const known = (tag >= 1 && tag <= tags.last) || tag === tags.extra;
    if (!known || end === 0 || end > rest.length) break;
    records.push({ tag, value: rest.subarray(4, end) });
    rest = rest.subarray(end);
  }
  return { records, unknown: rest };
}

export function pngFields(icon: PngIcon): IconFields {
  const { records } = recordsOf(icon);
  const texts = (tag: number): string[] =>
    records.flatMap((record) => (record.tag === tag ? decodeText(record.value) : []));
  const number = (tag: number, otherwise: number): number =>
    records.find((record) => record.tag === tag)?.value.readInt32BE() ?? otherwise;
  const [x, y] = [number(tags.x, unplaced), number(tags.y, unplaced)];
  const flags = number(tags.drawerFlags, -1);
  const window = {
    x: number(tags.left, 0),
    y: number(tags.top, 0),
    width: number(tags.width, 0),
    height: number(tags.height, 0),
    shows: flags < 0 ? 0 : 1 + (flags & 1),
    order: 0,
  };
  return {
    kind: iconKinds[number(tags.kind, 0) - 1],
    stack: number(tags.stack, usualStack),
    position: x === unplaced || y === unplaced ? undefined : { x, y },
    defaultTool: texts(tags.tool)[0] ?? '',
    toolTypes: texts(tags.toolType),
    window: window.width > 0 ? window : undefined,
    highlight: icon.pictures.length > 1 ? 'second' : 'invert',
  };
}

export function setPngFields(icon: PngIcon, changes: Partial<IconFields>): void {
  const { records: former, unknown } = recordsOf(icon);
  let records = former;
  const set = (tag: number, values: readonly (string | number)[]): void => {
    const first = records.findIndex((record) => record.tag === tag);
    const own = values.map((value) => ({
      tag,
      value: typeof value === 'string' ? encodeText(value) : word32(value),
    }));
    const others = records.filter((record) => record.tag !== tag);
    records = others.toSpliced(first < 0 ? others.length : first, 0, ...own);
  };
  const { kind, stack, position, defaultTool, toolTypes, window } = changes;
  if (kind) set(tags.kind, [iconKinds.indexOf(kind) + 1]);
  if (stack !== undefined) set(tags.stack, [stack]);
  if ('position' in changes)
    for (const axis of ['x', 'y'] as const) set(tags[axis], position ? [position[axis]] : []);
  if (defaultTool !== undefined) set(tags.tool, defaultTool ? [defaultTool] : []);
  if (toolTypes) set(tags.toolType, toolTypes);
  for (const [index, value] of (window
    ? [window.x, window.y, window.width, window.height]
    : []
  ).entries())
    set(tags.left + index, [value]);
  if (records === former) return;

  const stored = records.flatMap(({ tag, value }) => [word32(tagBase + tag), value]);
  const named = Buffer.concat([Buffer.from('icOn'), ...stored, unknown]);
  const chunk = Buffer.concat([word32(named.length - 4), named, word32(checksum(named))]);
  const [chunks = []] = icon.pictures;
  const index = chunks.findIndex(holdsSettings);
  if (index < 0) chunks.splice(-1, 0, chunk);
  else chunks[index] = chunk;
}
