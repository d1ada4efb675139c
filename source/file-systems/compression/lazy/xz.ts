import xz from 'xz-decompress';
import type { Input, Output } from '../streams.ts';

const pieceLength = 64 << 10;

function piecesOf(input: Input): ReadableStream<Uint8Array> {
  let ended = false;
  const next = (): Uint8Array => {
    // An empty piece tells the library that no stream follows. Asking beyond it is an error.
    if (!input.atEnd || ended) return input.some(pieceLength);
    ended = true;
    return new Uint8Array();
  };
  return new ReadableStream(
    { pull: (controller) => controller.enqueue(next()) },
    { highWaterMark: 0 },
  );
}

export async function decode(input: Input, output: Output): Promise<void> {
  const reader = new xz.XzReadableStream(piecesOf(input)).getReader();
  try {
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      output.write(part.value);
    }
  } finally {
    // Until it is cancelled, a stream keeps its dictionary and holds up every other.
    await reader.cancel().catch(() => {});
  }
}
