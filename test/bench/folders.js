import { closeSync, existsSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const words = (
  'amber budget canyon draft estuary forecast garden harbour invoice journal kernel ledger ' +
  'meeting notes orchard proposal quarry report summary timeline update voyage window yearbook'
).split(' ');
const extensions = ['txt', 'log', 'csv', 'dat', 'text'];

/** Sorts first in every file manager, and is created in the middle. */
export const firstName = 'aaa.txt';

function seededRandom(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

/** Letters only, so that natural and plain order agree and all programs list the same rows. */
function letters(number) {
  return [...number.toString(26).padStart(5, '0')]
    .map((digit) => String.fromCharCode(97 + Number.parseInt(digit, 26)))
    .join('');
}

const namers = {
  numbered: (index) => `file${String(index).padStart(7, '0')}.txt`,
  // Neighbours share little, so sending only what changed saves the least.
  varied: (index, random) => {
    const middle = Array.from({ length: 1 + random(2) }, () => words[random(words.length)]).join(
      '',
    );
    return `${String.fromCharCode(98 + random(25))}${letters(random(26 ** 5))}${middle}${letters(index)}.${extensions[random(extensions.length)]}`;
  },
};

/** Makes a folder three levels down, unless it is there. Small folders get files with text. */
export function benchFolder(scratch, style, count) {
  const parent = join(scratch, `${style}${count}`, 'projects');
  const path = join(parent, 'files');
  const done = join(scratch, `${style}${count}.done`);
  const random = seededRandom(count);
  const names = Array.from({ length: count }, (_, index) =>
    index === count >> 1 ? firstName : namers[style](index, random),
  );
  if (!existsSync(done)) {
    for (const name of ['archive', 'files', 'music', 'photos', 'work'])
      mkdirSync(join(parent, name), { recursive: true });
    const line = () =>
      Array.from({ length: 2 + random(6) }, () => words[random(words.length)]).join(' ');
    for (const name of names) {
      if (count > 1000) closeSync(openSync(join(path, name), 'w'));
      else writeFileSync(join(path, name), `${line()}\n`);
    }
    writeFileSync(done, '');
  }
  return { path, names: names.sort().slice(0, 1000) };
}
