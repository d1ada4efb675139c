import { expect, test } from 'vitest';
import { LsColors } from '../../source/settings/ls-colors.ts';
import { paletteColor, rgbColor } from '../../source/terminal/color.ts';
import { attributes } from '../../source/terminal/style.ts';

const colors = new LsColors(
  'di=31:di=01;34:ln=target:junk::ow=00:so=0:pi=48;2;1;2;3:fi=37:*.gz=31:*.tar.gz=38;5;208:*.JPG=95:*~=90:*Makefile=33',
);

test('kinds are styled by their code, the last rule winning', () => {
  expect(colors.forCode('di')).toEqual({
    foreground: paletteColor(4),
    attributes: attributes.bold,
  });
  expect(colors.forCode('pi').background).toBe(rgbColor(1, 2, 3));
  expect(colors.forCode('so')).toEqual({ attributes: 0 });
  expect([colors.forCode('ln'), colors.forCode('bd')]).toEqual([undefined, undefined]);
});

test('a zero turns off a rule for permissions, so that the kind shows, as in ls', () => {
  expect(colors.forCode('ow')).toBeUndefined();
});

test.each([
  ['a.gz', 1],
  ['a.tar.gz', 208],
  ['a.jpg', 13],
  ['A.GZ', 1],
  ['a~', 8],
  ['Makefile', 3],
  ['gz', 7],
])('%s has the colour %i', (name, index) =>
  expect(colors.forName(name).foreground).toBe(paletteColor(index)),
);
