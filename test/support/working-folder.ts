import { expect } from 'vitest';
import { treeOf } from './jobs.ts';
import { makeFiles } from './scratch.ts';
import { scratchHome, startTopaz } from './terminal.ts';

/** Starts in `~/w`, or in the `words` below it. */
export function startIn(files, { words = ['.'], ...options } = {}) {
  const home = options.home ?? scratchHome();
  makeFiles(`${home}/w`, files);
  const topaz = startTopaz({ home, words: words.map((word) => `w/${word}`), ...options });
  const holds = (tree) => expect.poll(() => treeOf(`${home}/w`)).toEqual(tree);
  return Object.assign(topaz, { holds });
}
