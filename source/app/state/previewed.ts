// Which entries are previewed as a list of what is in them.

import { isFile } from '../../base/offline-path.ts';
import { archiveRoot } from '../../base/virtual-path.ts';
import { archiveSuffix } from '../../file-systems/archive/suffixes.ts';
import { capabilitiesAt, isNative } from '../../file-systems/registry.ts';
import { type Address, isPath } from '../../places/address.ts';
import { isFolderKind } from '../../places/listing.ts';
import type { Entry } from './rows.ts';
import type { State } from './state.ts';
import { focusedPane } from './tabs.ts';

/** A zip has an index. Any other archive is read through, so only a small one is. */
const largestListed = 8e6;

/** Passing over a server in Start, or over its files in a catalog, must not log in. */
export function awaitsLogin(state: State, { address, menuEntry, details }: Entry): boolean {
  const isConnected =
    isPath(focusedPane(state).address) || (!menuEntry && details && !details.recorded);
  return isPath(address) && capabilitiesAt(address).remote && !isConnected;
}

export function previewedPlace(state: State, entry: Entry): Address | undefined {
  const { kind, path, name, address, details } = entry;
  if (awaitsLogin(state, entry)) return undefined;
  if (isFolderKind(kind)) return address;
  if (kind !== 'file' || !details || !isFile(path) || !archiveSuffix.test(name)) return undefined;
  const isQuick = details.size <= largestListed || (isNative(path) && /\.zip$/i.test(name));
  return isQuick && details.size > 0 ? archiveRoot(path) : undefined;
}
