// `kernelPath` for the screen, which must not wait for a mount that hangs.

import { Refusal, withContext } from '../../base/errors.ts';
import { expandTyped, goesUp, type Path, resolvePath, rootPath } from '../../base/path.ts';
import { catalogLocation } from '../../places/catalog-files.ts';
import { callWorker } from '../../workers/client.ts';
import type { Work } from '../../workers/protocol.ts';
import type { Resolved } from './operations.ts';

type Cancellable = Pick<Work, 'signal'>;

/** One request for them all. Each text gives its path, or the reason why it has none. */
export async function resolveAll(
  base: Path,
  texts: readonly string[],
  { signal }: Cancellable,
): Promise<Resolved[]> {
  if (!texts.some(goesUp)) return texts.map((text) => resolvePath(base, text));
  return callWorker('resolve', rootPath, { base, texts }, { signal });
}

/** For a text that is no more than a path: `~` and `sftp:` are names in it. */
export async function resolveOnDisk(base: Path, text: string, work: Cancellable): Promise<Path> {
  const [found] = await resolveAll(base, [text], work);
  return typeof found === 'string' ? found : withContext(text)(new Refusal(found?.cause ?? ''));
}

/** For a path as a person types it. */
export function resolveTyped(base: Path, typed: string, work: Cancellable): Promise<Path> {
  return resolveOnDisk(base, expandTyped(typed), work);
}

/** For the name of a stored catalog, or a typed path. */
export async function resolveCatalog(base: Path, word: string, work: Cancellable): Promise<Path> {
  return resolveOnDisk(base, catalogLocation(word), work);
}
