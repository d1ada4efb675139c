// ustar with the additions of GNU and pax, plain or packed, and single packed files.
import { createGunzip } from 'node:zlib';
import { decodeLatin1Bytes } from '../../base/bytes.ts';
import type { EntryKind } from '../../places/listing.ts';
import { unpackedName } from '../compression/packers.ts';
import type { Chunks } from '../file-system.ts';
import { readLocal } from '../local/local-file-system.ts';
import { ByteStream, through } from './byte-stream.ts';
import {
  type Contents,
  checkCount,
  damaged,
  type Format,
  type Member,
  type Source,
  unreadable,
} from './member.ts';
import { sevenZip } from './seven-zip.ts';

export type Packing = 'gzip' | 'bzip2' | 'xz' | 'zstd' | undefined;

export const blockLength = 512;
const longestExtension = 1 << 20;
const kinds: Readonly<Record<string, EntryKind>> = {
  2: 'link',
  3: 'character-device',
  4: 'block-device',
  5: 'folder',
  6: 'pipe',
  D: 'folder',
};

export const padded = (length: number): number => Math.ceil(length / blockLength) * blockLength;

function textAt(block: Buffer, start: number, length: number): string {
  const end = block.indexOf(0, start);
  return block.toString('latin1', start, end < 0 || end > start + length ? start + length : end);
}

/** Octal, or with its first bit set, binary. */
function numberAt(block: Buffer, start: number, length: number): number {
  const first = block[start] ?? 0;
  if (first < 0x80) return Number.parseInt(block.toString('latin1', start, start + length), 8) || 0;
  return block
    .subarray(start + 1, start + length)
    .reduce((sum, byte) => sum * 256 + byte, first === 0xff ? -1 : 0);
}

export function headerSum(block: Buffer): number {
  let sum = 0;
  for (let at = 0; at < blockLength; at++) sum += at >= 148 && at < 156 ? 0x20 : (block[at] ?? 0);
  return sum;
}

export function isTarHeader(block: Buffer): boolean {
  return block.length >= blockLength && headerSum(block) === numberAt(block, 148, 8);
}

function streamOf(source: Source, packing: Packing): ByteStream {
  if (!packing) return new ByteStream(source.file);
  if (packing !== 'gzip') return new ByteStream(sevenZip(source, ['x', '-so', `-t${packing}`]));
  return new ByteStream(
    through(readLocal(source.file, 0, source.size), createGunzip({ chunkSize: 1 << 20 })),
  );
}

function readPax(records: string, into: Map<string, string>): void {
  for (let at = 0; at < records.length; ) {
    const [head, length = '0', key = ''] =
      /^(\d+) ([^=]*)=/.exec(records.slice(at, at + 300)) ?? [];
    if (!head || Number(length) <= head.length) throw damaged();
    into.set(key, records.slice(at + head.length, at + Number(length) - 1));
    at += Number(length);
  }
}

function memberOf(
  header: Buffer,
  extended: ReadonlyMap<string, string>,
  number: number,
  offset: number,
): Member {
  const type = String.fromCharCode(header[156] ?? 0);
  const prefix = header.toString('latin1', 257, 263) === 'ustar\0' ? textAt(header, 345, 155) : '';
  const name =
    extended.get('GNU.sparse.name') ??
    extended.get('path') ??
    (prefix && `${prefix}/`) + textAt(header, 0, 100);
  const link =
    type === '1' || type === '2'
      ? (extended.get('linkpath') ?? textAt(header, 157, 100))
      : undefined;
  const kind = kinds[type] ?? (name.endsWith('/') ? 'folder' : 'file');
  // Its writer says that the names are bytes, and no text in any encoding.
  const isBinary = extended.get('hdrcharset') === 'BINARY';
  const isSparse =
    type === 'S' || extended.has('GNU.sparse.size') || extended.has('GNU.sparse.major');
  return {
    name: isBinary ? decodeLatin1Bytes(name) : name,
    legacy: !isBinary,
    link: link && isBinary ? decodeLatin1Bytes(link) : link,
    hard: type === '1',
    kind,
    size: /[1-6]/.test(type) ? 0 : Number(extended.get('size') ?? numberAt(header, 124, 12)),
    modified: 1000 * (Number(extended.get('mtime')) || numberAt(header, 136, 12)),
    mode: numberAt(header, 100, 8),
    number,
    offset,
    method: isSparse ? 'GNU sparse' : undefined,
  };
}

async function listTar(stream: ByteStream, first: Buffer): Promise<Member[]> {
  const members: Member[] = [];
  const extended = new Map<string, string>();
  for (
    let header = first;
    header.some(Boolean);
    header = stream.ready(blockLength) ?? (await stream.take(blockLength))
  ) {
    if (!isTarHeader(header)) throw damaged();
    const type = String.fromCharCode(header[156] ?? 0);
    // An old sparse file's map goes on in further blocks.
    for (let more = type === 'S' && header[482]; more; )
      more = (await stream.take(blockLength))[504];
    const member = memberOf(
      header,
      /[LKxgV]/.test(type) ? new Map() : extended,
      members.length,
      stream.position,
    );
    if (!(member.size >= 0)) throw damaged();
    if (/[LKx]/.test(type)) {
      if (member.size > longestExtension) throw damaged();
      const text = (await stream.take(member.size)).toString('latin1');
      if (type === 'x') readPax(text, extended);
      else extended.set(type === 'L' ? 'path' : 'linkpath', text.replace(/\0.*/s, ''));
    } else if (type !== 'g' && type !== 'V') {
      checkCount(members.push(member));
      extended.clear();
    }
    const end = member.offset + padded(member.size);
    if (!stream.ready(end - stream.position)) await stream.skipTo(end);
  }
  return members;
}

/** Up to a block, and less only if that is all. */
async function firstBlock(stream: ByteStream): Promise<Buffer> {
  const pieces: Buffer[] = [];
  while (stream.position < blockLength && !(await stream.isAtEnd()))
    pieces.push(stream.ready(blockLength - stream.position) ?? (await stream.take(1)));
  return Buffer.concat(pieces);
}

export function tarFormat(packing: Packing): Format {
  return {
    async list(source) {
      const stream = streamOf(source, packing);
      try {
        const first = await firstBlock(stream);
        const members = isTarHeader(first) ? await listTar(stream, first) : undefined;
        await stream.drain();
        const name = unpackedName(source.name);
        const alone = {
          kind: 'file',
          size: stream.position,
          modified: source.modified,
          mode: 0,
          number: 0,
          offset: 0,
        } as const;
        return members ?? [{ ...alone, name: name === source.name ? `${name}.unpacked` : name }];
      } finally {
        await stream.close();
      }
    },

    /** Checksums have been tested by the listing. */
    async *contents(source, members): Contents {
      const stream = streamOf(source, packing);
      try {
        for (const member of members) {
          if (!stream.ready(member.offset - stream.position)) await stream.skipTo(member.offset);
          const whole = stream.ready(member.size);
          const chunks: Chunks = whole ? [whole] : stream.pieces(member.size);
          yield [member, member.method ? unreadable(String(member.method)) : chunks];
        }
      } finally {
        await stream.close();
      }
    },
  };
}
