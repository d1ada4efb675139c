import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  channelsOf,
  paletteColor,
  paletteIndex,
  reduceColor,
  rgbColor,
} from '../../source/terminal/color.ts';
import {
  backgroundHint,
  detectColorDepth,
  hasUtf8Locale,
} from '../../source/terminal/environment.ts';
import { applyRendition, colorParameters } from '../../source/terminal/style.ts';

const anyColor = fc.oneof(
  fc.nat(255).map(paletteColor),
  fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255)).map((channels) => rgbColor(...channels)),
);

test('a reduced colour is one that the terminal has', () => {
  fc.assert(
    fc.property(anyColor, (color) => {
      expect(reduceColor(color, 'none')).toBe(0);
      expect(paletteIndex(reduceColor(color, '16'))).toBeLessThan(16);
      expect(paletteIndex(reduceColor(color, '256'))).toBeLessThan(256);
      expect(reduceColor(color, '24-bit')).toBe(color);
    }),
  );
});

test('a colour of the palette is found again from its channels', () => {
  for (let index = 0; index < 256; index++) {
    const color = paletteColor(index);
    expect(reduceColor(rgbColor(...channelsOf(color)), index < 16 ? '16' : '256')).toBe(color);
  }
  expect([214, 244].map((index) => channelsOf(paletteColor(index)))).toEqual([
    [255, 175, 0],
    [128, 128, 128],
  ]);
});

test('colours are read back as they are written', () => {
  fc.assert(
    fc.property(anyColor, anyColor, (foreground, background) => {
      const parameters = `${colorParameters(foreground, false)};${colorParameters(background, true)}`;
      expect(applyRendition({}, parameters)).toEqual({ foreground, background, attributes: 0 });
    }),
  );
});

test.each([
  [{ TERM: 'xterm' }, '16'],
  [{ TERM: 'linux' }, '16'],
  [{ TERM: 'tmux-256color' }, '256'],
  [{ TERM: 'xterm-kitty' }, '24-bit'],
  [{ TERM: 'xterm', COLORTERM: 'truecolor' }, '24-bit'],
  [{ TERM: 'vt100' }, 'none'],
  [{ TERM: 'xterm-kitty', NO_COLOR: '1' }, 'none'],
  [{ TERM: 'xterm-256color', NO_COLOR: '' }, '256'],
])('%j has the depth %s', (environment, depth) =>
  expect(detectColorDepth(environment)).toBe(depth),
);

test('the first locale variable that is set decides', () => {
  expect(hasUtf8Locale({ LC_ALL: 'C', LANG: 'sv_SE.UTF-8' })).toBe(false);
  expect(hasUtf8Locale({ LC_ALL: '', LANG: 'sv_SE.utf8' })).toBe(true);
});

test('COLORFGBG hints at the background', () => {
  expect(
    ['0;15', '15;default;0', '0;default'].map((COLORFGBG) => backgroundHint({ COLORFGBG })),
  ).toEqual(['light', 'dark', undefined]);
});
