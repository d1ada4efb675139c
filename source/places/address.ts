import { message } from '../base/messages.ts';
import { abbreviateHome, baseName, type Path } from '../base/path.ts';

export const startAddress = 'start:';
export const trashAddress = 'trash:';

/** Where a pane is. A local folder is its path; any other place begins with its scheme. */
export type Address = Path | typeof startAddress | typeof trashAddress;

export function isLocal(address: Address): address is Path {
  return address.startsWith('/');
}

export function shortTitle(address: Address): string {
  return isLocal(address) ? baseName(address) : longTitle(address);
}

export function longTitle(address: Address): string {
  if (isLocal(address)) return abbreviateHome(address);
  return address === trashAddress ? message('Trash') : message('Start');
}
