import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { key, startTopaz } from '../support/terminal.ts';

const files = { 'folder/': '', 'main.py': 'import os # naïve', 'pack.tar': '' };

/** The parameters of every sequence that has set a style. */
function styleCodes({ output }) {
  return Array.from(output.matchAll(/\x1b\[([\d;:]*)m/g), ([, codes]) =>
    codes.split(/[;:]/).map(Number),
  ).flat();
}

/** Brings the preview, a mark, a menu, hints and help onto the screen. */
async function tour(topaz) {
  for (const [keys, sign] of [
    [' ', 'import os'],
    ['s', 'Sort by'],
    [`${key.escape}g`, 'Go home'],
    [`${key.escape}?`, 'Type to search'],
  ]) {
    topaz.press(keys);
    await topaz.shows(sign);
  }
}

const shipped = readdirSync(new URL('../../themes', import.meta.url)).map((name) =>
  name.replace('.toml', ''),
);

test.for(shipped)('the theme %s loads, and its cursor stands out', async (theme) => {
  const topaz = startTopaz({ files, words: ['--theme', theme], env: { COLORTERM: 'truecolor' } });
  topaz.run('problems');
  await topaz.shows('No problems found', 'main.py');
  expect(topaz.cellOf('▸ folder').getBgColor()).not.toBe(topaz.cellOf('main.py').getBgColor());
});

test('a theme is picked from a menu', async () => {
  const topaz = startTopaz({ files, env: { COLORTERM: 'truecolor' } });
  topaz.run('theme');
  await topaz.hasCursorOn('✓ topaz');
  topaz.press('j', key.enter);
  await topaz.shows('┌');
  expect(topaz.cellOf('main.py').getBgColor()).toBe(0x0055aa);
});

test('NO_COLOR leaves only attributes, and the cursor is still seen', async () => {
  const topaz = startTopaz({
    files,
    words: ['--theme', 'magicwb'],
    env: { NO_COLOR: '1', LS_COLORS: 'di=31' },
  });
  await topaz.shows('▸ folder');
  expect(topaz.cellOf('▸ folder').isInverse()).toBeTruthy();
  await tour(topaz);
  expect(styleCodes(topaz).filter((code) => code >= 30 && code !== 39 && code !== 49)).toEqual([]);
});

test.for(['topaz', 'workbench-1.3'])(
  '%s uses only sixteen colours where there are no more',
  async (theme) => {
    const topaz = startTopaz({
      files,
      words: ['--theme', theme],
      env: { TERM: 'linux' },
      name: 'linux',
    });
    await tour(topaz);
    const codes = styleCodes(topaz);
    expect(codes).toContain(43);
    expect(codes.filter((code) => code === 38 || code === 48)).toEqual([]);
  },
);

test('LS_COLORS colours names by kind and by extension', async () => {
  const topaz = startTopaz({
    files,
    words: ['main.py'],
    env: { LS_COLORS: 'di=01;35:*.tar=38;5;99' },
  });
  await topaz.hasCursorOn('main.py');
  expect(topaz.cellOf('pack.tar').getFgColor()).toBe(99);
  expect(topaz.cellOf('folder').getFgColor()).toBe(5);
});

test('a locale without UTF-8 gets nothing but ASCII', async () => {
  const topaz = startTopaz({ files: { ...files, 'né-日本.txt': '' }, env: { LANG: 'C' } });
  await topaz.shows('> folder', 'ne-????.txt');
  await tour(topaz);
  expect(topaz.output).not.toMatch(/[^\0-\x7f]/);
});

test('the four selection styles', async () => {
  const topaz = startTopaz({
    files,
    words: ['main.py', '--set', 'background=dark', '--set', 'preview=false'],
  });
  await topaz.hasCursorOn('main.py');
  for (const [style, looksRight] of Object.entries({
    inverse: (cell) => cell.isInverse(),
    tinted: (cell) => !cell.isBgDefault() && cell.getFgColor() !== 16 && !cell.isInverse(),
    outlined: (cell) => cell.isUnderline() && /\[ +main\.py.*\]/.test(topaz.text),
    solid: (cell) => cell.getBgColor() === 214,
  })) {
    topaz.run(`set selection ${style}`);
    await topaz.until(
      style,
      () => topaz.text.includes('main.py') && looksRight(topaz.cellOf('main.py')),
    );
  }
});

test.for([
  ['light', 'ffff/ffff/ffff', 25],
  ['dark', '1010/1010/1010', 75],
])(
  'a terminal that reports a %s background gets colours to suit it',
  async ([, colour, folderColour]) => {
    const topaz = startTopaz({ files, words: ['main.py'], answers: false });
    await topaz.hasCursorOn('main.py');
    expect(topaz.output).toContain('\x1b]11;?');
    topaz.press(`\x1b]11;rgb:${colour}\x1b\\`);
    await topaz.until('another colour', () => topaz.cellOf('folder').getFgColor() === folderColour);
  },
);
