import { appendFileSync, renameSync, rmSync } from 'node:fs';
import { test } from 'vitest';
import { makeFiles } from '../support/scratch.ts';
import { key, startTopaz } from '../support/terminal.ts';

const files = { 'a.c': 'x'.repeat(100), 'b.h': 'x'.repeat(20), 'c.c': 'xxx', 'd.txt': '' };

test('Space and Insert mark and step down, and the sizes add up', async () => {
  const topaz = startTopaz({ files });
  topaz.press(' ', key.insert);
  await topaz.lists('✓ a.c', '✓ b.h', 'c.c', 'd.txt');
  await topaz.shows('2 marked, 120 B');
  topaz.press('k ');
  await topaz.shows('1 marked, 100 B');
  topaz.press(key.escape);
  await topaz.lists('a.c', 'b.h', 'c.c', 'd.txt');
});

test('a range grows and shrinks with the cursor until it is ended', async () => {
  const topaz = startTopaz({ files });
  topaz.press('jvG');
  await topaz.lists('a.c', '✓ b.h', '✓ c.c', '✓ d.txt');
  topaz.press('gg');
  await topaz.lists('✓ a.c', '✓ b.h', 'c.c', 'd.txt');
  topaz.press('vG');
  await topaz.hasCursorOn('d.txt');
  await topaz.lists('✓ a.c', '✓ b.h', 'c.c', 'd.txt');
});

test('a range stays open while the folder changes', async () => {
  const topaz = startTopaz({ files });
  topaz.press('jvj');
  await topaz.lists('a.c', '✓ b.h', '✓ c.c', 'd.txt');
  makeFiles(topaz.home, { '0.new': '' });
  await topaz.shows('0.new');
  topaz.press('j');
  await topaz.lists('0.new', 'a.c', '✓ b.h', '✓ c.c', '✓ d.txt');
  topaz.press('kk');
  await topaz.lists('0.new', 'a.c', '✓ b.h', 'c.c', 'd.txt');
});

test('marking all, by pattern and by inverting', async () => {
  const topaz = startTopaz({ files });
  topaz.press('+*.c', key.enter);
  await topaz.lists('✓ a.c', 'b.h', '✓ c.c', 'd.txt');
  topaz.press('*');
  await topaz.lists('a.c', '✓ b.h', 'c.c', '✓ d.txt');
  topaz.press(key.control('a'));
  await topaz.shows('4 marked, 123 B');
  topaz.press('-#?.(h|txt)', key.enter);
  await topaz.lists('✓ a.c', 'b.h', '✓ c.c', 'd.txt');
});

test('what a filter hides is not marked with the rest', async () => {
  const topaz = startTopaz({ files });
  topaz.press('/.c', key.enter, key.control('a'));
  await topaz.shows('2 marked');
  topaz.press(key.escape);
  await topaz.lists('✓ a.c', 'b.h', '✓ c.c', 'd.txt');
});

test('marks stay on their names through sorting and changes on disk', async () => {
  const topaz = startTopaz({ files });
  topaz.press('j  ');
  await topaz.shows('2 marked');
  rmSync(`${topaz.home}/c.c`);
  makeFiles(topaz.home, { '0.new': '' });
  await topaz.lists('0.new', 'a.c', '✓ b.h', 'd.txt');
  topaz.press('sr');
  await topaz.lists('d.txt', '✓ b.h', 'a.c', '0.new');
  await topaz.shows('1 marked, 20 B');
});

test('the total follows a marked file that grows', async () => {
  const topaz = startTopaz({ files: { 'in/a.c': files['a.c'] }, folder: 'in' });
  topaz.press(' ');
  await topaz.shows('1 marked, 100 B');
  appendFileSync(`${topaz.home}/in/a.c`, 'more');
  await topaz.shows('1 marked, 104 B');
});

test('marks in other folders are counted as such', async () => {
  const topaz = startTopaz({ files: { 'in/a': 'xx', b: 'xxx' }, folder: 'in' });
  topaz.press(' ');
  await topaz.shows('1 marked');
  topaz.press('hj ');
  await topaz.shows('2 marked, 1 elsewhere, 5 B');
});

test('marks go with a folder that is removed', async () => {
  const topaz = startTopaz({ files: { 'in/deep/a': '', b: 'xxx' }, folder: 'in/deep' });
  topaz.press(' ');
  await topaz.shows('1 marked');
  renameSync(`${topaz.home}/in`, `${topaz.home}/.moved`);
  await topaz.lists('b');
  topaz.press(' ');
  await topaz.shows('1 marked, 3 B');
});

test('marks go with a folder that is removed after it was left', async () => {
  const topaz = startTopaz({ files: { 'in/deep/a': '', b: 'xxx' }, folder: 'in/deep' });
  await topaz.lists('a');
  topaz.press(' hhj ');
  await topaz.shows('2 marked, 1 elsewhere');
  rmSync(`${topaz.home}/in`, { recursive: true });
  await topaz.shows('1 marked, 3 B');
});
