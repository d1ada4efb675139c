import { type Path, rootPath } from '../../base/path.ts';
import { poolOf, workerClient } from '../../workers/client.ts';
import type { Picture, PictureRequest } from './operations.ts';

const idleTime = 30_000;
export const callPictureWorker = workerClient(poolOf('helper', { most: 1, kept: 0, idleTime }));

const mostCached = 24e6;
/** The latest last. */
const cache = new Map<string, Picture>();

const weightOf = ({ bitmap, graphic }: Picture): number =>
  2000 + bitmap.pixels.length + (graphic?.sequence.length ?? 0);

export interface Wanted extends PictureRequest {
  readonly path: Path;
  /** Differs once the file has changed. Without it, the result is not cached. */
  readonly version?: string | undefined;
}

let warmedAt = Number.NEGATIVE_INFINITY;

/** Starting the decoder takes longer than decoding a photo, so it is begun when one is near. */
export function warmDecoder(): void {
  if (performance.now() - warmedAt < idleTime / 2) return;
  warmedAt = performance.now();
  callPictureWorker('loadCodec', rootPath, undefined as never).catch(() => {});
}

export function cachedPicture(wanted: Wanted): Picture | undefined {
  const key = JSON.stringify(wanted);
  const picture = cache.get(key);
  if (picture && cache.delete(key)) cache.set(key, picture);
  return picture;
}

export async function fetchPicture(
  wanted: Wanted,
  signal: AbortSignal,
  within: Path | undefined,
): Promise<Picture> {
  const { path, version, ...request } = wanted;
  const picture = await callPictureWorker('picture', path, request, { signal, within });
  if (version === undefined) return picture;
  cache.set(JSON.stringify(wanted), picture);
  let weight = [...cache.values()].reduce((sum, own) => sum + weightOf(own), 0);
  for (const [key, oldest] of cache) {
    if (weight <= mostCached) break;
    weight -= weightOf(oldest);
    cache.delete(key);
  }
  return picture;
}
