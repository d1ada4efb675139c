import type { Packer } from '../../file-types/facts.ts';

const marks: readonly (readonly [Packer, RegExp])[] = [
  ['gzip', /^\x1f\x8b\x08/],
  ['bzip2', /^BZh[1-9]/],
  ['xz', /^\xfd7zXZ\0/],
  // The second is a frame to skip, with which pzstd begins.
  ['zstd', /^(\(\xb5\/\xfd|[P-_]\*M\x18)/],
  ['powerpacker', /^PP20/],
  ['xpk', /^XPKF/],
];

export function packerOf(head: Buffer): Packer | undefined {
  const start = head.toString('latin1', 0, 6);
  return marks.find(([, mark]) => mark.test(start))?.[0];
}

/** What a packed file would be called once unpacked. */
export function unpackedName(name: string): string {
  return name.replace(/(?<=.)\.(gz|bz2?|xz|zstd?|pp)$|(?<=\.svg)z$/i, '');
}
