// Reading and writing files with many requests under way, so that distance costs no speed.
import { clamp } from '../../base/geometry.ts';
import type { Chunks } from '../tree.ts';
import type { Connection } from './connection.ts';
import { type Attributes, attributeFields, opening, packet } from './packets.ts';

/** Twice the window of an ssh channel, which is thus always kept full. */
const mostUnderWay = 4 << 20;

const leastUnderWay = 512 << 10;

/** Half a second's worth, so that on a slow link progress is true and a cancel is heard soon. */
function windowAfter(sent: number, milliseconds: number): number {
  return clamp((500 * sent) / milliseconds, leastUnderWay, mostUnderWay);
}

function quietly<Result>(work: Promise<Result>): Promise<Result> {
  work.catch(() => {});
  return work;
}

/** A server may give less than was asked for anywhere in a file; only an empty answer is its end. */
async function readFully(
  connection: Connection,
  handle: Buffer,
  start: number,
  length: number,
): Promise<Buffer[]> {
  const pieces: Buffer[] = [];
  for (let done = 0; done < length; ) {
    const answer = await connection.request(
      packet.read,
      handle,
      BigInt(start + done),
      length - done,
    );
    const piece = answer?.bytes().subarray(0, length - done);
    if (!piece?.length) break;
    pieces.push(piece);
    done += piece.length;
  }
  return pieces;
}

export async function* download(
  connection: Connection,
  path: string,
  start: number,
  end: number,
): AsyncGenerator<Buffer> {
  const handle = (await connection.ask(packet.open, path, opening.read, 0)).bytes();
  const { read: length } = connection.limits;
  const underWay: Promise<Buffer[]>[] = [];
  try {
    for (let asked = start, position = start; position < end; ) {
      for (; asked < end && asked - position < mostUnderWay; asked += length)
        underWay.push(quietly(readFully(connection, handle, asked, Math.min(length, end - asked))));
      const wanted = Math.min(position + length, end);
      for (const piece of (await underWay.shift()) ?? []) {
        position += piece.length;
        yield piece;
      }
      if (position < wanted) return;
    }
  } finally {
    void quietly(Promise.allSettled(underWay).then(() => connection.request(packet.close, handle)));
  }
}

/** Makes a new file. With `flushes` it is on the server's disk afterwards, if the server can say so. */
export async function upload(
  connection: Connection,
  path: string,
  chunks: Chunks,
  attributes: Attributes,
  flushes: boolean,
): Promise<void> {
  const flags = opening.write | opening.create | opening.exclusive;
  const handle = (
    await connection.ask(packet.open, path, flags, ...attributeFields({ mode: 0o600 }))
  ).bytes();
  const { write: length } = connection.limits;
  const underWay: { end: number; done: Promise<unknown> }[] = [];
  const begun = performance.now();
  let position = 0;
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += length) {
        const piece = chunk.subarray(at, at + length);
        const done = quietly(connection.request(packet.write, handle, BigInt(position), piece));
        position += piece.length;
        underWay.push({ end: position, done });
        const taken = (): number => underWay[0]?.end ?? position;
        while (position - taken() > windowAfter(taken() - length, performance.now() - begun + 50))
          await underWay.shift()?.done;
      }
    }
    // A server takes the requests on one file in order. Not every disk has modes or owners.
    const { user, group, ...others } = attributes;
    for (const own of user === undefined ? [others] : [{ user, group }, others])
      void quietly(connection.request(packet.fsetstat, handle, ...attributeFields(own)));
    const flushed =
      flushes && connection.has('fsync') && quietly(connection.extended('fsync', handle));
    await Promise.all([...underWay.map(({ done }) => done), flushed]);
  } catch (error) {
    void quietly(connection.request(packet.close, handle));
    throw error;
  }
  // A server may report a failed write only now.
  await connection.request(packet.close, handle);
}
