import { statSync } from 'node:fs';
import type { Opening } from '../app/session/start-session.ts';
import { isAllowed } from '../app/state/navigation.ts';
import { attempt, errorCode, failureAt, Refusal, withContext } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { native, type Path, typedPath } from '../base/path.ts';
import { isUrl, partsOfUrl } from '../base/virtual-path.ts';
import { resolveOnDisk } from '../file-systems/local/resolve.ts';
import { requireScheme, throughArchives } from '../file-systems/registry.ts';
import { stopWorkers } from '../workers/client.ts';
import { Elsewhere, follow } from '../workers/follow.ts';
import { kernelPath } from '../workers/kernel-path.ts';

const timeoutSeconds = 5;

/** There is no screen yet on which to wait for a mount that hangs, so its time is limited. */
async function locate(base: Path, word: string): Promise<Path> {
  try {
    return kernelPath(base, word, follow);
  } catch (error) {
    if (!(error instanceof Elsewhere)) throw failureAt(word, error);
  }
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  return resolveOnDisk(base, word, { signal }).catch(async (error: unknown) => {
    await stopWorkers();
    if (!signal.aborted) throw error;
    const cause = message('No answer within {seconds} seconds', { seconds: timeoutSeconds });
    throw failureAt(word, new Refusal(cause));
  });
}

async function openingFor(word: string, base: Path, root: Path | undefined): Promise<Opening> {
  if (isUrl(word))
    await Promise.resolve(partsOfUrl(word).scheme).then(requireScheme).catch(withContext(word));
  const fromUrl = word.startsWith('file://')
    ? attempt(() => decodeURIComponent(new URL(word).pathname))
    : undefined;
  const path = isUrl(word) ? typedPath(base, word) : await locate(base, fromUrl ?? word);
  if (!isAllowed({ root }, path))
    throw new Refusal(message('{word} is outside the root folder', { word }));
  if (isUrl(word)) return { path, isFolder: true };
  try {
    return { path, isFolder: statSync(native(follow(path))).isDirectory() };
  } catch (error) {
    // A mount that may hang is not asked here. If this is a file after all, its folder will open.
    if (error instanceof Elsewhere) return { path, isFolder: true };
    const member =
      errorCode(error) === 'ENOTDIR' && (await throughArchives(path).catch(() => path));
    // If it names a member that is a file, that one's folder opens.
    if (member && member !== path) return { path: member, isFolder: true };
    throw failureAt(word, error);
  }
}

/** Where each tab starts. */
export async function openingsFor(
  words: readonly string[],
  base: Path,
  root: Path | undefined,
): Promise<Opening[]> {
  if (words.length > 0) return Promise.all(words.map((word) => openingFor(word, base, root)));
  return [{ path: root && !isAllowed({ root }, base) ? root : base, isFolder: true }];
}
