// Where the ports are, and which of them answer.
import { readdirSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { attempt, errorCode, Refusal } from '../../base/errors.ts';
import { runtimeFolder } from '../../base/folders.ts';
import { message } from '../../base/messages.ts';
import { childPath, type Path } from '../../base/path.ts';
import { requirePrivate } from '../../base/private-folder.ts';

export const usualName = 'TOPAZ';
/** Node cuts a longer path off without a word. */
const longestPath = process.platform === 'linux' ? 107 : 103;

export function portFolder(): Path {
  return childPath(runtimeFolder(), 'ports');
}

export function checkPortName(name: string): void {
  if (/^\w[\w.-]{0,39}$/.test(name) && !name.endsWith('.lock')) return;
  throw new Refusal(
    message('"{name}" is no name for a port; use up to 40 letters, digits, dots and dashes', {
      name,
    }),
  );
}

export function socketPath(name: string): Path {
  checkPortName(name);
  const path = childPath(portFolder(), name);
  if (Buffer.byteLength(path) <= longestPath) return path;
  throw new Refusal(message('{path} is too long a path for a socket', { path }));
}

/** Whoever can write there could pose as Topaz, and whoever can enter could command it. */
export function checkPortFolder(): void {
  requirePrivate(runtimeFolder());
  requirePrivate(portFolder(), 0o077);
}

export function portNames(): string[] {
  const entries = attempt(() => readdirSync(portFolder(), { withFileTypes: true })) ?? [];
  return entries.flatMap((entry) => (entry.isSocket() ? entry.name : []));
}

/** Nothing if nobody listens there. */
export function connectTo(path: Path): Promise<Socket | undefined> {
  return new Promise((resolve, reject) => {
    const socket = connect({ path, allowHalfOpen: true }, () => resolve(socket));
    socket.on('error', (error) =>
      /^(ENOENT|ECONNREFUSED)$/.test(errorCode(error) ?? '') ? resolve(undefined) : reject(error),
    );
  });
}

/** One that is too busy to take a connection is alive all the same. */
export async function isAlive(path: Path): Promise<boolean> {
  const socket = await connectTo(path).catch(() => null);
  socket?.destroy();
  return socket !== undefined;
}
