// Paths that lead into an archive or onto a server. They hold a zero byte, which no real name can,
// so that the system would refuse one that reached it by mistake:
//   /home/ana/x.zip\0/member        /\0ana@host:22/etc/hosts        /\0rclone::remote/path
// SFTP has no scheme in its paths, since stored bookmarks and journals hold them that way.
import type { Path } from './path-type.ts';

const serverStart = '/\0';
const usualScheme = 'sftp';

export function isVirtual(path: string): boolean {
  return path.includes('\0');
}

/** Also for a member of an archive there. */
export function isOnServer(path: string): boolean {
  return path.startsWith(serverStart);
}

export function archiveRoot(file: Path): Path {
  return `${file}\0` as Path;
}

/** The innermost archive that a path leads into, and the path within that. */
export function asMember(path: Path): { file: Path; inner: string } | undefined {
  const end = path.lastIndexOf('\0');
  return end > 1 ? { file: path.slice(0, end) as Path, inner: path.slice(end + 2) } : undefined;
}

/** The file of the outermost archive, or else the path itself. */
export function outsideArchives(path: Path): Path {
  const end = path.indexOf('\0', 2);
  return (end < 0 ? path : path.slice(0, end)) as Path;
}

export function serverRoot(server: string, scheme = usualScheme): Path {
  return (serverStart + (scheme === usualScheme ? '' : `${scheme}::`) + server) as Path;
}

/** For SFTP, `server` is `[user@]host[:port]`, and a path that begins with `/~` starts from the home folder. */
export interface ServerPath {
  readonly scheme: string;
  readonly server: string;
  readonly inner: string;
}

export function asServerPath(path: string): ServerPath | undefined {
  if (!isOnServer(path)) return undefined;
  const [, scheme = usualScheme, server = '', inner] =
    /^..(?:([a-z]+)::)?([^/]*)(.*)$/s.exec(path) ?? [];
  return { scheme, server, inner: inner || '/' };
}

export function isUrl(text: string): boolean {
  return /^(?!file:)[a-z]+:\/\//i.test(text);
}

export function partsOfUrl(url: string): ServerPath {
  const [, written = '', server = '', inner] = /^(\w+):\/\/([^/]*)(.*)$/s.exec(url) ?? [];
  const scheme = written.toLowerCase();
  const decode = (run: string): string => Buffer.from(run.replaceAll('%', ''), 'hex').toString();
  const start = scheme === usualScheme ? '/~' : '/';
  return { scheme, server, inner: inner?.replace(/(%(?!00)[\da-f]{2})+/gi, decode) || start };
}

/** As a person would type it, and as other programs are given it. */
export function plainPath(path: string): string {
  if (!isVirtual(path)) return path;
  const { scheme, server, inner } = asServerPath(path) ?? {};
  if (inner === undefined) return path.replaceAll('\0', '');
  return `${scheme}://${server}${inner.replaceAll('\0', '').replace(/%(?=[\da-f]{2})/gi, '%25')}`;
}
