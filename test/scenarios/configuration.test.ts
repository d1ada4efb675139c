import { test } from 'vitest';
import { emptyFiles } from '../support/samples.ts';
import { makeFiles } from '../support/scratch.ts';
import { startTopaz } from '../support/terminal.ts';

const files = emptyFiles(['a.txt', 'b.txt']);

function save(topaz, config) {
  makeFiles(`${topaz.home}/.config/topaz`, config);
}

test('settings and keys are taken up as they are saved', async () => {
  const topaz = startTopaz({ files });
  await topaz.lists('a.txt', 'b.txt');
  save(topaz, { 'settings.toml': 'sort_reverse = true' });
  await topaz.lists('b.txt', 'a.txt');
  save(topaz, { 'keys.toml': 'f6 = "split"' });
  await topaz.shows('6Split');
});

test('a theme is taken up as it is saved', async () => {
  const topaz = startTopaz({
    files,
    config: { 'settings.toml': 'theme = "mine"', 'themes/mine.toml': 'border = "double"' },
  });
  await topaz.shows('╔');
  save(topaz, { 'themes/mine.toml': 'border = "heavy"' });
  await topaz.shows('┏');
});

test('a reload keeps what was changed by key', async () => {
  const topaz = startTopaz({ files });
  topaz.press('sr');
  await topaz.lists('b.txt', 'a.txt');
  save(topaz, { 'settings.toml': 'buttons = false' });
  await topaz.hides('1Help');
  await topaz.lists('b.txt', 'a.txt');
});

test('a damaged file loads as far as it can, and each fault has its file and line', async () => {
  const topaz = startTopaz({
    files,
    columns: 160,
    config: {
      'settings.toml': '# mine\nclock = = 1\nsort_reverse = true\nshow_hiden = true',
      'keys.toml': '[cascade]\n"ctrl nokey" = "move down"\nx = "mvoe down"\nn = "move top"',
    },
  });
  await topaz.shows('settings.toml:2:', '3 more');
  await topaz.lists('b.txt', 'a.txt');
  topaz.press('Gn');
  topaz.run('problems');
  await topaz.shows(
    /settings.toml:4: .*Did you mean "show_hidden"/,
    /keys.toml:2: .*nokey/,
    /keys.toml:3: .*Did you mean "move"/,
  );
});

test('a fault that is saved while Topaz runs is reported until it is mended', async () => {
  const topaz = startTopaz({ files, columns: 160 });
  await topaz.lists('a.txt', 'b.txt');
  save(topaz, { 'settings.toml': '\nsort = "colour"' });
  await topaz.shows('settings.toml:2: sort must be one of');
  save(topaz, { 'settings.toml': 'sort = "size"' });
  await topaz.shows('Configuration reloaded');
});
