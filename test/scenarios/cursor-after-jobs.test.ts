// A habitual `D` `y` must find the cursor where the user takes it to be.
import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { stopJobProcess } from '../support/programs.ts';
import { key, startTopaz } from '../support/terminal.ts';
import { startIn } from '../support/working-folder.ts';

async function expectToDelete(topaz, name) {
  topaz.press('D');
  await topaz.shows('Delete this for good?');
  expect(topaz.text).toMatch(new RegExp(`for good\\?.*\\n.*│ +${name} +│`));
}

test('a copy into a folder that was there leaves the cursor on its source', async () => {
  const topaz = startIn({ 'backup/old': '1', a: '2' });
  topaz.press('G', key.f5, 'backup/', key.enter);
  await topaz.shows('done');
  await expectToDelete(topaz, 'a');
});

test('so does a merge', async () => {
  const topaz = startIn(
    { 'from/d/new': '1', 'to/d/old': '2', 'to/z': '3' },
    { words: ['from', 'to'] },
  );
  topaz.press('y', key.tab, 'Gp');
  await topaz.shows('done');
  await expectToDelete(topaz, 'z');
});

test('so does a new file in a folder that was there', async () => {
  const topaz = startIn({ 'd/old': '1', z: '2' });
  topaz.press('Gad/new', key.enter);
  await topaz.shows('done');
  await expectToDelete(topaz, 'z');
});

test('the trash is not shown as something new', async () => {
  const topaz = startTopaz({ files: { y: '1', z: '2' } });
  topaz.press('Gdy');
  await topaz.shows('done');
  await expectToDelete(topaz, 'y');
});

test('a slow job takes the cursor to what is new, if no key has been pressed', async () => {
  const topaz = startIn({ a: '1' });
  topaz.press(key.f5);
  const resume = await stopJobProcess(topaz);
  topaz.press('b', key.enter);
  await topaz.shows('Waiting for the disk');
  resume();
  await topaz.hasCursorOn('b');
});

test.for([
  ['a copy', key.f5, ''],
  ['a new file that is given up on', 'a', key.escape],
])('%s, ending late, leaves the cursor where the user has put it', async ([, command, leave]) => {
  const topaz = startIn({ a: '1', b: '2' });
  topaz.press(command);
  const resume = await stopJobProcess(topaz);
  topaz.press('new', key.enter);
  await topaz.shows('Waiting for the disk');
  topaz.press(leave, 'j');
  await topaz.hasCursorOn('b');
  resume();
  await topaz.lists('a', 'b', 'new');
  await expectToDelete(topaz, 'b');
});

test('the answer to a late question does not move the cursor', async () => {
  const topaz = startIn({ a: '1', b: '2', c: '3' });
  topaz.press(key.f5);
  const resume = await stopJobProcess(topaz);
  topaz.press('c', key.enter);
  await topaz.shows('Waiting for the disk');
  topaz.press('j');
  await topaz.hasCursorOn('b');
  resume();
  await topaz.shows('Name taken');
  await expect
    .poll(
      () => {
        if (topaz.text.includes('Name taken')) topaz.press('o');
        return topaz.text;
      },
      { interval: 1000 },
    )
    .toContain('done');
  await expectToDelete(topaz, 'b');
});

test('deleting says so if the cursor has only just fallen on a neighbour', async () => {
  const topaz = startIn({ a: '1', b: '2' });
  await topaz.lists('a', 'b');
  rmSync(`${topaz.home}/w/a`);
  await topaz.lists('b');
  topaz.press('D');
  await topaz.shows('Delete this for good?', 'The cursor has just moved here from a.');
});
