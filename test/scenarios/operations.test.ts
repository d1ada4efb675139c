import { chmodSync, readlinkSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { asOrdinaryUser } from '../support/jobs.ts';
import { standIns } from '../support/programs.ts';
import { key, scratchHome } from '../support/terminal.ts';
import { startIn } from '../support/working-folder.ts';

describe('the clipboard', () => {
  test('copies the marks, moves the cut entry once, and undoes both', async () => {
    const files = { 'in/a': '1', 'in/b': '2', 'in/c': '3', 'out/': '' };
    const topaz = startIn(files, { words: ['in', 'out'] });
    topaz.press('  y');
    await topaz.shows('Copied 2 items');
    topaz.press(key.tab, 'p');
    await topaz.lists('a', 'b');
    topaz.press(key.tab, 'x', key.tab, 'p');
    await topaz.shows('Move c to ~/w/out: done');
    await topaz.hasCursorOn('c');
    topaz.press('p');
    await topaz.shows('The clipboard is empty');
    topaz.press('uu');
    await topaz.holds(files);
    topaz.press('U');
    await topaz.shows('Redo "Copy 2 items to ~/w/out": done');
  });

  test('is shared between instances, and pastes links', async () => {
    const first = startIn({ 'in/a': '1', 'soft/': '', 'hard/': '' }, { words: ['in'] });
    const second = startIn({}, { home: first.home, words: ['soft', 'hard'] });
    first.press('y');
    await first.shows('Copied a');
    second.press('gl', key.tab, 'gL');
    await second.shows('Hard-link a in ~/w/hard: done');
    await expect.poll(() => readlinkSync(`${first.home}/w/soft/a`)).toBe(`${first.home}/w/in/a`);
    expect(statSync(`${first.home}/w/in/a`).nlink).toBe(2);
  });

  test('still pastes elsewhere after failing in a read-only folder', async (context) => {
    const home = scratchHome({ 'w/in/a': '1', 'w/shut/': '', 'w/open/': '', '.config/topaz/': '' });
    const user = asOrdinaryUser(context, home);
    chmodSync(`${home}/w/shut`, 0o555);
    const topaz = startIn({}, { home, words: ['in', 'shut', 'open'], ...user });
    topaz.press('x', key.tab, 'p');
    await topaz.shows('Permission denied', 'Retry', 'Skip all', 'Cancel');
    topaz.press('s');
    await topaz.shows('Failed');
    topaz.press(key.tab, 'p');
    await topaz.holds({ 'in/': '', 'shut/': '', 'open/a': '1' });
  });

  test('pasting where it was cut says that it is the same file', async () => {
    const topaz = startIn({ f: '1' });
    topaz.press('xp');
    await topaz.shows('same file');
    expect(topaz.text).not.toContain('Overwrite');
  });
});

describe('F5 and F6', () => {
  const files = { 'in/a': '1', 'out/sub/': '' };

  test('offer the other tab, which a typed path replaces', async () => {
    const topaz = startIn(files, { words: ['in', 'out'] });
    topaz.press(key.f5);
    await topaz.shows('Copy a to', '› ~/w/out/', 'sub/');
    topaz.press(key.down, key.enter, key.f6, '~/w/new/', key.enter);
    await topaz.holds({ 'in/': '', 'new/a': '1', 'out/sub/a': '1' });
  });

  test('can be walked to the destination', async () => {
    const topaz = startIn(files, { words: ['in'] });
    topaz.press(key.f6, key.control('o'));
    await topaz.shows('Walk to a folder: p moves a there');
    topaz.press('hjllp');
    await topaz.holds({ 'in/': '', 'out/sub/a': '1' });
  });

  test('walking is given up with Esc', async () => {
    const topaz = startIn(files, { words: ['in'] });
    topaz.press(key.f5, key.enter);
    await topaz.shows('Walk to a folder');
    topaz.press(key.escape, 'p');
    await topaz.shows('The clipboard is empty');
  });
});

describe('questions', () => {
  const files = { 's/f': 'new one', 'd/f': 'old' };

  test.for([[key.enter], ['o'], ['y'], [`j${key.enter}`]])(
    '%j typed ahead answers no conflict',
    async ([ahead]) => {
      const topaz = startIn(files, { words: ['s', 'd'] });
      topaz.press(key.f6, key.enter, ahead);
      await topaz.shows('Keys typed ahead do not answer', /Existing +3 B +\d{4}-/, /New +7 B/);
      await topaz.hasCursorOn('Skip');
      topaz.press(key.escape);
      await topaz.shows('cancelled');
      await topaz.holds(files);
    },
  );

  test.for([true, false])(
    'deleting needs a key typed after the question (terminal replies: %s)',
    async (answers) => {
      const topaz = startIn({ f: '1' }, { answers });
      await topaz.lists('f');
      topaz.press('Dy');
      await topaz.shows('Delete this for good?', 'cannot be undone', 'Keys typed ahead');
      await topaz.hasCursorOn('Keep');
      topaz.press(key.escape);
      await topaz.hides('for good');
      await topaz.holds({ f: '1' });
      topaz.press('D');
      await topaz.shows('Delete this for good?');
      topaz.press('y');
      await topaz.holds({});
    },
  );

  test('a conflict can be given another name, or overwritten and undone', async () => {
    const topaz = startIn(files, { words: ['s', 'd'] });
    topaz.press(key.f5, key.enter);
    await topaz.shows('Name taken');
    topaz.press('r');
    await topaz.shows('› f (2)');
    topaz.press(key.control('u'), 'g', key.enter);
    await topaz.shows('Copy f to ~/w/d: done');
    topaz.press(key.f6, key.enter);
    await topaz.shows('Name taken');
    topaz.press('o');
    await topaz.holds({ 's/': '', 'd/f': 'new one', 'd/g': 'new one' });
    topaz.press('uu');
    await topaz.holds(files);
  });

  test('removal names marks that are out of sight, not the entry under the cursor', async () => {
    const topaz = startIn({ 'photos/p': '1', 'tmp/junk': '2' }, { words: ['photos'] });
    topaz.press(' hjl', key.delete);
    await topaz.shows('Move this to the trash?', '~/w/photos/p', 'not on screen');
    topaz.press('y');
    await topaz.holds({ 'photos/': '', 'tmp/junk': '2' });
  });
});

describe('names', () => {
  test('keys typed ahead act on what was just made', async () => {
    const topaz = startIn({ a: '' });
    topaz.press('a', 'x/y/', key.enter, 'll', 'a', '.z.txt', key.enter, 'r', '2', key.enter, 'C');
    await topaz.holds({ a: '', 'x/y/.z2.txt': '', 'x/y/.z2 (2).txt': '' });
  });

  test.for(['foo-%d-baz', '$&x {name}', '~', '-rf'])('a folder can be called %s', async (name) => {
    const topaz = startIn({ 'z/': '' });
    topaz.press(key.f7, name, key.enter);
    await topaz.holds({ [`${name}/`]: '', 'z/': '' });
    await topaz.hasCursorOn(name);
  });

  test('Ctrl-U clears a name; a bad one is asked for again, and a taken one asks', async () => {
    const topaz = startIn({ 'a.txt': '1', b: '2' });
    await topaz.lists('a.txt', 'b');
    topaz.press('r', key.control('u'), '..', key.enter);
    await topaz.shows('".." cannot be a name');
    topaz.press(key.control('u'), 'b', key.enter);
    await topaz.shows('b exists in ~/w');
    topaz.press('n');
    await topaz.shows('skipped');
    await topaz.holds({ 'a.txt': '1', b: '2' });
  });

  test('no folder is deleted through Start', async () => {
    const topaz = startIn({ a: '' });
    topaz.press('`D');
    await topaz.shows('does not work on whole volumes');
  });
});

describe('renaming many', () => {
  const withEditor = (code) => ({ env: { EDITOR: `${standIns({ edit: code }).folder}/edit` } });

  test('shows what would change, swaps, and is one step to undo', async () => {
    const files = { 'a\nb': '1', 'b\udcff': '2', 'c\\n': '3' };
    const topaz = startIn(files, withEditor('sed -i "1{h;d};2G" "$1"'));
    topaz.press(key.control('a'), 'R');
    await topaz.shows('2 names change', 'a^Jb → b<FF>', 'b<FF> → a^Jb');
    await topaz.holds(files);
    topaz.press('y');
    await topaz.holds({ ...files, 'a\nb': '2', 'b\udcff': '1' });
    topaz.press('u');
    await topaz.holds(files);
  });

  test('refuses one name for two, and keeps the text for another try', async () => {
    const code =
      'if grep -q same "$1"; then sed -i "2s/$/2/" "$1"; else printf "same\\r\\nsame" >"$1"; fi';
    const topaz = startIn({ a: '1', b: '2' }, withEditor(code));
    topaz.press(key.control('a'), 'r');
    await topaz.shows('Line 1 has the same name');
    topaz.press('e');
    await topaz.shows('b → same2');
    topaz.press(key.enter);
    await topaz.holds({ same: '1', same2: '2' });
  });

  test('a long preview scrolls', async () => {
    const files = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`f${n + 10}`, '']));
    const topaz = startIn(files, withEditor('sed -i s/f/g/ "$1"'));
    topaz.press(key.control('a'), 'R');
    await topaz.shows('PgDn for more');
    topaz.press(key.pageDown);
    await topaz.shows('f49 → g49');
  });
});

describe('dragging', () => {
  test('to the other side offers to move', async () => {
    const topaz = startIn(
      { 'in/one': '1', 'out/two': '2' },
      { words: ['in', 'out'], columns: 140 },
    );
    topaz.press('|');
    await topaz.shows('one', 'two');
    topaz.drag(topaz.find('one'), topaz.find('two'));
    await topaz.shows('one into ~/w/out');
    topaz.press('m');
    await topaz.holds({ 'in/': '', 'out/one': '1', 'out/two': '2' });
  });

  test('opens the folder on which it rests, and still carries what was picked up', async () => {
    const topaz = startIn({ 'box/inner/': '', one: '1', two: '2' });
    topaz.press('j  ');
    await topaz.shows('2 marked');
    topaz.grab(topaz.find('✓ one'), topaz.find('▸ box'));
    await topaz.isIn('~/w/box');
    await topaz.hasCursorOn('inner');
    topaz.letGo(topaz.find('▸ inner'));
    await topaz.shows('2 items into ~/w/box/inner');
    topaz.press('m');
    await topaz.holds({ 'box/inner/one': '1', 'box/inner/two': '2' });
    await topaz.hides('marked');
  });

  test('onto a folder takes the marks along; a shaky click does nothing', async () => {
    const topaz = startIn({ 'box/': '', one: '1', two: '2' });
    topaz.press('j  ');
    await topaz.shows('2 marked');
    topaz.drag(topaz.find('✓ one'), topaz.find('✓ two'));
    topaz.drag(topaz.find('✓ two'), topaz.find('▸ box'));
    await topaz.shows('2 items into ~/w/box');
    topaz.press('c');
    await topaz.holds({ 'box/one': '1', 'box/two': '2', one: '1', two: '2' });
  });
});

test('after a restart the history says what went where, and undoes any one step', async () => {
  const first = startIn({ a: '1', b: '2' });
  first.run('rename x');
  first.press('gg');
  first.run('rename y');
  first.press('q');
  await first.exited;
  const topaz = startIn({}, { home: first.home });
  topaz.press('W');
  await topaz.shows(/Rename b to y +done.*\n.*Rename a to x/);
  topaz.press(key.down, key.enter);
  await topaz.shows(/moved +~\/w\/a → ~\/w\/x/);
  topaz.press('u');
  await topaz.holds({ a: '1', y: '2' });
  topaz.press('W');
  await topaz.shows(/Rename a to x +undone/);
});
