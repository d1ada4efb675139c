import { expect, test } from 'vitest';
import { emptyFiles } from '../support/samples.ts';
import { key, startTopaz } from '../support/terminal.ts';

const files = emptyFiles(['a.txt', 'b.txt', 'c.txt']);
const startWithKeys = (text) => startTopaz({ files, config: { 'keys.toml': text } });

test("the user's keys and sequences join the shipped ones, and help shows them", async () => {
  const topaz = startWithKeys(
    '"ctrl shift p" = "move bottom"\n[marks]\n"lalt x then y then z" = "mark-all"',
  );
  topaz.press('\x1b[112;6u');
  await topaz.hasCursorOn('c.txt');
  topaz.press('k', key.alt('x'), 'yz');
  await topaz.shows('3 marked', '2/3');
  topaz.press('?mark all');
  await topaz.shows('Lalt-X y z');
});

test('an empty command takes a key away', async () => {
  const topaz = startWithKeys('q = ""');
  topaz.press('q');
  await topaz.shows('q has no command here');
});

test('a new popup key replaces the old', async () => {
  const topaz = startWithKeys('[palette]\npopup = ";"');
  topaz.press(':');
  await topaz.shows(': has no command here');
  topaz.press(';');
  await topaz.shows('─ Commands ─');
});

test.for([
  [5, -5, '3/3'],
  [-5, 5, '3 marked'],
])(
  'with priorities %i and %i, the higher commodity takes a key that both match',
  async ([cascade, marks, outcome]) => {
    const topaz = startWithKeys(
      `[cascade]\npriority = ${cascade}\n"-shift f6" = "move bottom"\n[marks]\npriority = ${marks}\nf6 = "mark-all"`,
    );
    topaz.press('\x1b[17~');
    await topaz.shows(outcome);
  },
);

test('a commodity that is disabled in the file can be enabled by command', async () => {
  const topaz = startWithKeys('[marks]\nenabled = false');
  topaz.press('*');
  await topaz.shows('* has no command here');
  topaz.run('commodity enable marks');
  topaz.press('*');
  await topaz.shows('3 marked');
});

test('a commodity stays disabled when settings change', async () => {
  const topaz = startTopaz({ files });
  topaz.run('commodity disable marks');
  topaz.press('.');
  topaz.run('set key_preset mc');
  topaz.press('*');
  await topaz.shows('* has no command here');
});

test('commodities are shown and hidden by command, and the palette cannot be disabled', async () => {
  const topaz = startTopaz({ files });
  await topaz.shows('Empty file');
  topaz.run('commodity hide preview');
  topaz.run('commodity hide preview');
  topaz.run('commodity disable palette');
  await topaz.shows('The palette stays on');
  expect(topaz.text).not.toContain('Empty file');
  topaz.run('commodity show bookmarks');
  await topaz.shows('No bookmarks yet');
});

test.for([
  ['lf', ['v', '3 marked'], ['zh', 'hidden shown'], ['ss', 'by size'], ['i', '7Search']],
  ['ranger', ['v', '3 marked'], ['om', 'by date'], ['gn', / 2 ana/], ['cd', '─ Go to ─']],
  [
    'mc',
    [key.control('t'), '1 marked'],
    [key.alt('.'), 'hidden shown'],
    ['\x1b[20~', '─ Commands ─'],
  ],
])('the %s preset has its keys', async ([preset, ...steps]) => {
  const topaz = startTopaz({ files, config: { 'settings.toml': `key_preset = "${preset}"` } });
  topaz.run('problems');
  await topaz.shows('No problems found');
  for (const [keys, outcome] of steps) {
    topaz.press(keys);
    await topaz.shows(outcome);
  }
});
