import { catalogPlace, resultsPlace } from '../finder/places.ts';
import { type Address, asCatalog, asResults, isLocal, trashAddress } from '../places/address.ts';
import { localPlace } from '../places/local/local-place.ts';
import type { Place } from '../places/place.ts';
import { startPlace } from '../places/start.ts';
import { trashPlace } from '../places/trash/place.ts';
import type { State } from '../state/state.ts';

export function placeAt(address: Address, { root, bookmarks, folders, searches }: State): Place {
  if (isLocal(address)) return localPlace(address, root);
  if (address === trashAddress) return trashPlace(folders.get(address)?.contents?.listing);
  const [catalog, results] = [asCatalog(address), asResults(address)];
  if (results)
    return resultsPlace(
      searches.find(({ id }) => id === results.search),
      results.list,
    );
  return catalog ? catalogPlace(catalog) : startPlace(bookmarks);
}
