// An entry of a volume that is not mounted, or a row of a menu, has a path too. Each has a scheme
// of its own, with no capabilities, so that the system never sees it and every operation refuses it.
import { Refusal } from './errors.ts';
import { message } from './messages.ts';
import { baseName, type Path } from './path.ts';
import { asServerPath, serverRoot } from './virtual-path.ts';

export function offlinePath(volume: string): Path {
  return serverRoot(volume, 'offline');
}

export function offlineVolumeOf(path: Path): string | undefined {
  const { scheme, server } = asServerPath(path) ?? {};
  return scheme === 'offline' ? server : undefined;
}

export function menuRowPath(place: string, name: string): Path {
  return `${serverRoot(place, 'menu')}/${name.replaceAll('/', '∕')}` as Path;
}

export function isFile(path: Path): boolean {
  return !/^(offline|menu)$/.test(asServerPath(path)?.scheme ?? '');
}

export function refuseOffline(path: Path): void {
  if (isFile(path)) return;
  const volume = offlineVolumeOf(path);
  if (volume === undefined)
    throw new Refusal(message('{name} is not a file', { name: baseName(path) }));
  throw new Refusal(message('Insert the volume "{volume}"', { volume }), 'EOFFLINE');
}
