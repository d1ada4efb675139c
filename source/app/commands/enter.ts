import { withContext } from '../../base/errors.ts';
import { isFolderKind } from '../../places/listing.ts';
import { callWorker } from '../../workers/client.ts';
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
    isFolder ? store.update((state) => enterFolder(state, entry.address)) : otherwise(entry);
  const { root } = store.state;
  // A link onto a remote mount has not been followed yet, and any link may lead out of the root.
  const uncertain = entry.kind === 'link' || (entry.kind === 'folder-link' && root !== undefined);
  if (!uncertain) return decide(isFolderKind(entry.kind));
  return callWorker('describe', entry.path, undefined, { signal, within: root }).then(
    (target) => decide(target?.kind === 'folder'),
    withContext(entry.name),
  );
}
