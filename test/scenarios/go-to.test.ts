import { test } from 'vitest';
import { emptyFiles } from '../support/samples.ts';
import { key, startTopaz } from '../support/terminal.ts';

const files = emptyFiles([
  'Music/jazz/solo.txt',
  'photos-2025/',
  'photos-2026/a.txt',
  'photos-2026/b.txt',
]);

test('Tab completes a path name by name, whatever the case', async () => {
  const topaz = startTopaz({ files });
  topaz.press('cmu', key.tab);
  await topaz.shows('› Music/');
  topaz.press(key.tab);
  await topaz.shows('› Music/jazz/');
  topaz.press(key.enter);
  await topaz.lists('solo.txt');
});

test('Tab completes what the candidates share, and then steps through them', async () => {
  const topaz = startTopaz({ files, folder: 'Music' });
  topaz.press('c~/p', key.tab);
  await topaz.shows('› ~/photos-202 ', 'photos-2025/', 'photos-2026/');
  topaz.press(key.tab);
  await topaz.shows('› ~/photos-2025/');
  topaz.press(key.tab);
  await topaz.shows('› ~/photos-2026/');
  topaz.press(key.enter);
  await topaz.isIn('~/photos-2026');
});

test('a completion can be clicked', async () => {
  const topaz = startTopaz({ files });
  topaz.press('c');
  await topaz.shows('photos-2026/');
  topaz.click('photos-2026/');
  await topaz.isIn('~/photos-2026');
});

test('the path of a file puts the cursor on it', async () => {
  const topaz = startTopaz({ files, folder: 'Music' });
  topaz.press('c../photos-2026/b.txt', key.enter);
  await topaz.isIn('~/photos-2026');
  await topaz.hasCursorOn('b.txt');
});

test('a path that does not exist is named, and nothing moves', async () => {
  const topaz = startTopaz({ files });
  topaz.press('cnowhere/near', key.enter);
  await topaz.shows('~/nowhere/near: No such file or folder');
  await topaz.isIn('~');
});

test('a pasted path is text in the field, and no keys in the list', async () => {
  const paste = (text) => `\x1b[200~${text}\x1b[201~`;
  const topaz = startTopaz({ files });
  topaz.press(paste('jq\n'), 'c', paste('Music/jazz\n'));
  await topaz.shows('› Music/jazz', '─ Music ─');
  topaz.press(key.enter);
  await topaz.isIn('~/Music/jazz');
});
