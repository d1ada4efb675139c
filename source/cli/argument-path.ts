import { failureAt } from '../base/errors.ts';
import { expandTyped, type Path } from '../base/path.ts';
import { isUrl } from '../base/virtual-path.ts';
import { kernelPath } from '../workers/kernel-path.ts';

/** A path or a URL; the shell has already dealt with a tilde. A failure names the word. */
export function argumentPath(base: Path, word: string): Path {
  try {
    return kernelPath(base, isUrl(word) ? expandTyped(word) : word);
  } catch (error) {
    throw failureAt(word, error);
  }
}
