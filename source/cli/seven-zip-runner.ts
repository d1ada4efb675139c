// Runs 7-Zip, as WebAssembly, on the file that is open as descriptor 3. It sees no other file, and
// writes only to standard output. Its words come on standard input, where no other user sees a password.
import { fstatSync, readFileSync, readSync, writeSync } from 'node:fs';
import type start from '7z-wasm';
import { errorCode } from '../base/errors.ts';
import { shippedPath } from '../base/folders.ts';

interface Stream {
  stream_ops: object;
}

/** What Emscripten's file system has but does not declare. */
interface Insides {
  lookupPath(path: string, options: object): { node: Stream & { usedBytes: number } };
  getStream(descriptor: number): Stream;
}

const archive = 3;
const { words, names } = JSON.parse(readFileSync(0, 'utf8')) as {
  words: string[];
  names?: string[];
};

function writeAll(descriptor: number, bytes: Int8Array, offset: number, length: number): number {
  for (let done = 0; done < length; ) {
    try {
      done += writeSync(descriptor, bytes, offset + done, length - done);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') process.exit(1);
    }
  }
  return length;
}

// It stays a file of its own, as its licence asks.
const sevenZip: typeof start = require(shippedPath('dist/7-zip/7zz.umd.js'));

void sevenZip({ stdin: () => null as never }).then(({ FS, callMain }) => {
  const insides = FS as unknown as Insides;
  FS.writeFile('/archive', '');
  FS.writeFile('/names', names?.join('\n') ?? '');
  const { node } = insides.lookupPath('/archive', {});
  node.usedBytes = fstatSync(archive).size;
  node.stream_ops = {
    ...node.stream_ops,
    read: (_: Stream, bytes: Int8Array, offset: number, length: number, position: number) =>
      readSync(archive, bytes, offset, length, position),
  };
  // Emscripten would write a byte at a time.
  for (const descriptor of [1, 2]) {
    const stream = insides.getStream(descriptor);
    stream.stream_ops = {
      ...stream.stream_ops,
      write: (_: Stream, bytes: Int8Array, offset: number, length: number) =>
        writeAll(descriptor, bytes, offset, length),
    };
  }
  process.exit(Number(callMain([...words, '-bsp0', '/archive', ...(names ? ['@/names'] : [])])));
});
