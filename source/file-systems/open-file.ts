import { closeSync, constants, fstatSync, openSync, statSync } from 'node:fs';
import { Refusal } from '../base/errors.ts';
import { readAt } from '../base/fs.ts';
import { message } from '../base/messages.ts';
import { native, type Path } from '../base/path.ts';
import { describeKind } from '../places/kind-names.ts';
import { kindOf } from './local/describe.ts';

export interface OpenFile {
  readonly size: number;
  /** Shorter than asked at the end of the file. */
  read(position: number, length: number, into?: Buffer): Buffer;
}

/** These look like plain files, but reading them takes the messages from their real reader. */
const consumedByReading = /^\/proc\/kmsg$|^\/sys\/.*\/trace_pipe(_raw)?$/;
const longestGenerated = 1 << 20;

let watcher: ((position: number, length: number) => void) | undefined;

/** Is told before each read, and may throw. Returns a function that ends that. */
export function watchReads(listener: NonNullable<typeof watcher>): () => void {
  watcher = listener;
  return () => {
    watcher = undefined;
  };
}

/** Lends a regular file for reading. Anything else is refused unopened, since opening may act. */
export async function withFile<Result>(
  path: Path,
  use: (file: OpenFile) => Result | Promise<Result>,
): Promise<Result> {
  const kind = kindOf(statSync(native(path)));
  if (kind !== 'file')
    throw new Refusal(describeKind(kind), kind === 'folder' ? 'EISDIR' : 'ESPECIAL');
  if (consumedByReading.test(path)) throw new Refusal(message('A stream of kernel messages'));
  const descriptor = openSync(
    native(path),
    constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY,
  );
  try {
    const { size } = fstatSync(descriptor);
    const read = (position: number, length: number, into = Buffer.allocUnsafe(length)): Buffer => {
      watcher?.(position, Math.min(length, into.length));
      return readAt(descriptor, position, into.subarray(0, length));
    };
    // Files that the kernel makes up as they are read claim a size of nothing, or of one page.
    const generated = /^\/(proc|sys)\//.test(path) && size <= 4096;
    return await use({ size: generated ? read(0, longestGenerated).length : size, read });
  } finally {
    closeSync(descriptor);
  }
}
