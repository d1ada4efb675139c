import { chmodSync, mkdirSync, unlinkSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import * as schema from 'valibot';
import { attempt, causeOf, errorCode, failureAt, Refusal } from '../../base/errors.ts';
import { runtimeFolder } from '../../base/folders.ts';
import { withLock } from '../../base/lock.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { requirePrivate } from '../../base/private-folder.ts';
import { linesOf, longestMessage, type Reply, type Request } from './protocol.ts';
import {
  checkPortFolder,
  isAlive,
  portFolder,
  portNames,
  socketPath,
  usualName,
} from './sockets.ts';

export interface Caller {
  /** Sends a line of its own, beside the replies. */
  send(event: object): void;
  onLeave(act: () => void): void;
}

export type Handler = (request: Request, caller: Caller) => Promise<Reply>;

/** A subscriber that does not read is cut off, rather than fill the memory. */
const mostUnsent = 8 << 20;

function requestIn(line: string | undefined): Request {
  if (line === undefined) throw new Refusal(message('Longer than the limit of 1 MiB'));
  if (!/^\s*[{[]/.test(line)) return { command: line };
  const word = schema.pipe(schema.string(), schema.excludes('\0'));
  const shape = schema.object({
    command: word,
    arguments: schema.optional(schema.array(word)),
    folder: schema.optional(schema.pipe(word, schema.startsWith('/'))),
  });
  const data: unknown = attempt(() => JSON.parse(line));
  if (data === undefined) throw new Refusal(message('The message is not valid JSON'));
  if (schema.is(shape, data)) return data;
  throw new Refusal(
    message('A message needs "command"; "arguments" is a list of texts, and "folder" a full path'),
  );
}

async function serve(socket: Socket, handler: Promise<Handler>): Promise<void> {
  let following = false;
  const caller: Caller = {
    send(event) {
      if (socket.writableLength > mostUnsent) socket.destroy();
      if (socket.writable) socket.write(`${JSON.stringify(event)}\n`);
    },
    onLeave(act) {
      following = true;
      socket.once('close', act);
    },
  };
  socket.on('error', () => socket.destroy());
  for await (const line of linesOf(socket, longestMessage)) {
    if (line?.trim() === '') continue;
    try {
      caller.send(await (await handler)(requestIn(line), caller));
    } catch (error) {
      caller.send({ ok: false, error: causeOf(error) });
    }
  }
  if (!following) socket.end();
}

/** The socket of this instance. Requests wait until there is a handler. */
export class Port {
  name = '';
  handle: (handler: Handler) => void = () => {};
  private readonly handler = new Promise<Handler>((resolve) => {
    this.handle = resolve;
  });

  /** Takes this name, or else the first of TOPAZ, TOPAZ.1, … that is free. */
  async open(wanted: string | undefined): Promise<void> {
    try {
      mkdirSync(runtimeFolder(), { recursive: true, mode: 0o700 });
      requirePrivate(runtimeFolder());
      mkdirSync(portFolder(), { recursive: true, mode: 0o700 });
      checkPortFolder();
      const path = await this.claim(wanted);
      chmodSync(path, 0o600);
      process.on('exit', () => attempt(() => unlinkSync(path)));
      Object.assign(process.env, { TOPAZ_PORT: this.name, TOPAZ_SOCKET: path });
    } catch (error) {
      // Children would otherwise command the Topaz that this one was started from.
      delete process.env.TOPAZ_PORT;
      delete process.env.TOPAZ_SOCKET;
      throw failureAt(message('No control port'), error);
    }
  }

  private async claim(wanted: string | undefined): Promise<Path> {
    if (portNames().length > 0) await this.clearStale();
    for (let number = 0; ; number++) {
      this.name = wanted ?? (number > 0 ? `${usualName}.${number}` : usualName);
      const path = socketPath(this.name);
      if (await this.listen(path)) return path;
      if (wanted) throw new Refusal(message('The name {name} is taken', { name: wanted }));
    }
  }

  /** Under the lock each is tried again, since another instance may have cleared and taken it. */
  private async clearStale(): Promise<void> {
    const clear = async (name: string): Promise<void> => {
      const path = attempt(() => socketPath(name));
      if (!path || (await isAlive(path))) return;
      await withLock(path, async () => (await isAlive(path)) || attempt(() => unlinkSync(path)));
    };
    await Promise.all(portNames().map(clear));
  }

  private listen(path: Path): Promise<boolean> {
    return new Promise((resolve, reject) => {
      createServer({ allowHalfOpen: true }, (socket) => {
        serve(socket, this.handler).catch(() => socket.destroy());
      })
        .on('error', (error) =>
          errorCode(error) === 'EADDRINUSE' ? resolve(false) : reject(error),
        )
        .listen(path, () => resolve(true));
    });
  }
}
