// An entry of a volume that is not mounted, or a row of a menu, has a path too, but one that can lead nowhere.
import { Refusal } from './errors.ts';
import { message } from './messages.ts';
import { baseName, type Path } from './path.ts';

const shelf = '/dev/null/';
const nowhere = '/dev/zero/';

export function shelvedPath(volume: string): Path {
  return (shelf + volume) as Path;
}

export function shelvedVolume(path: Path): string | undefined {
  return path.startsWith(shelf) ? path.slice(shelf.length).split('/', 1)[0] : undefined;
}

export function noFile(place: string, name: string): Path {
  return `${nowhere}${place}/${name.replaceAll('/', '∕')}` as Path;
}

export function isFile(path: Path): boolean {
  return !path.startsWith(shelf) && !path.startsWith(nowhere);
}

export function refuseShelved(path: Path): void {
  if (path.startsWith(nowhere))
    throw new Refusal(message('{name} is not a file', { name: baseName(path) }));
  const volume = shelvedVolume(path);
  if (volume !== undefined)
    throw new Refusal(message('Insert the volume "{volume}"', { volume }), 'ESHELVED');
}
