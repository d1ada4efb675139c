import { constants, createGunzip, gunzipSync } from 'node:zlib';
import { attempt } from '../../../base/errors.ts';
import type { Input, Output } from '../streams.ts';

const pieceLength = 64 << 10;
const mostAtOnce = 256 << 10;

/** Nothing if the bytes are damaged, or hold too much. */
function atOnce(bytes: Buffer, whole: boolean): Buffer | undefined {
  const finishFlush = whole ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
  return attempt(() => gunzipSync(bytes, { finishFlush, maxOutputLength: mostAtOnce }));
}

/** Node drops the piece of output in which it meets damage, and that may be all of a small file. */
function beforeDamage(bytes: Buffer): Buffer {
  let best: Buffer = Buffer.alloc(0);
  for (let good = 0, bad = bytes.length + 1; bad - good > 1; ) {
    const middle = (good + bad) >> 1;
    const unpacked = atOnce(bytes.subarray(0, middle), false);
    if (unpacked) [good, best] = [middle, unpacked];
    else bad = middle;
  }
  return best;
}

function inPieces(first: Buffer, input: Input, output: Output): Promise<void> {
  const stream = createGunzip({ chunkSize: pieceLength });
  const guarded = (work: () => void): void => {
    try {
      if (!stream.destroyed) work();
    } catch (error) {
      stream.destroy(error as Error);
    }
  };
  const feed = (): void =>
    guarded(() => (input.atEnd ? stream.end() : stream.write(input.some(pieceLength), feed)));
  return new Promise<void>((resolve, reject) => {
    stream.on('data', (bytes: Buffer) => guarded(() => output.write(bytes)));
    stream.on('end', resolve).on('error', reject).write(first, feed);
  }).finally(() => stream.destroy());
}

export async function decode(input: Input, output: Output): Promise<void> {
  // A stream costs several trips to the thread pool, which is most of the time for a small file.
  const first = input.some(Math.min(pieceLength, output.limit + 512));
  const start = atOnce(first, input.atEnd);
  if (start && (input.atEnd || start.length > output.limit)) return output.write(start);
  try {
    await inPieces(first, input, output);
  } catch (error) {
    if (output.length < Math.min(mostAtOnce, output.limit))
      output.write(beforeDamage(first).subarray(output.length));
    throw error;
  }
}
