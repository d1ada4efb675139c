import { linkSync, rmSync } from 'node:fs';
import { test } from 'vitest';
import { emptyFiles, numbered } from '../support/samples.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

test('keys typed before the first frame act in order', async () => {
  const topaz = startTopaz({ files: emptyFiles(['a/', 'b/', 'c/x/', 'c/y/1', 'c/y/2', 'c/y/3']) });
  topaz.press('jjljlj ');
  await topaz.isIn('~/c/y');
  await topaz.lists('1', '✓ 2', '3');
});

test('hundreds of keys in one write all count', async () => {
  const topaz = startTopaz({ files: emptyFiles(numbered('file-', 500)) });
  topaz.press('j'.repeat(300), key.up.repeat(100), ' ');
  await topaz.shows('✓ file-201', '202/500');
});

test('a huge folder can be passed, entered and left at once, or waited for', async () => {
  const home = scratchHome(emptyFiles(['a/', 'big/', 'z/last.txt']));
  for (const name of numbered('file-', 30_000, 5))
    linkSync(`${home}/z/last.txt`, `${home}/big/${name}`);
  const topaz = startTopaz({ home });
  topaz.press('jj');
  await topaz.shows('last.txt');
  topaz.press('klhjl');
  await topaz.lists('last.txt');
  topaz.press('hklGk');
  await topaz.hasCursorOn('file-29999');
  topaz.press('/1234', key.enter, 'G');
  await topaz.hasCursorOn('file-21234');
  topaz.press(key.escape, key.control('a'));
  await topaz.shows('30,000 marked');
  rmSync(`${home}/big`, { recursive: true });
  await topaz.lists('a', 'z');
});
