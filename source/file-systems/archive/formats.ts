import { lhaFormat } from './lha.ts';
import type { Format } from './member.ts';
import { sevenZipFormat } from './seven-zip.ts';
import { isTarHeader, tarFormat } from './tar.ts';
import { zipFormat } from './zip.ts';

/** An ISO image has its mark after 32 KiB. */
export const telltaleLength = 0x8006;

const marks: readonly (readonly [RegExp, Format])[] = [
  [/^PK(\x03\x04|\x05\x06|\x07\x08|00PK)/, zipFormat],
  [/^(7z\xbc\xaf\x27\x1c|Rar!\x1a\x07)/, sevenZipFormat],
  [/^..-[lp][hzm][\ds-zd]-/s, lhaFormat],
  [/^\x1f\x8b\x08/, tarFormat('gzip')],
  [/^BZh[1-9]/, tarFormat('bzip2')],
  [/^\xfd7zXZ\0/, tarFormat('xz')],
  [/^(\(\xb5\/\xfd|[P-_]\*M\x18)/, tarFormat('zstd')],
];

/** By content alone. */
export function formatOf(head: Buffer): Format | undefined {
  if (isTarHeader(head)) return tarFormat(undefined);
  const start = head.toString('latin1', 0, 8);
  const isDisc = /^(CD001|BEA01)$/.test(head.toString('latin1', 0x8001, telltaleLength));
  return marks.find(([mark]) => mark.test(start))?.[1] ?? (isDisc ? sevenZipFormat : undefined);
}

/** Only these can have a password. */
export function mayBeLocked(format: Format): boolean {
  return format === zipFormat || format === sevenZipFormat;
}
