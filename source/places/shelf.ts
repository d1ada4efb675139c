// An entry of a volume that is not mounted has a path too, but one that can lead nowhere.
import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import type { Path } from '../base/path.ts';

const shelf = '/dev/null/';

export function shelvedPath(volume: string): Path {
  return (shelf + volume) as Path;
}

export function shelvedVolume(path: Path): string | undefined {
  return path.startsWith(shelf) ? path.slice(shelf.length).split('/', 1)[0] : undefined;
}

export function refuseShelved(path: Path): void {
  const volume = shelvedVolume(path);
  if (volume !== undefined)
    throw new Refusal(message('Insert the volume "{volume}"', { volume }), 'ESHELVED');
}
