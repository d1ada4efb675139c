// Reading and writing files with many requests under way, so that distance costs no speed.
import { errorCode } from '../../base/errors.ts';
import { clamp } from '../../base/geometry.ts';
import type { Attributes, Chunks, FileWriter } from '../file-system.ts';
import type { Connection } from './connection.ts';
import { attributeFields, opening, packet } from './packets.ts';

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

/** `size` says only how far to read ahead, since a server may understate it or give none. */
export async function* download(
  connection: Connection,
  path: string,
  start: number,
  end: number,
  size: number,
): AsyncGenerator<Buffer> {
  const handle = (await connection.ask(packet.open, path, opening.read, 0)).bytes();
  const underWay: { end: number; pieces: Promise<Buffer[]> }[] = [];
  try {
    for (let asked = start, position = start; position < end; ) {
      // The request that finds the end goes along with the others, and so costs no round trip.
      const horizon = Math.min(position > size ? 2 * position : size + 1, position + mostUnderWay);
      while (asked < Math.min(end, horizon)) {
        const length = Math.min(
          connection.limits.read,
          (asked < size ? size : end) - asked,
          end - asked,
        );
        const pieces = quietly(readFully(connection, handle, asked, length));
        asked += length;
        underWay.push({ end: asked, pieces });
      }
      const next = underWay.shift();
      for (const piece of (await next?.pieces) ?? []) {
        position += piece.length;
        yield piece;
      }
      if (position !== next?.end) return;
    }
  } finally {
    const answered = Promise.allSettled(underWay.map(({ pieces }) => pieces));
    void quietly(answered.then(() => connection.request(packet.close, handle)));
  }
}

export class Upload implements FileWriter {
  private readonly connection: Connection;
  private readonly handle: Buffer;

  private constructor(connection: Connection, handle: Buffer) {
    this.connection = connection;
    this.handle = handle;
  }

  /** A new file must not exist yet, and is private until it gets its attributes. */
  static async open(connection: Connection, path: string, isNew: boolean): Promise<Upload> {
    const flags = opening.write | (isNew ? opening.create | opening.exclusive : 0);
    const fields = attributeFields(isNew ? { mode: 0o600 } : {});
    const answer = await connection.ask(packet.open, path, flags, ...fields);
    return new Upload(connection, answer.bytes());
  }

  fill(chunks: Chunks, attributes: Attributes, flushes: boolean): Promise<Attributes> {
    const { connection, handle } = this;
    return this.closeAfter(async () => {
      const underWay = await this.send(chunks, 0);
      // A server takes the requests on one file in order. Not every disk has modes or owners.
      const { user, group, ...others } = attributes;
      for (const own of user === undefined ? [others] : [{ user, group }, others])
        void quietly(this.change(own));
      const flushed = flushes && quietly(flush(connection, handle));
      const status = connection.request(packet.fstat, handle).catch(() => undefined);
      await Promise.all([...underWay, flushed]);
      return (await status)?.attributes() ?? {};
    });
  }

  overwrite(
    read: (start: number, end: number) => Chunks,
    size: number,
    former: number,
  ): Promise<void> {
    return this.closeAfter(async () => {
      const common = Math.min(size, former);
      try {
        // What needs room goes first, so that a full disk leaves the old contents whole.
        await Promise.all(await this.send(read(common, size), common));
      } catch (error) {
        await this.change({ size: former }).catch(() => {});
        throw error;
      }
      await Promise.all(await this.send(read(0, common), 0));
      await this.change({ size });
      await flush(this.connection, this.handle);
    });
  }

  private change(attributes: Attributes): Promise<unknown> {
    return this.connection.request(packet.fsetstat, this.handle, ...attributeFields(attributes));
  }

  /** Gives the writes that are still under way. */
  private async send(chunks: Chunks, start: number): Promise<Promise<unknown>[]> {
    const { connection, handle } = this;
    const { write: length } = connection.limits;
    const underWay: { end: number; done: Promise<unknown> }[] = [];
    const begun = performance.now();
    let sent = 0;
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += length) {
        const piece = chunk.subarray(at, at + length);
        const done = quietly(connection.request(packet.write, handle, BigInt(start + sent), piece));
        sent += piece.length;
        underWay.push({ end: sent, done });
        const taken = (): number => underWay[0]?.end ?? sent;
        while (sent - taken() > windowAfter(taken() - length, performance.now() - begun + 50))
          await underWay.shift()?.done;
      }
    }
    return underWay.map(({ done }) => done);
  }

  private async closeAfter<Result>(work: () => Promise<Result>): Promise<Result> {
    const close = (): Promise<unknown> => this.connection.request(packet.close, this.handle);
    const result = await work().catch((error: unknown) => {
      void quietly(close());
      throw error;
    });
    // A server may report a failed write only now.
    await close();
    return result;
  }
}

async function flush(connection: Connection, handle: Buffer): Promise<void> {
  if (connection.has('fsync')) await connection.extended('fsync', handle);
}

/** OpenSSH opens a folder like a file, which lets a rename in it be flushed. Other servers refuse. */
export async function flushFolder(connection: Connection, path: string): Promise<void> {
  if (!connection.has('fsync')) return;
  try {
    const handle = (await connection.ask(packet.open, path, opening.read, 0)).bytes();
    await flush(connection, handle).finally(() =>
      quietly(connection.request(packet.close, handle)),
    );
  } catch (error) {
    if (errorCode(error) === 'ECONNRESET') throw error;
  }
}
