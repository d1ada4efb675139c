// Zip and tar.gz as streams. The libraries for these take only names that are UTF-8.
import { createDeflateRaw, createGzip, deflateRawSync } from 'node:zlib';
import { encodeBytes } from '../../base/bytes.ts';
import { continueChecksum } from '../../base/checksum.ts';
import { allOf, type Chunks, type Item } from '../file-system.ts';
import { through } from './byte-stream.ts';
import { dosStamp } from './member.ts';
import { blockLength, headerSum, padded } from './tar.ts';
import { inExtra, madeOnUnix, zipExtras, zipFlags, zipMarks, zipMethods } from './zip.ts';

/** A file's chunks are just as long as its item says. */
export type Packed = AsyncIterable<{ name: string; item: Item; chunks: Chunks }>;

const smallFile = 256 << 10;
/** Deflating may make a file a little longer. */
const needsZip64 = 0xff000000;

/** Little-endian numbers, each with its width in bytes. */
function numbers(...fields: readonly (readonly [width: 2 | 4 | 8, value: number])[]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((sum, [width]) => sum + width, 0));
  let at = 0;
  for (const [width, value] of fields)
    at =
      width === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, width);
  return bytes;
}

interface Written {
  readonly name: Buffer;
  readonly item: Item;
  readonly flags: number;
  readonly offset: number;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
}

/** What the local header and the directory's entry share, and the extra fields. */
function zipFields(entry: Written, wide: readonly number[]): [fields: Buffer, extra: Buffer] {
  const { name, item, flags, method, crc } = entry;
  const seconds = Math.max(0, Math.min(inExtra, Math.floor(item.modified / 1000)));
  const [packedSize, size] = wide.length > 0 ? [inExtra, inExtra] : [entry.packedSize, entry.size];
  const extra = Buffer.concat([
    wide.length > 0
      ? numbers([2, zipExtras.zip64], [2, 8 * wide.length], ...wide.map((own) => [8, own] as const))
      : Buffer.alloc(0),
    numbers([2, zipExtras.time], [2, 5]),
    Buffer.of(1),
    numbers([4, seconds]),
  ]);
  const version = wide.length > 0 ? 45 : 20;
  return [
    numbers(
      [2, version],
      [2, flags],
      [2, method],
      [4, dosStamp(item.modified)],
      [4, crc],
      [4, packedSize],
      [4, size],
      [2, name.length],
      [2, extra.length],
    ),
    extra,
  ];
}

async function* zipEntry(entry: Written, chunks: Chunks): AsyncGenerator<Buffer> {
  const isWide = entry.item.size >= needsZip64;
  const header = (): Buffer => {
    const [fields, extra] = zipFields(entry, isWide ? [0, 0] : []);
    return Buffer.concat([numbers([4, zipMarks.local]), fields, entry.name, extra]);
  };
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      entry.crc = continueChecksum(entry.crc, chunk);
      entry.size += chunk.length;
      yield chunk;
    }
  }
  if (!(entry.flags & zipFlags.sizesFollow)) {
    const plain = await allOf(counted());
    const deflated = deflateRawSync(plain);
    const data = deflated.length < plain.length ? deflated : plain;
    Object.assign(entry, {
      method: data === plain ? zipMethods.stored : zipMethods.deflated,
      packedSize: data.length,
    });
    yield Buffer.concat([header(), data]);
    return;
  }
  yield header();
  for await (const chunk of through(counted(), createDeflateRaw({ chunkSize: smallFile }))) {
    entry.packedSize += chunk.length;
    yield chunk;
  }
  const width = isWide ? 8 : 4;
  yield numbers(
    [4, zipMarks.sizes],
    [4, entry.crc],
    [width, entry.packedSize],
    [width, entry.size],
  );
}

function directoryEntry(entry: Written): Buffer {
  const { size, packedSize, offset, item } = entry;
  const isWide = Math.max(size, offset) >= needsZip64;
  const [fields, extra] = zipFields(entry, isWide ? [size, packedSize, offset] : []);
  const attributes = item.mode * 0x10000 + (item.kind === 'folder' ? 0x10 : 0);
  const place = numbers([2, 0], [2, 0], [2, 0], [4, attributes], [4, isWide ? inExtra : offset]);
  return Buffer.concat([
    numbers([4, zipMarks.entry], [2, (madeOnUnix << 8) | 45]),
    fields,
    place,
    entry.name,
    extra,
  ]);
}

function zipEnd(count: number, length: number, start: number): Buffer {
  const short = Math.min(count, 0xffff);
  const end = numbers(
    [4, zipMarks.end],
    [4, 0],
    [2, short],
    [2, short],
    [4, Math.min(length, inExtra)],
    [4, Math.min(start, inExtra)],
    [2, 0],
  );
  if (count < 0xffff && start + length < inExtra) return end;
  return Buffer.concat([
    numbers(
      [4, zipMarks.end64],
      [8, 44],
      [2, 45],
      [2, 45],
      [8, 0],
      [8, count],
      [8, count],
      [8, length],
      [8, start],
    ),
    numbers([4, zipMarks.locator], [4, 0], [8, start + length], [4, 1]),
    end,
  ]);
}

export async function* writeZip(entries: Packed): AsyncGenerator<Buffer> {
  const directory: Buffer[] = [];
  let offset = 0;
  for await (const { name, item, chunks } of entries) {
    const entry: Written = {
      name: encodeBytes(item.kind === 'folder' ? `${name}/` : name),
      item,
      flags:
        (name.isWellFormed() ? zipFlags.utf8 : 0) |
        (item.kind === 'file' && item.size > smallFile ? zipFlags.sizesFollow : 0),
      offset,
      method: zipMethods.deflated,
      crc: 0,
      size: 0,
      packedSize: 0,
    };
    for await (const piece of zipEntry(
      entry,
      item.kind === 'link' ? [encodeBytes(item.link ?? '')] : chunks,
    )) {
      offset += piece.length;
      yield piece;
    }
    directory.push(directoryEntry(entry));
  }
  const whole = Buffer.concat(directory);
  yield Buffer.concat([whole, zipEnd(directory.length, whole.length, offset)]);
}

const largestOctal = 8 ** 11 - 1;

function tarHeader(
  name: Buffer,
  type: string,
  size: number,
  { mode, modified, link = '' }: Item,
): Buffer {
  const block = Buffer.alloc(blockLength);
  const octal = (value: number, at: number, digits: number): number =>
    block.write(
      Math.max(0, Math.min(largestOctal, Math.floor(value)))
        .toString(8)
        .padStart(digits, '0'),
      at,
    );
  name.copy(block, 0, 0, 100);
  encodeBytes(link).copy(block, 157, 0, 100);
  for (const [value, at] of [
    [mode & 0o7777, 100],
    [0, 108],
    [0, 116],
  ] as const)
    octal(value, at, 7);
  octal(size, 124, 11);
  octal(modified / 1000, 136, 11);
  block.write(type, 156);
  block.write('ustar\x0000', 257);
  block.write(`${headerSum(block).toString(8).padStart(6, '0')}\0 `, 148);
  return block;
}

/** A record begins with its own length, digits included. */
function paxRecord(key: string, value: string): Buffer {
  const rest = encodeBytes(` ${key}=${value}\n`);
  const digits = String(rest.length + String(rest.length).length).length;
  return Buffer.concat([Buffer.from(String(rest.length + digits)), rest]);
}

async function* tarBlocks(entries: Packed): AsyncGenerator<Buffer> {
  const padding = (length: number): Buffer => Buffer.alloc(padded(length) - length);
  for await (const { name: bare, item, chunks } of entries) {
    const name = item.kind === 'folder' ? `${bare}/` : bare;
    const [size, link] = [item.kind === 'file' ? item.size : 0, item.link ?? ''];
    const fits = (text: string): boolean => /^[\0-\x7f]{0,100}$/.test(text);
    const pax = Buffer.concat([
      ...((name + link).isWellFormed() ? [] : [paxRecord('hdrcharset', 'BINARY')]),
      ...(fits(name) ? [] : [paxRecord('path', name)]),
      ...(fits(link) ? [] : [paxRecord('linkpath', link)]),
      ...(size > largestOctal ? [paxRecord('size', String(size))] : []),
    ]);
    if (pax.length > 0)
      yield Buffer.concat([
        tarHeader(Buffer.from('PaxHeader'), 'x', pax.length, item),
        pax,
        padding(pax.length),
      ]);
    yield tarHeader(
      encodeBytes(name),
      { folder: '5', link: '2' }[item.kind as string] ?? '0',
      size,
      item,
    );
    yield* chunks;
    if (size % blockLength > 0) yield padding(size);
  }
  yield Buffer.alloc(2 * blockLength);
}

/** Each piece costs a trip to the thread pool. */
async function* gathered(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let [pieces, length] = [[] as Buffer[], 0];
  for await (const chunk of chunks) {
    pieces.push(chunk);
    length += chunk.length;
    if (length < smallFile) continue;
    yield Buffer.concat(pieces);
    [pieces, length] = [[], 0];
  }
  yield Buffer.concat(pieces);
}

export function writeTarGz(entries: Packed): AsyncGenerator<Buffer> {
  return through(gathered(tarBlocks(entries)), createGzip({ chunkSize: smallFile }));
}
