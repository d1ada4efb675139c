import { test } from 'vitest';
import { emptyFiles, numbered } from '../support/samples.ts';
import { startTopaz } from '../support/terminal.ts';

test('a folder shows its entries, and scrolls', async () => {
  const topaz = startTopaz({ files: emptyFiles([...numbered('a/file-', 60), 'b/']) });
  await topaz.shows('file-001', '60 entries');
  topaz.press('JJJJ');
  await topaz.shows('file-060');
  topaz.press('j');
  await topaz.shows('Empty');
});

test('source code has syntax colours', async () => {
  const topaz = startTopaz({ files: { 'a.py': 'import plain\ntext = "quoted" # remark\n' } });
  await topaz.shows('python', 'remark');
  const colours = () =>
    ['import', 'plain', '"quoted', '# remark'].map((text) => topaz.cellOf(text).getFgColor());
  await topaz.until('four colours', () => new Set(colours()).size === 4);
});

test('text is decoded from its encoding, and anything else is hex', async () => {
  const sentence = 'Les élèves déjà âgés préfèrent le café';
  const wide = Buffer.from(`\ufeff${sentence}\r\n`, 'utf16le');
  const samples = {
    'a-little.txt': [wide, sentence, 'utf-16le'],
    'b-big.txt': [Buffer.from(wide).swap16(), sentence, 'utf-16be'],
    'c-latin.txt': [Buffer.from(sentence, 'latin1'), sentence],
    'd-marked.txt': [`\ufeff${sentence}`, `│ ${sentence}`],
    'e-old-mac.txt': ['first\rsecond\r', '│ first', '│ second'],
    'f-empty.png': ['', 'Empty file'],
    'g.bin': [Buffer.from('\0\x01AB\xff', 'latin1'), /0000 {2}00 01 41 42 ff +\.\.AB\./, 'binary'],
  };
  const files = Object.fromEntries(Object.entries(samples).map(([name, [bytes]]) => [name, bytes]));
  const topaz = startTopaz({ files, columns: 140 });
  for (const [name, [, ...shown]] of Object.entries(samples)) {
    await topaz.shows(`─ ${name} ─`, ...shown);
    topaz.press('j');
  }
});

test('text scrolls by half pages, and the next file starts at its top', async () => {
  const files = {
    'a.txt': numbered('line ', 500).join('\n'),
    'b.txt': numbered('row ', 500).join('\n'),
  };
  const topaz = startTopaz({ files });
  const startsAt = (text) => topaz.until(text, () => topaz.lines[2].includes(text));
  await startsAt('line 001');
  for (const [keys, first] of [
    ['J', 'line 013'],
    ['J', 'line 025'],
    ['J', 'line 037'],
    ['K', 'line 025'],
    ['j', 'row 001'],
  ]) {
    topaz.press(keys);
    await startsAt(first);
  }
});

test('huge files and endless lines are previewed from their start', async () => {
  const topaz = startTopaz({
    files: {
      'a.js': Buffer.alloc(40e6, 'short();\n'),
      'b.html': Buffer.alloc(5e6, '<p class="x">wide</p>'),
      'c.txt': 'the small one',
    },
  });
  await topaz.shows('short();');
  topaz.press('j');
  await topaz.shows('<p class="x">wide</p>');
  topaz.press('kjj');
  await topaz.shows('the small one');
});

test('the preview yields to a narrow screen and to its key', async () => {
  const topaz = startTopaz({ files: { 'a.txt': 'contents' } });
  await topaz.shows('contents');
  topaz.resize(60, 30);
  await topaz.until(
    'no preview',
    () => !topaz.text.includes('─ a.txt') && /\d:\d\d$/.test(topaz.lines[0].trimEnd()),
  );
  topaz.resize(100, 30);
  await topaz.shows('contents');
  topaz.press('P');
  await topaz.hides('contents');
});
