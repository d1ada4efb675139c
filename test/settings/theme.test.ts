import { afterEach, describe, expect, test, vi } from 'vitest';
import { defaultSettings } from '../../source/settings/schema.ts';
import { parseStyle } from '../../source/settings/style-words.ts';
import { resolveTheme } from '../../source/settings/theme.ts';
import { loadTheme, roles, themeNames } from '../../source/settings/theme-file.ts';
import { channelsOf, paletteColor, reduceColor, rgbColor } from '../../source/terminal/color.ts';
import { attributes } from '../../source/terminal/style.ts';
import { scratchFolder } from '../support/scratch.ts';

afterEach(() => vi.unstubAllEnvs());

function load(name, settings = {}, files = {}) {
  const problems = [];
  const { sheets } = loadTheme(name, scratchFolder(files), problems);
  return {
    problems,
    ...resolveTheme(
      sheets,
      { ...defaultSettings, colors: '24-bit', background: 'dark', ...settings },
      undefined,
    ),
  };
}

/** The contrast ratio of the Web Content Accessibility Guidelines, from 1 to 21. */
function contrast(...colors) {
  const [darker, lighter] = colors
    .map((color) => {
      const [red, green, blue] = channelsOf(color).map((value) =>
        value <= 10 ? value / 3294 : ((value / 255 + 0.055) / 1.055) ** 2.4,
      );
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
    })
    .sort((first, second) => first - second);
  return lighter / darker;
}

const textRoles = roles.filter((role) => !/border|shadow/.test(role));
const [black, white] = [rgbColor(0, 0, 0), rgbColor(255, 255, 255)];

describe.each(themeNames(process.env.HOME))('the shipped theme %s', (name) => {
  test('loads without problems', () => expect(load(name).problems).toEqual([]));

  test.each([
    ['24-bit', 'dark'],
    ['24-bit', 'light'],
    ['256', 'dark'],
    ['256', 'light'],
  ])('is readable in %s colours on a %s terminal', (colors, background) => {
    const { styles } = load(name, { colors, background });
    const [ink, paper] = background === 'dark' ? [white, black] : [black, white];
    const shown = (role, part, fallback) =>
      reduceColor(styles[role][part] || styles.pane[part] || 0, colors) || fallback;
    const faint = textRoles.filter(
      (role) => contrast(shown(role, 'foreground', ink), shown(role, 'background', paper)) < 3,
    );
    expect(faint).toEqual([]);
  });

  // Against the terminal's own background, it is the user's palette that decides.
  test('is readable in 16 colours wherever it sets the background', () => {
    const { styles } = load(name, { colors: '16' });
    const faint = textRoles.filter((role) => {
      const pair = ['foreground', 'background'].map(
        (part) => styles[role][part] || styles.pane[part],
      );
      return pair.every(Boolean) && contrast(...pair.map((color) => reduceColor(color, '16'))) < 3;
    });
    expect(faint).toEqual([]);
  });

  test('shows the cursor without any colour', () => {
    const { styles } = load(name, { colors: 'none' });
    expect(styles.cursor.attributes & attributes.inverse).toBeTruthy();
    expect(roles.filter((role) => styles[role].foreground || styles[role].background)).toEqual([]);
  });
});

test("a user's theme changes only what it names", () => {
  const own = load(
    'own',
    {},
    { 'themes/own.toml': 'inherits = "magicwb"\n[styles]\nfolder = 208' },
  );
  expect(own.problems).toEqual([]);
  expect(own.styles).toEqual({ ...load('magicwb').styles, folder: parseStyle('208') });
});

test('themes that inherit from each other still get the default one', () => {
  const files = { 'themes/a.toml': 'inherits = "b"', 'themes/b.toml': 'inherits = "a"' };
  expect(load('a', {}, files).styles).toEqual(load('topaz').styles);
});

test('slips in a theme are reported by line, and the rest loads', () => {
  const text = [
    'inherits = "magic"',
    'border = "dubble"',
    '[styles]',
    'foldr = "red"',
    'link = "gren"',
    'mark = "red"',
    '[drak]',
  ].join('\n');
  const { problems, styles } = load('own', {}, { 'themes/own.toml': text });
  const suggestions = Object.fromEntries(
    problems.map(({ line, text }) => [line, /mean "(.*)"/.exec(text)?.[1]]),
  );
  expect(suggestions).toEqual({ 1: 'magicwb', 2: 'double', 4: 'folder', 5: 'green', 7: 'dark' });
  expect(styles.mark.foreground).toBe(paletteColor(1));
});

test('style words', () => {
  expect(parseStyle('Bold italic #fA0 on bright-blue')).toEqual({
    attributes: attributes.bold | attributes.italic,
    foreground: rgbColor(255, 170, 0),
    background: paletteColor(12),
  });
  for (const text of ['256', '#12345', 'red on'])
    expect(() => parseStyle(text)).toThrow('not a colour');
});

test('a tint falls back to solid where it cannot be shown', () => {
  expect(
    ['256', '16', 'none'].map((colors) => load('topaz', { selection: 'tinted', colors }).selection),
  ).toEqual(['tinted', 'solid', 'solid']);
});

test("LS_COLORS applies on the terminal's own background, or when asked for", () => {
  vi.stubEnv('LS_COLORS', 'di=31');
  const uses = (name, settings) => Boolean(load(name, settings).lsColors);
  expect([uses('topaz'), uses('magicwb', { ls_colors: 'always' })]).toEqual([true, true]);
  expect([
    uses('magicwb'),
    uses('topaz', { ls_colors: 'never' }),
    uses('topaz', { colors: 'none' }),
  ]).toEqual([false, false, false]);
});
