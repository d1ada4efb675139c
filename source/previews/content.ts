import type { Path } from '../base/path.ts';
import { packerOf } from '../file-systems/compression/packers.ts';
import { inputLength, type Unpacked, unpack } from '../file-systems/compression/unpack.ts';
import { fileOver, type OpenFile, withFile } from '../file-systems/open-file.ts';
import type { Packing } from './excerpt.ts';

/** Unpacking always starts over, so it goes in few, growing steps. */
const steps = [1 << 20, 4 << 20, 16 << 20];
const mostUnpacked = 64_000_000;
const idleTime = 60_000;

export interface Content extends OpenFile {
  readonly packing?: Packing;
}

export interface Wanted {
  readonly unpack: boolean;
  /** How many unpacked bytes are enough; without it, as many as are allowed. */
  readonly length?: number | undefined;
}

interface Kept {
  readonly stamp: string;
  readonly limit: number;
  readonly unpacked: Unpacked | undefined;
}

let last: Kept | undefined;
let idle: NodeJS.Timeout | undefined;

function keep(kept: Kept | undefined): void {
  last = kept;
  clearTimeout(idle);
  if (kept) idle = setTimeout(() => keep(undefined), idleTime).unref();
}

async function contentOf(file: OpenFile, length = mostUnpacked): Promise<Content> {
  const packer = packerOf(await file.read(0, 6));
  if (!packer || packer === 'xpk') return file;
  const stamp = file.version;
  const limit = steps.find((step) => step >= length) ?? mostUnpacked;
  const enough = last?.stamp === stamp && (last.limit >= limit || last.unpacked?.ending !== 'cut');
  if (!enough) keep(undefined);
  const kept = last ?? {
    stamp,
    limit,
    unpacked: await unpack(await file.load(inputLength(packer, limit)), packer, limit),
  };
  keep(kept);
  if (!kept.unpacked) return file;
  const { bytes, ending } = kept.unpacked;
  const goesOn = ending === 'cut' && kept.limit < mostUnpacked;
  const read = (position: number, count: number): Buffer =>
    bytes.subarray(position, position + count);
  return {
    ...fileOver({ size: bytes.length, read }, stamp),
    packing: { packer, ending: goesOn ? 'more' : ending },
  };
}

/** Lends what a packed file holds, or else the file as it is. */
export function withContent<Result>(
  path: Path,
  wanted: Wanted,
  use: (content: Content) => Promise<Result>,
): Promise<Result> {
  return withFile(path, async (file) =>
    use(wanted.unpack ? await contentOf(file, wanted.length) : file),
  );
}
