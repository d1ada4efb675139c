// The frame of a catalog file: a header, and the body of each volume.
import { readFileSync, statSync } from 'node:fs';
import * as zlib from 'node:zlib';
import { attempt, failureAt, isMissing, Refusal } from '../../base/errors.ts';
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

export interface StoredVolume {
  readonly facts: VolumeFacts;
  readonly body: Buffer;
}

const magic = Buffer.from('TOPAZCAT');
const formatVersion = 1;
const prefixLength = magic.length + 12;

function checksum(bytes: Buffer): number {
  // Before Node 20.15, the only CRC-32 to be had is the one at the end of a gzip stream.
  return zlib.crc32?.(bytes) ?? zlib.gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE(0);
}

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

export function decodeCatalog(bytes: Buffer): StoredVolume[] {
  if (!bytes.subarray(0, magic.length).equals(magic))
    throw new Refusal(message('Not a Topaz catalog'));
  if (bytes.length < prefixLength) throw damaged();
  const [version = 0, length = 0, sum] = [0, 4, 8].map((at) =>
    bytes.readUInt32LE(magic.length + at),
  );
  if (version > formatVersion) {
    throw new Refusal(
      message('Written by a newer Topaz (format {version}; this one reads {known}), so not used', {
        version,
        known: formatVersion,
      }),
    );
  }
  let at = prefixLength + length;
  const header = bytes.subarray(prefixLength, at);
  if (version < 1 || checksum(header) !== sum) throw damaged();
  const volumes = attempt(() =>
    (JSON.parse(header.toString()) as { volumes: Described[] }).volumes.map(
      ({ length: own, checksum: ownSum, ...facts }) => {
        const body = bytes.subarray(at, at + own);
        at += own;
        const sound =
          checksum(body) === ownSum && isVolumeName(facts.name) && facts.root.startsWith('/');
        return sound && Array.isArray(facts.samples) ? { facts, body } : undefined;
      },
    ),
  );
  if (!volumes || at !== bytes.length || volumes.includes(undefined)) throw damaged();
  return volumes.flatMap((volume) => volume ?? []);
}

/** Checks all of the file. With `mayBeNew`, one that is missing or empty has no volumes. */
export function readCatalog(file: Path, mayBeNew = false): StoredVolume[] {
  try {
    const status = statSync(native(file));
    // Opening a pipe would wait for ever.
    if (!status.isFile()) throw new Refusal(message('Not a regular file'));
    return mayBeNew && status.size === 0 ? [] : decodeCatalog(readFileSync(native(file)));
  } catch (error) {
    if (mayBeNew && isMissing(error)) return [];
    throw failureAt(
      abbreviateHome(file),
      isMissing(error) ? new Refusal(message('No such catalog')) : error,
    );
  }
}
