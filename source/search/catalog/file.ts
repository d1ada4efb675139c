// The frame of a catalog file: a header, and the body of each volume.

import { fstatSync, openSync, readFileSync, statSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { checksum, hasCrc } from '../../base/checksum.ts';
import { attempt, causeOf, failureAt, isMissing, Refusal } from '../../base/errors.ts';
import { readAt } from '../../base/fs.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome, native, type Path } from '../../base/path.ts';
import type { Traits } from './traits.ts';

export interface VolumeFacts extends Traits {
  readonly name: string;
  readonly scanned: number;
  /** All that is no folder counts as a file. */
  readonly files: number;
  readonly folders: number;
  readonly bytes: number;
  readonly unreadable: number;
}

/** Bytes in memory, or in an open file. */
export interface Bytes {
  readonly length: number;
  subarray(start: number, end: number): Buffer;
}

export interface StoredVolume<Body extends Bytes = Buffer> {
  readonly facts: VolumeFacts;
  readonly body: Body;
}

const magic = Buffer.from('TOPAZCAT');
const formatVersion = 1;
const prefixLength = magic.length + 12;

export function damaged(): Refusal {
  return new Refusal(message('The catalog is damaged'));
}

export function isVolumeName(name: string): boolean {
  return !/^\.{0,2}$|[/\0]/.test(name);
}

export function encodeCatalog(volumes: readonly StoredVolume[]): Buffer[] {
  const described = volumes.map(({ facts, body }) => ({
    ...facts,
    length: body.length,
    checksum: checksum(body),
  }));
  const header = Buffer.from(JSON.stringify({ volumes: described }));
  const prefix = Buffer.concat([magic], prefixLength);
  for (const [index, number] of [formatVersion, header.length, checksum(header)].entries()) {
    prefix.writeUInt32LE(number, magic.length + 4 * index);
  }
  return [prefix, header, ...volumes.map(({ body }) => body)];
}

type Described = VolumeFacts & { readonly length: number; readonly checksum: number };

/** Where the body of each volume lies. `sumOf` gives the checksum of a stretch. */
function decodeCatalog(
  bytes: Bytes,
  sumOf: (start: number, end: number) => number,
): { facts: VolumeFacts; start: number; end: number }[] {
  const prefix = bytes.subarray(0, prefixLength);
  if (!prefix.subarray(0, magic.length).equals(magic))
    throw new Refusal(message('Not a Topaz catalog'));
  if (prefix.length < prefixLength) throw damaged();
  const [version = 0, headerLength = 0, sum] = [0, 4, 8].map((at) =>
    prefix.readUInt32LE(magic.length + at),
  );
  if (version > formatVersion) {
    throw new Refusal(
      message('Written by a newer Topaz (format {version}; this one reads {known}), so not used', {
        version,
        known: formatVersion,
      }),
    );
  }
  let end = prefixLength + headerLength;
  if (version < 1 || end > bytes.length || sumOf(prefixLength, end) !== sum) throw damaged();
  const volumes = attempt(() => {
    const header: { volumes: Described[] } = JSON.parse(
      bytes.subarray(prefixLength, end).toString(),
    );
    return header.volumes.map(({ length, checksum: own, ...facts }) => {
      const start = end;
      end += length;
      const plausible =
        isVolumeName(facts.name) && facts.root.startsWith('/') && Array.isArray(facts.samples);
      if (!plausible || end > bytes.length || sumOf(start, end) !== own) throw damaged();
      return { facts, start, end };
    });
  });
  if (!volumes || end !== bytes.length) throw damaged();
  return volumes;
}

function opening<Volume>(file: Path, mayBeNew: boolean, read: () => Volume[]): Volume[] {
  try {
    const status = statSync(native(file));
    // Opening a pipe would wait for ever.
    if (!status.isFile()) throw new Refusal(message('Not a regular file'));
    return mayBeNew && status.size === 0 ? [] : read();
  } catch (error) {
    if (mayBeNew && isMissing(error)) return [];
    throw failureAt(
      abbreviateHome(file),
      isMissing(error) ? new Refusal(message('No such catalog')) : error,
    );
  }
}

/** Checks all of the file. With `mayBeNew`, one that is missing or empty has no volumes. */
export function readCatalog(file: Path, mayBeNew = false): StoredVolume[] {
  return opening(file, mayBeNew, () => {
    const bytes = readFileSync(native(file));
    const volumes = decodeCatalog(bytes, (start, end) => checksum(bytes.subarray(start, end)));
    return volumes.map(({ facts, start, end }) => ({ facts, body: bytes.subarray(start, end) }));
  });
}

/**
 * For a single search, which needs little of the file: filling memory with all of it would take
 * longer than the search. It is still checked whole, and stays open until the process ends.
 */
export function peekCatalog(file: Path): StoredVolume<Bytes>[] {
  if (!hasCrc()) return readCatalog(file);
  return opening(file, false, () => {
    const descriptor = openSync(native(file), 'r');
    const read = (into: Buffer, start: number): Buffer => readAt(descriptor, start, into);
    const stretch = (offset: number, length: number): Bytes => ({
      length,
      subarray: (start, end) =>
        read(Buffer.allocUnsafe(Math.max(0, Math.min(end, length) - start)), offset + start),
    });
    const window = Buffer.allocUnsafe(1 << 18);
    const sumOf = (start: number, end: number): number => {
      let sum = 0;
      for (let at = start; at < end; at += window.length)
        sum = crc32(read(window.subarray(0, end - at), at), sum);
      return sum;
    };
    const volumes = decodeCatalog(stretch(0, fstatSync(descriptor).size), sumOf);
    return volumes.map(({ facts, start, end }) => ({ facts, body: stretch(start, end - start) }));
  });
}

/** One that cannot be read does not keep the others from being searched. If none can, that is refused. */
export function readEach<Content>(
  files: readonly Path[],
  read: (file: Path) => Content,
  onFault: (cause: string) => void,
): [Path, Content][] {
  const faults: unknown[] = [];
  const contents = files.flatMap((file): [Path, Content][] => {
    try {
      return [[file, read(file)]];
    } catch (error) {
      faults.push(error);
      return [];
    }
  });
  if (faults.length > 0 && contents.length === 0) throw faults[0];
  for (const fault of faults) onFault(causeOf(fault));
  return contents;
}
