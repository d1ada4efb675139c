import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { treeOf } from '../support/jobs.ts';
import { awkwardName, recorded, recording, standIns } from '../support/programs.ts';
import { key, startTopaz } from '../support/terminal.ts';

const files = { 'w/folder/': '', 'w/a.txt': 'good', 'w/b.txt': 'bad', 'w/c.md': 'good' };
const start = (buttons, options) =>
  startTopaz({ files, words: ['w'], config: { 'buttons.toml': buttons }, ...options });
const saved = ({ home }) => readFileSync(`${home}/.config/topaz/buttons.toml`, 'utf8');
const checker = `[f11]\nlabel = "Test"\nrun = "grep -q good {f}"\non = "files"\npattern = "#?.txt"\n`;

test('all twelve fit in 80 columns', async () => {
  await start('', { columns: 80 }).shows(/1Help ?2Rename.*9Info ?10Quit ?11Unpack ?12Actions/);
});

test('a button runs on every mark, and sums up what was skipped or failed', async () => {
  const topaz = start(checker);
  topaz.press(key.control('a'), 'b-');
  await topaz.shows(
    'Test: 1 done, 2 skipped, 1 failed',
    'b.txt: Failed with status 1',
    'c.md: "Test" does not',
  );
});

test('one that does not apply is dimmed, and says so if pressed', async () => {
  const topaz = start(checker);
  await topaz.hasCursorOn('folder');
  const colorOf = (text) => topaz.cellOf(text).getFgColor();
  expect(colorOf('11Test')).not.toBe(colorOf('1Help'));
  topaz.click('Test');
  await topaz.shows('"Test" does not apply');
  topaz.press('j');
  await topaz.until('it to be lit', () => colorOf('11Test') === colorOf('1Help'));
});

test('a name reaches the program as one exact argument', async () => {
  const { PATH } = standIns({ note: recording('note') });
  const topaz = start('[f1]\nlabel = "Note"\nrun = "note {files}"', {
    files: { [`w/${awkwardName}`]: '' },
    env: { PATH },
  });
  topaz.press(key.f1);
  expect((await recorded(topaz.home, 'note')).words).toEqual([`${topaz.home}/w/${awkwardName}`]);
});

test('a command with a pattern gets only the marks that match', async () => {
  const topaz = start('[f5]\nlabel = "Keep"\ncommand = "copy-to ~/kept/"\npattern = "#?.txt"');
  topaz.press(key.control('a'), key.f5);
  await topaz.shows(': done');
  expect(Object.keys(treeOf(`${topaz.home}/kept`))).toEqual(['a.txt', 'b.txt']);
});

test.for([
  ['INFO', /Type +Text/],
  ['WBINFO', /Size +4 B/],
  ['CHECK', 'a.txt exists'],
  ['RENAME', 'Rename a.txt'],
  ['ACTION', 'opened a.txt'],
])("DArc's %s is there by name", async ([name, sign]) => {
  const { PATH } = standIns({ edit: 'echo opened "${1##*/}"; read line' });
  const topaz = start(`[f1]\nlabel = "It"\ncommand = "${name}"`, { env: { PATH, EDITOR: 'edit' } });
  topaz.press('jb1');
  await topaz.shows(sign);
});

test('mistakes are reported by line, and leave the shipped button', async () => {
  const { topaz } = commandLine({
    '.config/topaz/buttons.toml': '[f13]\n[f2]\nlable = "x"\n[f3]\nlabel = "V"\ncommand = "veiw"\n',
  });
  expect(topaz('check').output).toMatch(
    /:1: The buttons are.*\n.*:3: .*"label"\?\n.*:4: .*"view"\?/,
  );
});

describe('the editor', () => {
  const save = key.control('s');

  test('edits a button, keeping the comments', async () => {
    const topaz = start('# mine\n[f2] # short\nlabel = "Name"\n');
    topaz.press('B', key.enter);
    await topaz.shows('[Buttons]');
    topaz.press(key.control('u'), save);
    await topaz.shows('It needs a label');
    topaz.press('Count', key.tab, 'wc {f}', save);
    await topaz.shows('1Count', '2Name');
    expect(saved(topaz)).toBe(
      '# mine\n[f2] # short\nlabel = "Name"\n\n[f1]\nlabel = "Count"\nrun = "wc {f}"\n',
    );
  });

  test('copies, swaps and clears; a set is saved and loaded', async () => {
    const topaz = start('');
    topaz.press('B', key.alt('a'), '~/set.toml', key.enter);
    await topaz.shows('Wrote ~/set.toml');
    topaz.click('[Copy]');
    topaz.press('2');
    await topaz.shows('F2  Help');
    topaz.click('F3  View');
    topaz.click('[Swap]');
    topaz.press('4');
    await topaz.shows('F3  Edit', 'F4  View');
    topaz.click('[Clear]');
    topaz.press(save);
    await topaz.shows(/1Help +2Help +4View/);
    topaz.press('B', key.alt('o'), '~/set.toml', key.enter);
    await topaz.shows('Loaded ~/set.toml');
    topaz.press(save);
    await topaz.shows(/2Rename +3View +4Edit/);
    expect(saved(topaz).trim()).toBe('version = 1');
  });
});
