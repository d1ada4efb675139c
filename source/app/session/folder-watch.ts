import { watch } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { native, type Path } from '../../base/path.ts';
import type { Contents } from '../../places/place.ts';
import type { Poller } from './poller.ts';

export interface FolderWatch {
  readonly path: Path;
  /** Nothing for a folder that could not be read. */
  readonly disk: Contents['disk'];
  /** Whether to hear of changes at once, rather than on the next beat. */
  readonly closely: boolean;
  /** `entries` says that some may have come or gone. */
  onChange(entries: boolean): void;
}

/** Returns a function that stops the watch. */
export function watchFolder(
  poller: Poller,
  { path, disk, closely, onChange }: FolderWatch,
): () => void {
  const stopPolling = poller.watch(path, disk?.stamp, () => onChange(true));
  // Where the kernel has no watches left, or would have to ask a server, polling does the job.
  const watcher =
    disk && closely && !disk.remote
      ? attempt(() => watch(native(disk.realPath), (event) => onChange(event === 'rename')))
      : undefined;
  watcher?.on('error', () => onChange(true));
  return () => {
    stopPolling();
    watcher?.close();
  };
}
