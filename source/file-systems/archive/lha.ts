// LhA headers of levels 0 to 2. 7-Zip unpacks the data, but loses links, modes and the bytes of names.
import { kindOfMode } from '../file-system.ts';
import { bytesAt } from './byte-stream.ts';
import {
  checkCount,
  damaged,
  dosTime,
  type Format,
  type Member,
  type Source,
  unknownMethod,
  unreadable,
} from './member.ts';
import { unpackBySevenZip } from './seven-zip.ts';

const extensions = { name: 0x01, folder: 0x02, mode: 0x50, time: 0x54 };
const longestHeader = 4096;
const supported = /^-lh[04-7]-$/;

/** Each extension ends in the length of the next. Returns them by kind, and where they end. */
function readExtensions(
  header: Buffer,
  start: number,
): { found: Map<number, Buffer>; end: number } {
  const found = new Map<number, Buffer>();
  let end = start;
  for (
    let length = header.readUInt16LE(end - 2);
    length > 0;
    length = header.readUInt16LE(end - 2)
  ) {
    if (length < 3) throw damaged();
    found.set(header.readUInt8(end), header.subarray(end + 1, end + length - 2));
    end += length;
  }
  return { found, end };
}

function memberAt(header: Buffer, position: number, number: number): Member {
  const [method, level] = [header.toString('latin1', 2, 7), header.readUInt8(20)];
  if (!/^-[lp]\w\w-$/.test(method)) throw damaged();
  if (level > 2) throw unknownMethod(`LhA level ${level}`);
  const baseEnd = level === 2 ? 26 : header.readUInt8(0) + 2;
  const { found, end } =
    level > 0
      ? readExtensions(header, baseEnd)
      : { found: new Map<number, Buffer>(), end: baseEnd };
  const nameEnd = 22 + header.readUInt8(21);
  // In level 0, Unix puts its time and mode after the checksum.
  const unix =
    level === 0 && baseEnd >= nameEnd + 14 && header[nameEnd + 2] === 0x55
      ? header.subarray(nameEnd + 4)
      : undefined;
  const own = found.get(extensions.name) ?? header.subarray(22, level === 2 ? 22 : nameEnd);
  // A comment may follow the name, after a zero.
  const base = own.toString('latin1').replace(/\0.*/s, '');
  const path = `${
    found
      .get(extensions.folder)
      ?.toString('latin1')
      .replace(/(?<=[^\xff])$/, '/') ?? ''
  }${base}`.replaceAll('\xff', '/');
  const mode = found.get(extensions.mode)?.readUInt16LE() ?? unix?.readUInt16LE(4) ?? 0;
  const seconds =
    (found.get(extensions.time) ?? unix)?.readUInt32LE() ??
    (level === 2 ? header.readUInt32LE(15) : undefined);
  const isLink = kindOfMode(mode) === 'link' && path.includes('|');
  const size = header.readUInt32LE(11);
  // One Amiga program stores a folder as an empty file without a name.
  const isFolder = method === '-lhd-' || (size === 0 && /[/\\]$/.test(path));
  return {
    name: isLink ? path.slice(0, path.indexOf('|')) : path,
    legacy: true,
    link: isLink ? path.slice(path.indexOf('|') + 1) : undefined,
    kind: isLink ? 'link' : isFolder ? 'folder' : 'file',
    size,
    modified: seconds === undefined ? dosTime(header.readUInt32LE(15)) : 1000 * seconds,
    mode,
    number,
    offset: position + (level === 2 ? header.readUInt16LE(0) : end),
    packedSize: header.readUInt32LE(7) - (level === 1 ? end - baseEnd : 0),
    method,
  };
}

function list({ file, size }: Source): Member[] {
  const members: Member[] = [];
  for (let position = 0; ; ) {
    const header = bytesAt(file, position, longestHeader);
    if (!header[0] && header[2] !== 0x2d) return members;
    const member = memberAt(header, position, members.length);
    const next = member.offset + (member.packedSize ?? 0);
    if (next > size || next <= position) throw damaged();
    checkCount(members.push(member));
    position = next;
  }
}

export const lhaFormat: Format = {
  backslashes: true,
  list: async (source) => list(source),
  async *contents(source, members) {
    const isSupported = ({ method }: Member): boolean => supported.test(String(method));
    for (const member of members)
      if (!isSupported(member)) yield [member, unreadable(String(member.method))];
    yield* unpackBySevenZip(source, members.filter(isSupported));
  },
};
