import { modulePlace } from '../../features/start-menu/module.ts';
import { startPlace } from '../../features/start-menu/place.ts';
import { localPlace } from '../../file-systems/local/local-place.ts';
import { trashPlace } from '../../file-systems/trash/place.ts';
import {
  type Address,
  asCatalog,
  asModule,
  asResults,
  isPath,
  trashAddress,
} from '../../places/address.ts';
import type { Place } from '../../places/place.ts';
import { catalogPlace, resultsPlace } from '../../search/places.ts';
import type { State } from '../state/state.ts';

export function placeAt(address: Address, state: State): Place {
  const { root, folders, searches, start } = state;
  const known = folders.get(address)?.contents?.listing;
  if (isPath(address)) return localPlace(address, root);
  if (address === trashAddress) return trashPlace(known);
  const steps = asModule(address);
  if (steps) return modulePlace(address, steps, start.moduleFolders, known);
  const [catalog, results] = [asCatalog(address), asResults(address)];
  if (results)
    return resultsPlace(
      searches.find(({ id }) => id === results.search),
      results.list,
    );
  return catalog ? catalogPlace(catalog) : startPlace(address, state, known);
}
