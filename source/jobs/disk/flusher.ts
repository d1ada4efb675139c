import { closeSync, fsyncSync, openSync } from 'node:fs';
import { attempt, errorCode } from '../../base/errors.ts';
import { currentMounts, isRemote, mountOf } from '../../base/mounts.ts';
import { native, type Path } from '../../base/path.ts';
import { system } from '../../file-systems/local/system.ts';

/** Flushing a whole file system also waits for other programs' data, so a few files go singly. */
const mostSingly = 16;

function flush(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!/^(EINVAL|ENOTSUP|ENOSYS)$/.test(errorCode(error) ?? '')) throw error;
  }
}

/** A folder that may be written but not read cannot be opened, and so not be flushed. */
function openFolder(path: Path): number | undefined {
  return attempt(() => openSync(native(path), 'r'));
}

export function flushFolder(path: Path): void {
  const descriptor = openFolder(path);
  if (descriptor === undefined) return;
  try {
    flush(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Gets what is written on one file system onto its disk. */
export class Flusher {
  /** Opened before any write, since the kernel reports only the errors that came after that. */
  private readonly anchor: number | undefined;
  private readonly folders = new Set<Path>();
  private count = 0;

  constructor(folder: Path) {
    const mount = mountOf(folder, currentMounts());
    // A server or a FUSE program hears only of flushes of single files.
    this.anchor = system() && mount && !isRemote(mount) ? openFolder(folder) : undefined;
  }

  private get singly(): boolean {
    return this.anchor === undefined || this.count <= mostSingly;
  }

  /** Keeps the disk at work during a long copy, so that little is left to wait for at the end. */
  begin(file: number, start: number, length: number): void {
    attempt(() => system()?.beginFlush(file, start, length));
  }

  noteFile(file: number): void {
    this.count++;
    if (this.singly) flush(file);
  }

  /** For a folder that is about to be renamed. */
  noteFilledFolder(path: Path): void {
    this.count++;
    if (this.singly) flushFolder(path);
  }

  noteNewEntryIn(folder: Path): void {
    this.folders.add(folder);
  }

  /** When this returns, everything noted is on the disk. */
  flush(): void {
    if (this.singly) for (const folder of this.folders) flushFolder(folder);
    else system()?.flushFileSystem(this.anchor ?? -1);
    this.folders.clear();
    this.count = 0;
  }

  close(): void {
    if (this.anchor !== undefined) closeSync(this.anchor);
  }
}
