// Copies the bytes of one open file to another.
import { ftruncateSync, readSync, writeSync } from 'node:fs';
import { attempt, errorCode } from '../../base/errors.ts';
import { system } from '../../file-systems/local/system.ts';
import type { Status } from './entries.ts';

const blockSize = 4096;
const zeros = Buffer.alloc(blockSize);
const buffer = Buffer.allocUnsafe(1 << 20);
const largestStride = 64 << 20;
/** Milliseconds that one call to the kernel should take, so that a cancel is soon heard. */
const strideTime = 40;

export interface FilePair {
  readonly input: number;
  readonly output: number;
  readonly status: Status;
}

function write(output: number, from: number, to: number, position: number): void {
  for (let at = from; at < to; ) at += writeSync(output, buffer, at, to - at, position + at);
}

/** Leaves a hole for each block of zeros. */
function writeSparsely(output: number, length: number, position: number): void {
  let start = 0;
  for (let at = 0; at < length; at += blockSize) {
    const end = Math.min(length, at + blockSize);
    if (buffer.compare(zeros, 0, end - at, at, end) !== 0) continue;
    write(output, start, at, position);
    start = end;
  }
  write(output, start, length, position);
}

function nextData({ input, status }: FilePair, position: number): number {
  try {
    return system()?.nextData(input, position) ?? position;
  } catch (error) {
    return errorCode(error) === 'ENXIO' ? Math.max(position, Number(status.size)) : position;
  }
}

function* throughBuffer(pair: FilePair, start: number, sparse: boolean): Generator<number> {
  const { input, output, status } = pair;
  let position = start;
  for (let ended = false; !ended; ) {
    if (sparse) position = nextData(pair, position);
    const length = readSync(input, buffer, 0, buffer.length, position);
    if (sparse) writeSparsely(output, length, position);
    else write(output, 0, length, position);
    position += length;
    ended = length === 0 || (length < buffer.length && position === Number(status.size));
    if (ended && sparse) ftruncateSync(output, position);
    yield position;
  }
}

/** Stops at any failure: if it is a real one, the way through the buffer meets it too. */
function* withinKernel({ input, output }: FilePair): Generator<number, number> {
  let position = 0;
  for (let stride = buffer.length; ; ) {
    const start = performance.now();
    const length = attempt(() => system()?.copyRange(input, output, position, stride));
    if (!length) return position;
    position += length;
    const quick = performance.now() - start < strideTime;
    stride = quick ? Math.min(largestStride, stride * 2) : Math.max(buffer.length, stride / 2);
    yield position;
  }
}

/** Shares the source's blocks, where the file system can. */
export function cloned({ input, output }: FilePair): boolean {
  return attempt(() => system()?.clone(input, output)) !== undefined;
}

/** Copies a stretch at each step, and yields how far it has come. */
export function* copyContents(pair: FilePair): Generator<number> {
  const size = Number(pair.status.size);
  const sparse = size > blockSize && Number(pair.status.blocks) * 512 < size;
  const start = size > buffer.length && !sparse ? yield* withinKernel(pair) : 0;
  yield* throughBuffer(pair, start, sparse);
}
