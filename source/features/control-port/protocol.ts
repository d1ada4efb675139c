// One JSON object a line, both ways. docs/port.md describes it.
import type { Socket } from 'node:net';
import { decodeBytes } from '../../base/bytes.ts';

export const longestMessage = 1 << 20;

export interface Request {
  /** A command's name, or without `arguments` a whole command line. */
  readonly command: string;
  readonly arguments?: readonly string[] | undefined;
  /** What the sender's relative paths start from. */
  readonly folder?: string | undefined;
}

export type Reply =
  | { readonly ok: false; readonly error: string }
  | {
      readonly ok: true;
      /** What the status line says of it. */
      readonly message?: string | undefined;
      /** A window has opened, and waits for the user. */
      readonly asking?: true | undefined;
      readonly state?: object;
      /** What the user has typed for ssh. */
      readonly answer?: string;
    };

/** Gives each line, and `undefined` as soon as one is longer than the limit; the rest of that is dropped. */
export async function* linesOf(socket: Socket, limit: number): AsyncGenerator<string | undefined> {
  let pieces: Buffer[] = [];
  let length = 0;
  for await (const chunk of socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    for (let start = 0; start < chunk.length; ) {
      const found = chunk.indexOf(10, start);
      const end = found < 0 ? chunk.length : found;
      const fitted = length <= limit;
      length += end - start;
      if (length <= limit) pieces.push(chunk.subarray(start, end));
      else if (fitted) yield undefined;
      if (found < 0) break;
      if (length <= limit) yield decodeBytes(Buffer.concat(pieces));
      [pieces, length, start] = [[], 0, end + 1];
    }
  }
  if (length > 0 && length <= limit) yield decodeBytes(Buffer.concat(pieces));
}
