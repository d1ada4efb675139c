// A remote of the user's own rclone, which serves it as SFTP over a pipe.
import { execFile, spawn } from 'node:child_process';
import { errorCode, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { asServerPath, serverRoot } from '../../base/virtual-path.ts';
import { virtualOptions } from '../../workers/virtual-options.ts';
import type { Capabilities } from '../file-system.ts';
import { Connection } from '../sftp/connection.ts';
import { Server } from '../sftp/server.ts';

/** rclone must never ask on the terminal, which the screen has. */
const quiet = ['--ask-password=false', '--log-format=', '--log-level=ERROR'];

export function askRclone(...words: string[]): Promise<string> {
  const options = { cwd: '/', timeout: virtualOptions().server_timeout * 1000 };
  return new Promise((resolve, reject) =>
    execFile('rclone', [...quiet, ...words], options, (error, output, complaint) => {
      if (!error) return resolve(output);
      const text =
        errorCode(error) === 'ENOENT'
          ? message(
              'This needs the program rclone. Install it, and set up remotes with "rclone config"',
            )
          : complaint.trim().split('\n').at(-1) || message('There was no answer in time');
      reject(new Refusal(text, 'ECONNRESET'));
    }),
  );
}

async function ignoresCase(name: string): Promise<boolean> {
  // Anything else would be read by rclone as options, or as a remote that is made up on the spot.
  if (!/^[\p{L}\p{N}_.][\p{L}\p{N}_.+@ -]*$/u.test(name))
    throw new Refusal(message('A remote is written rclone://remote/path'));
  return /"CaseInsensitive": true/.test(await askRclone('backend', 'features', `${name}:`));
}

async function serve(name: string, isCaseBlind: boolean): Promise<Connection> {
  // Without a cache of contents, closing a file returns only when the remote has all of it.
  const caching = [
    '--vfs-cache-mode=off',
    '--dir-cache-time=3s',
    `--vfs-case-insensitive=${isCaseBlind}`,
  ];
  const child = spawn('rclone', [...quiet, 'serve', 'sftp', '--stdio', ...caching, `${name}:`], {
    cwd: '/',
  });
  const connection = new Connection(child, () => {});
  await connection.greet(virtualOptions().server_timeout, false);
  return connection;
}

export class Remote extends Server {
  constructor(name: string, capabilities: Capabilities) {
    let isCaseBlind: boolean | undefined;
    super(serverRoot(name, 'rclone'), capabilities, async () => {
      isCaseBlind ??= await ignoresCase(name);
      return serve(name, isCaseBlind);
    });
  }

  /** rclone answers from its cache of folders, which only a new process is without. */
  async refresh(): Promise<void> {
    this.disconnect(false);
    await this.session();
  }

  override async realPath(path: Path): Promise<Path> {
    return path;
  }

  /** A remote has no home folder, so "~" is a name like any other. */
  protected override wirePath(path: Path): string {
    return asServerPath(path)?.inner ?? '/';
  }
}
