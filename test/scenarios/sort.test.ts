import { utimesSync } from 'node:fs';
import { test } from 'vitest';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

function startWithSamples() {
  const home = scratchHome({ 'a10.txt': 'xx', 'a9.zip': 'x', 'B.md': 'xxx', 'attic/': '' });
  for (const [age, name] of ['a10.txt', 'a9.zip', 'B.md'].entries())
    utimesSync(`${home}/${name}`, 0, 1000 - age);
  return startTopaz({ home });
}

test('the sort menu gives every order, and the cursor stays on its entry', async () => {
  const topaz = startWithSamples();
  await topaz.lists('attic', 'a9.zip', 'a10.txt', 'B.md');
  topaz.press('j');
  for (const [letter, ...order] of [
    ['s', 'attic', 'B.md', 'a10.txt', 'a9.zip'],
    ['d', 'attic', 'a10.txt', 'a9.zip', 'B.md'],
    ['e', 'attic', 'B.md', 'a10.txt', 'a9.zip'],
    ['n', 'attic', 'a9.zip', 'a10.txt', 'B.md'],
    ['r', 'attic', 'B.md', 'a10.txt', 'a9.zip'],
    ['a', 'B.md', 'a10.txt', 'a9.zip', 'attic'],
    ['m', 'B.md', 'attic', 'a10.txt', 'a9.zip'],
    ['f', 'attic', 'B.md', 'a10.txt', 'a9.zip'],
  ]) {
    topaz.press('s', letter);
    await topaz.lists(...order);
    await topaz.hasCursorOn('a9.zip');
  }
});

test('keys for the menu may arrive together with the key that opens it', async () => {
  const topaz = startWithSamples();
  topaz.press('sj', key.enter);
  await topaz.shows('by size');
  topaz.press('s');
  await topaz.hasCursorOn('✓ Size, largest first');
});

test('a menu that is closed and opened in one breath starts afresh', async () => {
  const topaz = startWithSamples();
  topaz.press('sjj');
  await topaz.hasCursorOn('Date, newest first');
  topaz.press(key.escape, 'sj', key.enter);
  await topaz.shows('by size');
});
