import type { Packer } from '../../file-types/facts.ts';
import { packerOf } from './packers.ts';
import { decodePowerPacker } from './powerpacker.ts';
import { type Decoder, Input, LimitReached, Output, type SyncFile } from './streams.ts';
import { storedHead } from './xpk.ts';

export interface Unpacked {
  readonly bytes: Buffer;
  readonly ending: 'whole' | 'cut' | 'damaged';
}

type ReadablePacker = Exclude<Packer, 'xpk'>;

const decoders: Readonly<Record<ReadablePacker, () => Promise<{ decode: Decoder }>>> = {
  gzip: () => import('./lazy/gzip.ts'),
  bzip2: () => import('./lazy/bzip2.ts'),
  xz: () => import('./lazy/xz.ts'),
  zstd: () => import('./lazy/zstd.ts'),
  powerpacker: async () => ({ decode: decodePowerPacker }),
};

/** bzip2 gives nothing until it has read a whole block. */
const longestBlock = 1 << 20;

/** PowerPacker is read from its end, and its lengths have 24 bits. */
const longestPowerPacked = 1 << 24;

/** How much of a packed file it takes to unpack `length` bytes. */
export function inputLength(packer: Packer, length: number): number {
  if (packer === 'powerpacker') return longestPowerPacked;
  return 2 * length + (packer === 'gzip' || packer === 'xpk' ? 32 << 10 : longestBlock);
}

/** Up to `limit` bytes of what the file holds. Nothing if it fails before the first. */
export async function unpack(
  file: SyncFile,
  packer: ReadablePacker,
  limit: number,
): Promise<Unpacked | undefined> {
  const { decode } = await decoders[packer]();
  const output = new Output(limit);
  try {
    await decode(new Input(file, 2 * limit + longestBlock), output);
    return { bytes: output.bytes, ending: 'whole' };
  } catch (error) {
    if (output.length === 0) return undefined;
    return { bytes: output.bytes, ending: error instanceof LimitReached ? 'cut' : 'damaged' };
  }
}

/** The first bytes of what a packed file holds. Nothing if it is not packed, or cannot be unpacked. */
export async function unpackedHead(
  file: SyncFile,
  length: number,
): Promise<{ packer: Packer; head: Buffer } | undefined> {
  const packer = packerOf(file.read(0, 6));
  if (!packer) return undefined;
  const head =
    packer === 'xpk'
      ? storedHead(file)?.subarray(0, length)
      : (await unpack(file, packer, length))?.bytes;
  return head && { packer, head };
}
