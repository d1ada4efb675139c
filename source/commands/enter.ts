import { failureAt } from '../base/errors.ts';
import { isFolderKind } from '../places/listing.ts';
import { localDisk } from '../places/local/local-place.ts';
import { enterFolder } from '../state/navigation.ts';
import { cursorEntry, type Entry } from '../state/rows.ts';
import type { Context } from './command.ts';

/** Enters the entry under the cursor if it is a folder, and otherwise hands it on. */
export function enterOr(
  { store, signal }: Context,
  otherwise: (entry: Entry) => void | Promise<void>,
): void | Promise<void> {
  const entry = cursorEntry(store.state);
  if (!entry) return;
  const decide = (isFolder: boolean): void | Promise<void> =>
    isFolder ? store.update((state) => enterFolder(state, entry.path)) : otherwise(entry);
  if (entry.kind !== 'link') return decide(isFolderKind(entry.kind));
  // A link onto a remote mount has not been followed yet.
  return localDisk('describe', entry.path, undefined, { signal }).then(
    (target) => decide(target?.kind === 'folder'),
    (error: unknown) => Promise.reject(failureAt(entry.name, error)),
  );
}
