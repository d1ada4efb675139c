import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { emptyFiles } from '../support/samples.ts';
import { key, startTopaz } from '../support/terminal.ts';

const files = emptyFiles(['one/a', 'one/b', 'two/c', 'two/d', 'zed/e']);

test('each tab keeps its own folder, cursor and marks', async () => {
  const topaz = startTopaz({ files, folder: 'one' });
  topaz.press(' ');
  await topaz.lists('✓ a', 'b');
  topaz.press('t');
  await topaz.lists('a', 'b');
  topaz.press('hjl');
  await topaz.lists('c', 'd');
  topaz.press(key.tab);
  await topaz.lists('✓ a', 'b');
  await topaz.hasCursorOn('b');
});

test('tabs go round in both directions, and the last one cannot be closed', async () => {
  const topaz = startTopaz({ files, words: ['one', 'two', 'zed'] });
  topaz.press(key.shiftTab);
  await topaz.isIn('~/zed');
  topaz.press(key.tab);
  await topaz.isIn('~/one');
  topaz.press(key.control('w'));
  await topaz.isIn('~/two');
  expect(topaz.lines[0]).toMatch(/1 two +2 zed/);
  topaz.press(key.control('w'), key.control('w'));
  await topaz.shows('This is the only tab');
  await topaz.isIn('~/zed');
});

test('the split shows two tabs, and Tab or a click changes sides', async () => {
  const topaz = startTopaz({
    files: emptyFiles(['one/left.txt', 'two/right.txt']),
    words: ['one', 'two'],
  });
  topaz.press('|');
  await topaz.shows('left.txt', 'right.txt');
  expect(topaz.find('left.txt').x).toBeLessThan(50);
  expect(topaz.find('right.txt').x).toBeGreaterThan(50);
  topaz.press(key.tab);
  await topaz.hasCursorOn('right.txt');
  topaz.click('left.txt');
  await topaz.hasCursorOn('left.txt');
  topaz.press('|');
  await topaz.hides('right.txt');
});

test('splitting a single tab makes a second, and closing a side ends the split', async () => {
  const topaz = startTopaz({ files, folder: 'one' });
  topaz.press('|');
  await topaz.shows(/1 one +2 one/);
  topaz.press(key.tab, 'hjl');
  await topaz.shows(/1 one +2 two/);
  topaz.press(key.control('w'));
  await topaz.hides('2 two');
  await topaz.lists('a', 'b');
});

test('a tab in the background catches up with the disk when it returns', async () => {
  const topaz = startTopaz({ files, words: ['one', 'two'] });
  await topaz.lists('a', 'b');
  topaz.press(key.tab);
  await topaz.lists('c', 'd');
  rmSync(`${topaz.home}/one/a`);
  topaz.press(key.tab);
  await topaz.lists('b');
});

test("a folder's menu opens it in a new tab", async () => {
  const topaz = startTopaz({ files });
  await topaz.hasCursorOn('one');
  topaz.press('ot');
  await topaz.lists('a', 'b');
  expect(topaz.lines[0]).toMatch(/1 ana +2 one/);
});
