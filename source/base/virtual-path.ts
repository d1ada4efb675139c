// Paths that lead into an archive or onto a server. They hold a zero byte, which no real name can,
// so that the system would refuse one that reached it by mistake:
//   /home/ana/x.zip\0/member        /\0ana@host:22/etc/hosts
import type { Path } from './path-type.ts';

const serverStart = '/\0';
const scheme = 'sftp://';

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

export function serverRoot(server: string): Path {
  return (serverStart + server) as Path;
}

/** `server` is `[user@]host[:port]`. A path there that begins with `/~` starts from the home folder. */
export function asServerPath(path: Path): { server: string; inner: string } | undefined {
  const [, server, inner] = /^\/\0([^/]*)(.*)$/s.exec(path) ?? [];
  return server === undefined ? undefined : { server, inner: inner || '/' };
}

export function isUrl(text: string): boolean {
  return text.slice(0, scheme.length).toLowerCase() === scheme;
}

export function partsOfUrl(url: string): { server: string; inner: string } {
  const [, server = '', inner] = /^([^/]*)(.*)$/s.exec(url.slice(scheme.length)) ?? [];
  const decode = (run: string): string => Buffer.from(run.replaceAll('%', ''), 'hex').toString();
  return { server, inner: inner?.replace(/(%(?!00)[\da-f]{2})+/gi, decode) || '/~' };
}

/** As a person would type it, and as other programs are given it. */
export function plainPath(path: string): string {
  if (!isVirtual(path)) return path;
  const plain = path.replaceAll('\0', '');
  if (!isOnServer(path)) return plain;
  const rest = plain.slice(1).replace(/%(?=[\da-f]{2})/gi, '%25');
  return scheme + (rest.includes('/') ? rest : `${rest}/`);
}
