import { folderPlace } from '../../file-systems/local/local-place.ts';
import { trashPlace } from '../../file-systems/trash/place.ts';
import { type Address, isPath, trashAddress } from '../../places/address.ts';
import type { Place } from '../../places/place.ts';
import { firstAnswer } from '../feature.ts';
import type { State } from '../state/state.ts';

export function placeAt(address: Address, state: State): Place {
  if (isPath(address)) return folderPlace(address, state.root);
  if (address === trashAddress) return trashPlace(state.folders.get(address)?.contents?.listing);
  const place = firstAnswer((feature) => feature.placeAt?.(address, state));
  if (!place) throw new Error(`No feature has the place ${address}`);
  return place;
}
