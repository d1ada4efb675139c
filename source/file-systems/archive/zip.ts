// Reads the central directory in one piece; the libraries take an entry at a time, and ten times as long.
import { createInflateRaw, inflateRawSync } from 'node:zlib';
import { continueChecksum } from '../../base/checksum.ts';
import { attempt } from '../../base/errors.ts';
import { memoizeLast } from '../../base/memo.ts';
import { type Chunks, kindOfMode } from '../file-system.ts';
import { readLocal } from '../local/local-file-system.ts';
import { bytesAt, through } from './byte-stream.ts';
import {
  type Contents,
  checkCount,
  damaged,
  dosTime,
  type Format,
  type Member,
  needsPassword,
  type Source,
  unreadable,
} from './member.ts';
import { readLinks, unpackBySevenZip } from './seven-zip.ts';

export const zipMarks = {
  local: 0x04034b50,
  entry: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator: 0x07064b50,
  sizes: 0x08074b50,
};
export const zipExtras = { zip64: 0x0001, time: 0x5455, unicodeName: 0x7075 };
export const zipFlags = { encrypted: 1, sizesFollow: 8, utf8: 0x800 };
export const zipMethods = { stored: 0, deflated: 8 };
/** In a field of 32 bits, it says that the number is in the Zip64 extra. */
export const inExtra = 0xffffffff;
export const madeOnUnix = 3;

const endLength = 22;
const smallMember = 256 << 10;
/** Shrink, Implode, Deflate64, bzip2, LZMA, zstd, xz, PPMd, and any of them under AES. */
const sevenZipMethods = [0, 8, 1, 6, 9, 12, 14, 93, 95, 98, 99];
const methodNames: Readonly<Record<number, string>> = {
  2: 'Reduce',
  3: 'Reduce',
  4: 'Reduce',
  5: 'Reduce',
  10: 'DCL Implode',
  94: 'MP3',
  96: 'JPEG',
  97: 'WavPack',
};

const long = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

/** `shift` is the length of whatever stands before the archive, such as a program that unpacks it. */
function findDirectory({ file, size }: Source): { start: number; length: number; shift: number } {
  const from = Math.max(0, size - 0xffff - endLength - 76);
  const tail = bytesAt(file, from, size - from);
  const at = tail.lastIndexOf('PK\x05\x06', -endLength, 'latin1');
  if (at < 0) throw damaged();
  const is64 = at >= 76 && tail.readUInt32LE(at - 20) === zipMarks.locator;
  const record = is64 ? tail.lastIndexOf('PK\x06\x06', at, 'latin1') : at;
  const length = is64 ? long(tail, record + 40) : tail.readUInt32LE(at + 12);
  const stated = is64 ? long(tail, record + 48) : tail.readUInt32LE(at + 16);
  checkCount(is64 ? long(tail, record + 32) : 0);
  const start = from + record - length;
  if (start < stated || length > 2 ** 30) throw damaged();
  return { start, length, shift: start - stated };
}

function readDirectory(directory: Buffer, shift: number): Member[] {
  const members: Member[] = [];
  const timeOf = memoizeLast(dosTime);
  for (let at = 0; at < directory.length; ) {
    if (directory.readUInt32LE(at) !== zipMarks.entry) throw damaged();
    const flags = directory.readUInt16LE(at + 8);
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    const sizes = [
      directory.readUInt32LE(at + 24),
      directory.readUInt32LE(at + 20),
      directory.readUInt32LE(at + 42),
    ];
    let legacy = !(flags & zipFlags.utf8);
    let name = directory.toString(legacy ? 'latin1' : 'utf8', at + 46, nameEnd);
    let modified: number | undefined;
    for (
      let extra = nameEnd;
      extra + 4 <= extraEnd;
      extra += 4 + directory.readUInt16LE(extra + 2)
    ) {
      const [id, length] = [directory.readUInt16LE(extra), directory.readUInt16LE(extra + 2)];
      if (id === zipExtras.time && length >= 5 && (directory[extra + 4] ?? 0) & 1)
        modified = 1000 * directory.readUInt32LE(extra + 5);
      if (id === zipExtras.unicodeName && length > 5)
        [name, legacy] = [directory.toString('utf8', extra + 9, extra + 4 + length), false];
      for (let index = 0, next = extra + 4; id === zipExtras.zip64 && index < 3; index++) {
        if (sizes[index] !== inExtra) continue;
        sizes[index] = long(directory, next);
        next += 8;
      }
    }
    const mode = directory[at + 5] === madeOnUnix ? directory.readUInt16LE(at + 40) : 0;
    const isFolder = name.endsWith('/') || ((directory[at + 38] ?? 0) & 0x10) !== 0;
    members.push({
      name,
      legacy,
      kind: isFolder ? 'folder' : kindOfMode(mode) === 'link' ? 'link' : 'file',
      size: sizes[0] ?? 0,
      modified: modified ?? timeOf(directory.readUInt32LE(at + 12)),
      mode,
      number: members.length,
      offset: (sizes[2] ?? 0) + shift,
      packedSize: sizes[1] ?? 0,
      method: directory.readUInt16LE(at + 10),
      crc: directory.readUInt32LE(at + 16),
      encrypted: (flags & zipFlags.encrypted) !== 0,
    });
    checkCount(members.length);
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  return members;
}

/** A member never gives more than its stated size, which is what the free space was checked for. */
async function* unpack(
  { file }: Source,
  { offset, size, packedSize = 0, method, crc }: Member,
): AsyncGenerator<Buffer> {
  const header = bytesAt(file, offset, 30);
  if (header.length < 30 || header.readUInt32LE(0) !== zipMarks.local) throw damaged();
  const start = offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  let chunks: Chunks = readLocal(file, start, start + packedSize);
  if (method === zipMethods.deflated && Math.max(size, packedSize) <= smallMember) {
    const packed = bytesAt(file, start, packedSize);
    chunks = [
      attempt(() => inflateRawSync(packed, { maxOutputLength: size + 1 })) ?? Buffer.alloc(0),
    ];
  } else if (method === zipMethods.deflated)
    chunks = through(chunks, createInflateRaw({ chunkSize: smallMember }));
  let [length, sum] = [0, 0];
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > size) throw damaged();
    sum = continueChecksum(sum, chunk);
    if (length === size && sum !== crc) throw damaged();
    yield chunk;
  }
  if (length < size) throw damaged();
}

async function* contents(source: Source, members: readonly Member[]): Contents {
  const others: Member[] = [];
  for (const member of members) {
    const method = Number(member.method);
    if (!sevenZipMethods.includes(method))
      yield [member, unreadable(methodNames[method] ?? String(method))];
    else if (member.encrypted && source.password === undefined) throw needsPassword(undefined);
    else if (member.encrypted || (method !== zipMethods.stored && method !== zipMethods.deflated))
      others.push(member);
    else yield [member, unpack(source, member)];
  }
  yield* unpackBySevenZip(source, others);
}

export const zipFormat: Format = {
  backslashes: true,
  async list(source) {
    const { start, length, shift } = findDirectory(source);
    const members = readDirectory(bytesAt(source.file, start, length), shift);
    const readable = members.filter(
      ({ kind, encrypted }) => kind === 'link' && (!encrypted || source.password !== undefined),
    );
    await readLinks(readable, (links) => contents(source, links));
    return members;
  },
  contents,
};
