// Small settings and commands, each of which stands alone.
import { expect, test } from 'vitest';
import { iconFile } from '../support/icons.ts';
import { recorded, recording, standIns } from '../support/programs.ts';
import { key, startTopaz } from '../support/terminal.ts';

test('an assign is a place in Start, and the start of a path', async () => {
  const topaz = startTopaz({
    files: { 'disk/pics/a': '' },
    config: { 'settings.toml': 'assigns = { Work = "~/disk" }' },
  });
  topaz.press('cwork:pics', key.enter);
  await topaz.isIn('~/disk/pics');
  topaz.press('`');
  await topaz.shows('Work:');
});

test('one click opens a folder, and an error rings the bell, if that is set', async () => {
  const topaz = startTopaz({
    files: { 'a/': '', 'second/inner': '' },
    config: { 'settings.toml': 'single_click = true\nbell = true' },
  });
  await topaz.shows('second');
  topaz.click('second');
  await topaz.isIn('~/second');
  const { length } = topaz.output;
  topaz.run('go-to nowhere');
  await topaz.shows('No such file');
  expect(topaz.output.slice(length)).toContain('\x07');
});

test("a file without an icon opens with the tool of its type's icon", async () => {
  const topaz = startTopaz({
    files: { a: 'words' },
    config: { 'icons/def_text.info': iconFile({ defaultTool: 'record' }) },
    env: { PATH: standIns({ record: recording('record') }).PATH },
  });
  topaz.press(key.enter);
  await topaz.shows('names this command');
  topaz.press('y');
  expect((await recorded(topaz.home, 'record')).words).toEqual([`${topaz.home}/a`]);
});

test('the taskbar leads to its items, and About names the port', async () => {
  const topaz = startTopaz({ files: { pinned: '' }, words: ['--port', 'MINE'] });
  topaz.press('gp');
  await topaz.shows('Added pinned');
  topaz.press('Tlo');
  await topaz.isIn('Start: Taskbar');
  await topaz.hasCursorOn('pinned');
  topaz.run('about');
  await topaz.shows(/Topaz \d+\.\d+/, 'Control port: MINE');
});
