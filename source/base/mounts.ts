import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { decodeLatin1Bytes } from './bytes.ts';
import { attempt } from './errors.ts';
import { isWithin, type Path, resolvePath, rootPath } from './path.ts';

export interface Mount {
  readonly path: Path;
  readonly type: string;
  /** The device, or whatever else the mount was made from. */
  readonly source: string;
}

const remoteTypes =
  /^(fuse|.*fuse$|nfs4?$|cifs|smb|ncpfs|afs|afpfs|9p|ceph|coda|gfs|glusterfs|lustre|ocfs|davfs|webdav|autofs|virtiofs|vboxsf|drvfs|beegfs|gpfs)/;

const pseudoTypes =
  /^(proc|sysfs|devtmpfs|devpts|devfs|cgroup2?|securityfs|selinuxfs|pstore|bpf|debugfs|tracefs|configfs|efivarfs|mqueue|hugetlbfs|autofs|binfmt_misc|fusectl|rpc_pipefs|nfsd|nsfs|fuse\.(portal|gvfsd-fuse|lxcfs|snapfuse))$/;

/** Where the system mounts what is no disk of the user's. */
const systemFolders =
  /^\/(proc|sys|dev|snap|run(?!\/media)|var\/(lib\/(docker|containers|kubelet)|snap))(\/|$)/;

/** Whether a call on this mount may wait for ever on a server or a program. */
export function isRemote({ type }: Mount): boolean {
  return type !== 'fusectl' && remoteTypes.test(type);
}

export function isPseudo({ type }: Mount): boolean {
  return pseudoTypes.test(type);
}

/** The trash is written and listed on the same mounts, which include `/dev/shm` and those under `/run`. */
export function mayHoldTrash(mount: Mount): boolean {
  return !isPseudo(mount);
}

export function isVolume({ path, type }: Mount): boolean {
  return path === rootPath || !(pseudoTypes.test(type) || systemFolders.test(path));
}

/** Of several mounts on one folder, only the last can be seen. */
function topmost(mounts: readonly Mount[]): Mount[] {
  return [...new Map(mounts.map((mount) => [mount.path, mount])).values()];
}

/** Parses Linux's `/proc/self/mounts`, read as Latin-1. Only a space or a line feed ends a name. */
export function parseMountTable(table: string): Mount[] {
  const decode = (field: string): string =>
    decodeLatin1Bytes(
      field.replace(/\\([0-7]{3})/g, (_, code: string) =>
        String.fromCharCode(Number.parseInt(code, 8)),
      ),
    );
  return topmost(
    Array.from(
      table.matchAll(/(?:^|\n)([^ \n]*) (\/[^ \n]*) ([^ \n]+)/g),
      ([, source = '', path = '', type = '']) => ({
        source: decode(source),
        path: resolvePath(rootPath, decode(path)),
        type,
      }),
    ),
  );
}

/** Parses what `mount` prints on macOS and the BSDs. */
export function parseMountOutput(output: string): Mount[] {
  return topmost(
    Array.from(
      output.matchAll(/^(.*?) on (\/.*) \(([^,()]+)[^()]*\)$/gm),
      ([, source = '', path = '', type = '']) => ({
        source,
        path: resolvePath(rootPath, path),
        type,
      }),
    ),
  );
}

const onLinux = process.platform === 'linux';
const keptFor = onLinux ? 50 : 5000;
let cache = { time: Number.NEGATIVE_INFINITY, table: '', mounts: [] as Mount[] };

/** Reads the kernel's table, which touches none of the mounts. */
export function currentMounts(): readonly Mount[] {
  const time = Date.now();
  if (Math.abs(time - cache.time) < keptFor) return cache.mounts;
  const read = (): string =>
    onLinux ? readFileSync('/proc/self/mounts', 'latin1') : execFileSync('/sbin/mount').toString();
  const table = attempt(read) ?? '';
  const parse = onLinux ? parseMountTable : parseMountOutput;
  cache = { time, table, mounts: table === cache.table ? cache.mounts : parse(table) };
  return cache.mounts;
}

export function mountOf(path: Path, mounts: readonly Mount[]): Mount | undefined {
  return mounts
    .filter((mount) => isWithin(path, mount.path))
    .sort((first, second) => second.path.length - first.path.length)[0];
}

/** The mount points that a walk does not enter: those of the kernel's own making, or `all`. */
export function mountsToPass(all: boolean): Set<Path> {
  return new Set(currentMounts().flatMap((mount) => (all || isPseudo(mount) ? mount.path : [])));
}
