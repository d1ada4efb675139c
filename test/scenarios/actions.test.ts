import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { awkwardName, recorded, recording, standIns } from '../support/programs.ts';
import { key, startTopaz } from '../support/terminal.ts';

const jpeg = Buffer.from('\xff\xd8\xff\xe0\0\x10JFIF\0\x01\x01\0\0\x01\0\x01\0\0', 'latin1');
const unknown = Buffer.from([1, 0, 0, 0, 0, 2, 3, 0, 0, 0, 4, 5]);

/** Topaz with a type for `.lab` files that has these actions, and stand-in programs. */
function startWith(actions, { files = { 'a.lab': 'x' }, settings = '', scripts, ...options } = {}) {
  const { PATH } = standIns({ plot: recording('plot'), edit: recording('editor'), ...scripts });
  const types = `[[type]]\nname = "Lab book"\nsuffix = ".lab"\n${actions.map((action) => `[[type.action]]\n${action}\n`).join('')}`;
  const config = { 'types.toml': types, 'settings.toml': settings };
  return startTopaz({ files, config, env: { PATH, EDITOR: 'edit' }, ...options });
}

const plot = (run, more = '') => `label = "Plot"\nrun = '''${run} '''\n${more}`;
const wordsOf = async (topaz, name = 'plot') => (await recorded(topaz.home, name)).words;

describe('the menu', () => {
  test('names the type, leaves out what cannot work, and takes a letter', async () => {
    const topaz = startWith([
      'label = "Absent"\nrun = "no-such-program"',
      'label = "Windowed"\nrun = "plot"\ndisplay = true',
      'label = "Folders"\nrun = "plot"\non = "folders"',
      'label = "Others"\nrun = "plot"\npattern = "b#?"',
      plot('plot --in={f}'),
    ]);
    topaz.press(key.right);
    await topaz.shows('Lab book', 'Plot', 'More actions');
    expect(topaz.text).not.toMatch(/Absent|Windowed|Folders|Others/);
    topaz.press('p');
    expect(await wordsOf(topaz)).toEqual([`--in=${topaz.home}/a.lab`]);
  });

  test("has Default's actions in a submenu, which Left closes alone", async () => {
    const topaz = startWith([plot('plot')], { settings: 'default_menu_title = "Other things"' });
    topaz.press('o', 'j', key.right);
    await topaz.shows('Open with…', 'Plot');
    expect(topaz.find('Open with…').y).toBe(topaz.find('Plot').y + 1);
    topaz.press(key.left);
    await topaz.hides('Open with…');
    await topaz.shows('Other things');
    topaz.press('m', 'e');
    expect(await wordsOf(topaz, 'editor')).toEqual([`${topaz.home}/a.lab`]);
    await topaz.hasCursorOn('a.lab');
  });

  test('can stay open, hide the type and do without its submenu', async () => {
    const settings = 'close_menu = false\nshow_type = false\ndefault_menu = false';
    const topaz = startWith([plot('plot')], { settings });
    topaz.press('o', key.enter);
    await wordsOf(topaz);
    await topaz.shows('Plot');
    expect(topaz.text).not.toMatch(/Lab book|More actions/);
  });
});

test('the deep scan corrects what the name suggests', async () => {
  const topaz = startTopaz({ files: { 'photo.gif': jpeg } });
  await topaz.shows('JPEG picture');
});

test('a type colours its files, and panes sort by type', async () => {
  const types = '[[type]]\nname = "A first"\nsuffix = ".zz"\ncolor = "201"';
  const files = { 'a.py': '', 'b.unheard': '', 'c.zz': '' };
  const topaz = startTopaz({ files, config: { 'types.toml': types } });
  const colourOf = ({ x, y }) => topaz.cells(y)[x].getFgColor();
  await topaz.shows('c.zz');
  await topaz.until('c.zz in its colour', () => colourOf(topaz.find('c.zz')) === 201);
  topaz.press('st');
  await topaz.shows(/c\.zz .*\n.*a\.py .*\n.*b\.unheard /);
});

test('marked files each go to their own action', async () => {
  const files = { 'a.lab': '', 'b.lab': '', 'c.txt': 'text', 'd/': '' };
  const topaz = startWith([plot('plot {files}')], { files });
  topaz.press(key.control('a'), 'G', key.enter);
  expect(await wordsOf(topaz)).toEqual([`${topaz.home}/a.lab`, `${topaz.home}/b.lab`]);
  expect(await wordsOf(topaz, 'editor')).toEqual([`${topaz.home}/c.txt`]);
});

test.for(['rule', 'menu', 'prompt'])(
  'a %s gives a program the same exact argument',
  async (way) => {
    const name = `${awkwardName}.lab`;
    const topaz = startWith([plot(`plot "{f}" '{name}'`)], { files: { [name]: '' } });
    topaz.press({ rule: key.enter, menu: 'op', prompt: `!plot "{f}" '{name}'\r` }[way]);
    expect(await wordsOf(topaz)).toEqual([`${topaz.home}/${name}`, name.replace(/^-/, './-')]);
  },
);

describe('questions', () => {
  test('are asked in order, also of keys typed ahead, and wrong answers again', async () => {
    const run = 'plot {s;Caption} {n;Copies} {d;Into} {p;As} {q;Go ahead?;Do it|Leave it}';
    const topaz = startWith([plot(run)], { files: { 'a.lab': '', 'out/': '' } });
    topaz.press('G', key.enter, '$(two) words\r', 'x\r');
    await topaz.shows('Copies', 'not a number');
    topaz.press(key.backspace, '3\r', 'ou\t\r', 'new.png\r');
    await topaz.shows('Go ahead?', 'Do it', 'Leave it');
    topaz.press('y');
    expect(await wordsOf(topaz)).toEqual([
      '$(two) words',
      '3',
      `${topaz.home}/out`,
      `${topaz.home}/new.png`,
    ]);
  });

  test('call the action off when dismissed, or pass nothing if it says so', async () => {
    const topaz = startWith([
      plot('plot first {s;Caption}'),
      `label = "Second"\nrun = "plot second {s;Caption}"\ndismissed = "empty"`,
    ]);
    topaz.press(key.enter, key.escape, 'os', key.escape);
    expect(await wordsOf(topaz)).toEqual(['second', '']);
  });

  test('a program is shown before it runs, and Enter says no', async () => {
    const { folder: home } = standIns({ tool: 'echo once >> "$HOME/.ran"' });
    const topaz = startTopaz({ home, words: ['tool'] });
    topaz.press('or');
    await topaz.shows('Run this?', `${home}/tool`);
    topaz.press(key.enter, 'or', 'y');
    await topaz.shows('Press any key');
    expect(readFileSync(`${home}/.ran`, 'utf8')).toBe('once\n');
  });
});

describe('options', () => {
  test('set the folder, the priority and where the output goes', async () => {
    const more = 'folder = "out"\nnice = 7\noutput = "~/log"';
    const topaz = startWith([plot('pwd; nice; echo {name} >&2', more)], {
      files: { 'a.lab': '', 'out/': '' },
    });
    topaz.press('G', key.enter);
    const log = `${topaz.home}/log`;
    await expect
      .poll(() => existsSync(log) && readFileSync(log, 'utf8'))
      .toBe(`${topaz.home}/out\n7\na.lab\n`);
  });

  test.for([
    ['terminal', 'Press any key'],
    ['detach', 'Plot:'],
    ['layer', 'Plot'],
  ])('a failure in mode %s shows its status and output', async ([mode, sign]) => {
    const topaz = startWith([plot('plot', `mode = "${mode}"`)], {
      scripts: { plot: 'echo out of ink >&2; exit 3' },
    });
    topaz.press(key.enter);
    await topaz.shows('out of ink', 'status 3', sign);
  });
});

test('an unknown file asks, asks again after a failure, and can keep the answer', async () => {
  const topaz = startWith([], {
    files: { 'a.qqq': unknown, 'b.qqq': unknown },
    scripts: { 'plot-broken': 'exit 5', plotter: recording('plotter') },
  });
  topaz.press(key.enter, 'plot-b\t\r');
  await topaz.shows('status 5. Press any key');
  topaz.press(' ');
  await topaz.shows('Open a.qqq with', '› plot-broken', 'status 5');
  topaz.press(key.control('u'), 'plot\r');
  await topaz.shows('Always use this for each QQQ file?');
  topaz.press('y', 'j', 'o');
  await topaz.shows('QQQ file', 'plot', 'More actions');
  expect(readFileSync(`${topaz.home}/.config/topaz/types.toml`, 'utf8')).toContain(
    'name = "Lab book"',
  );
});

test('a missing program is asked for again, and a name with no extension makes no rule', async () => {
  const topaz = startWith([], { files: { blob: unknown } });
  topaz.press(key.enter, 'no-such-program\r');
  await topaz.shows('no-such-program was not found');
  topaz.press(key.control('u'), 'plot\r');
  await wordsOf(topaz);
  await topaz.hasCursorOn('blob');
  topaz.press('?');
  await topaz.shows('Go to the parent folder');
});
