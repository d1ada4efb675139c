import { expect, test } from 'vitest';
import { emptyFiles, numbered } from '../support/samples.ts';
import { key, startTopaz, wheel } from '../support/terminal.ts';

const files = {
  ...emptyFiles(['alps/peak/cairn.txt', 'alps/hut.txt', 'lisbon/tram.txt']),
  'notes.txt': 'first line',
};
const words = ['--set', 'ancestors=0'];
const longText = numbered('line ', 900).join('\n');

test('a click in an older pane closes the panes above it', async () => {
  const topaz = startTopaz({ files, words, columns: 140 });
  topaz.press('ll');
  await topaz.hasCursorOn('cairn.txt');
  topaz.click('lisbon');
  await topaz.isIn('~');
  await topaz.hasCursorOn('lisbon');
  await topaz.hides('cairn.txt');
});

test('the frame offers Parent and Root', async () => {
  const topaz = startTopaz({ files, folder: 'alps/peak' });
  await topaz.hasCursorOn('cairn.txt');
  topaz.click('[Parent]');
  await topaz.isIn('~/alps');
  topaz.click('[Root]');
  await topaz.isIn('/');
});

test('a double click enters a folder once, though the panes move under it', async () => {
  const topaz = startTopaz({ files, words });
  await topaz.hasCursorOn('alps');
  topaz.click('▸ alps', { times: 2 });
  await topaz.lists('peak', 'hut.txt');
});

test('a click in the preview of a folder goes to that entry', async () => {
  const topaz = startTopaz({ files, words });
  await topaz.shows('hut.txt');
  topaz.click('hut.txt');
  await topaz.isIn('~/alps');
  await topaz.hasCursorOn('hut.txt');
});

test('the wheel moves the cursor over a pane, and the text over the preview and the viewer', async () => {
  const topaz = startTopaz({
    files: { ...emptyFiles(numbered('file-', 9)), 'file-004': longText },
    words,
  });
  await topaz.hasCursorOn('file-001');
  topaz.click('file-002', { button: wheel.down });
  await topaz.shows('line 001');
  topaz.click('line 001', { button: wheel.down });
  await topaz.until('a scrolled preview', () => topaz.lines[2].includes('line 004'));
  topaz.click('line 009', { times: 2 });
  await topaz.until('the viewer', () => topaz.lines[1] === 'line 001');
  topaz.click('line 009', { button: wheel.down, times: 2 });
  await topaz.until('a scrolled viewer', () => topaz.lines[1] === 'line 007');
});

test('dragging the scroll bar runs through the list, also past its ends', async () => {
  const topaz = startTopaz({ files: emptyFiles(numbered('file-', 200)), words });
  await topaz.hasCursorOn('file-001');
  topaz.drag(topaz.find('┃'), { x: 70, y: 29 });
  await topaz.hasCursorOn('file-200');
  topaz.drag(topaz.find('┃'), { x: 0, y: 0 });
  await topaz.hasCursorOn('file-001');
});

test('the scroll bars of the preview and of help can be dragged too', async () => {
  const topaz = startTopaz({
    files: { ...emptyFiles(numbered('a/file-', 99)), 'b.txt': longText },
    words,
  });
  await topaz.shows('file-001', '┃');
  topaz.drag(topaz.find('┃'), { x: 99, y: 29 });
  await topaz.shows('file-099');
  topaz.press('j');
  await topaz.shows('line 001');
  // Not from the same cell as before, which would make a double click.
  topaz.drag({ x: 99, y: 10 }, { x: 99, y: 29 });
  await topaz.shows('line 900');
  topaz.press('P?');
  await topaz.shows('─ Keys ─');
  topaz.drag(topaz.find('┃'), { x: 0, y: 29 });
  await topaz.hasCursorOn('popup');
});

test('the right button opens the menu of its row, and the middle one marks', async () => {
  const topaz = startTopaz({ files, words });
  await topaz.hasCursorOn('alps');
  topaz.click('lisbon', { button: 1 });
  await topaz.lists('alps', '✓ lisbon', 'notes.txt');
  topaz.click('notes.txt', { button: 2 });
  await topaz.shows('More actions');
  topaz.click('View');
  await topaz.until('the viewer', () => topaz.lines[1] === 'first line');
});

test('tabs, the path and the function keys can be clicked', async () => {
  const topaz = startTopaz({ files, words: ['alps', 'lisbon'] });
  await topaz.isIn('~/alps');
  topaz.click('2 lisbon');
  await topaz.isIn('~/lisbon');
  topaz.click('~/lisbon');
  await topaz.shows('─ Go to ─');
  topaz.press(key.escape);
  await topaz.hides('─ Go to ─');
  topaz.click('10Quit');
  expect(await topaz.exited).toMatchObject({ exitCode: 0 });
});

test.for([1, 2])('%i clicks beside a window close it and do nothing else', async (times) => {
  const topaz = startTopaz({ files, words });
  await topaz.hasCursorOn('alps');
  topaz.click('▸ alps', { button: 2 });
  await topaz.shows('Open in a new tab');
  topaz.click('lisbon', { times });
  await topaz.hides('Open in a new tab');
  topaz.press(' ');
  await topaz.lists('✓ alps', 'lisbon', 'notes.txt');
});

test('a click on a row while a filter is typed keeps the filter', async () => {
  const topaz = startTopaz({ files: emptyFiles(['ant', 'bee', 'wren']), words });
  topaz.press('/e');
  await topaz.lists('bee', 'wren');
  topaz.click('wren');
  await topaz.hasCursorOn('wren');
  await topaz.hides('Enter keeps');
  await topaz.lists('bee', 'wren');
});
