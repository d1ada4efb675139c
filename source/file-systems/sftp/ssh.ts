// Starts the user's ssh. None of the options given here touches host keys or logins.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { attempt, Refusal } from '../../base/errors.ts';
import { runtimeFolder, shippedPath } from '../../base/folders.ts';
import { withLock } from '../../base/lock.ts';
import { message } from '../../base/messages.ts';
import { childPath, type Path } from '../../base/path.ts';
import { requirePrivate } from '../../base/private-folder.ts';
import { virtualOptions } from '../../workers/virtual-options.ts';
import { Connection } from './connection.ts';

/** What `sftp` itself switches off, since a subsystem has no use for it. */
const plainSession = [
  '-T',
  '-a',
  '-x',
  '-oClearAllForwardings=yes',
  '-oPermitLocalCommand=no',
  '-oRemoteCommand=none',
];
/** ssh adds 17 characters while it makes the socket. */
const longestControlPath = 86;
const checkTimeoutMs = 3000;
/** With `ControlMaster yes`, ssh passes over a master and logs in anew, even for `-O`. */
const neverMaster = '-oControlMaster=no';

function destinationOf(server: string): string[] {
  const [, user, bracketed, plain, port] =
    /^(?:([^\s:'"`$;&|<>(){}-][^\s:'"`$;&|<>(){}]*)@)?(?:\[([\w:.%]+)\]|(\w[\w.-]*))(?::(\d{1,5}))?$/.exec(
      server,
    ) ?? [];
  const host = bracketed ?? plain;
  if (host) return [...(user ? ['-l', user] : []), ...(port ? ['-p', port] : []), '--', host];
  throw new Refusal(
    /:.*@/.test(server)
      ? message('Leave the password out of the address; ssh will ask for it')
      : message('A server is written sftp://[user@]host[:port]/path'),
  );
}

function startSsh(words: readonly string[]): ChildProcessWithoutNullStreams {
  const { ssh, asksOnScreen } = virtualOptions();
  const asking = asksOnScreen && {
    SSH_ASKPASS: shippedPath('dist/askpass'),
    SSH_ASKPASS_REQUIRE: 'force',
    // Before OpenSSH 8.4, a display had to be named for it to ask a program.
    DISPLAY: process.env.DISPLAY ?? ':0',
    TOPAZ_NODE: process.execPath,
  };
  return spawn('/bin/sh', ['-c', `exec ${ssh} "$@"`, 'ssh', ...words], {
    cwd: '/',
    detached: asksOnScreen,
    env: { ...process.env, ...asking },
  });
}

/** Where the threads and jobs of Topaz share one login, so that a password is asked for once. */
function controlPathFor(server: string): Path | undefined {
  const folder = childPath(runtimeFolder(), 'ssh');
  const name = createHash('sha256').update(`${virtualOptions().ssh}\n${server}`).digest('hex');
  const path = childPath(folder, name.slice(0, 16));
  if (Buffer.byteLength(path) > longestControlPath || /[%\s"'\\$]/.test(path)) return undefined;
  return attempt(() => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    requirePrivate(runtimeFolder());
    requirePrivate(folder, 0o077);
    return path;
  });
}

/** Whether a master of the user's own listens. One that has been suspended never answers. */
async function hasMaster(destination: readonly string[]): Promise<boolean> {
  const check = startSsh([neverMaster, '-O', 'check', ...destination]);
  const [status] = await once(check, 'exit', { signal: AbortSignal.timeout(checkTimeoutMs) }).catch(
    () => [check.kill()],
  );
  return status === 0;
}

/**
 * Topaz joins the user's master but never becomes it, since their logins would end with Topaz.
 * Unlike `-oControlPath`, `-S` also overrides an option in the `ssh` setting.
 */
function sharingOptions(joinsMaster: boolean, control: Path | undefined): string[] {
  if (joinsMaster) return [neverMaster];
  return control ? ['-oControlMaster=auto', '-oControlPersist=20', '-S', control] : ['-S', 'none'];
}

export async function connect(server: string): Promise<Connection> {
  const destination = destinationOf(server);
  const { server_timeout: timeoutSeconds } = virtualOptions();
  const asked = startSsh([neverMaster, '-G', ...destination]).on('error', () => {});
  asked.stdin.end();
  const configured = await text(asked.stdout);
  // Only the `ssh` setting can insist on being a master, since its options come before ours.
  const mayShare = !/^controlmaster (true|yes|ask)$/m.test(configured);
  const joinsMaster =
    mayShare && /^controlpath (?!none$)/m.test(configured) && (await hasMaster(destination));
  const control = mayShare && !joinsMaster ? controlPathFor(server) : undefined;
  const options = [
    // What the user's own configuration says is left to it.
    ...(/^connecttimeout none$/m.test(configured) ? [`-oConnectTimeout=${timeoutSeconds}`] : []),
    ...sharingOptions(joinsMaster, control),
  ];
  const abandonLogin = (): unknown =>
    control && startSsh([...options, '-O', 'stop', ...destination]).on('error', () => {});
  const isLoggedIn = (): boolean => (control ? existsSync(control) : joinsMaster);
  const open = async (): Promise<Connection> => {
    const asks = !isLoggedIn();
    const child = startSsh([...plainSession, ...options, '-s', ...destination, 'sftp']);
    const connection = new Connection(child, abandonLogin);
    await connection.greet(timeoutSeconds, asks);
    return connection;
  };
  return control && !isLoggedIn() ? withLock(control, open) : open();
}
