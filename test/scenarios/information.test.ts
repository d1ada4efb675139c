import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, linkSync, statSync, truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { asOrdinaryUser } from '../support/jobs.ts';
import { mountMemoryDisk } from '../support/mounts.ts';
import { flatPng } from '../support/pictures.ts';
import { needPrograms } from '../support/scratch.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

const modeOf = (path) => (statSync(path).mode & 0o7777).toString(8);
const diskUse = (path) =>
  Number.parseInt(execFileSync('du', ['-sk', path], { encoding: 'utf8' }), 10);

function fill(topaz, label, text) {
  topaz.click(label);
  topaz.press(key.control('u'), text);
}

function treeWithLinks() {
  const home = scratchHome({
    't/a.png': Buffer.alloc(300_000, 1),
    't/sub/b.txt': Buffer.alloc(100_000, 65),
    't/sub/hole': '',
    't/link': { link: '/usr' },
  });
  linkSync(`${home}/t/a.png`, `${home}/t/sub/again.png`);
  truncateSync(`${home}/t/sub/hole`, 1e7);
  return home;
}

describe('the information window', () => {
  test('edits the comment; undo takes it back, but not over a later one', async (context) => {
    needPrograms(context, 'getfattr', 'setfattr');
    const topaz = startTopaz({ files: { a: '' }, columns: 80, rows: 24 });
    const attributes = (program, ...words) =>
      execFileSync(program, [...words, 'a'], { cwd: topaz.home, encoding: 'utf8' });
    await topaz.hasCursorOn('a');
    topaz.press('i');
    await topaz.shows('Comment');
    fill(topaz, 'Comment', `paid in May${key.enter}`);
    await topaz.shows('Change a: done');
    expect(attributes('getfattr', '-d')).toContain('user.xdg.comment="paid in May"');
    topaz.press('u');
    await topaz.shows('Undo "Change a": done');
    expect(attributes('getfattr', '-d')).toBe('');
    topaz.press('U');
    await topaz.shows('Redo "Change a": done');
    attributes('setfattr', '-n', 'user.xdg.comment', '-v', 'later');
    topaz.press('u');
    await topaz.shows('It has changed since');
    expect(attributes('getfattr', '-d')).toContain('"later"');
  });

  test('keeps the grid and the octal field in step, and one undo takes back mode and name', async () => {
    const topaz = startTopaz({
      files: { 'a.png': await flatPng([1, 2, 3]) },
      columns: 80,
      rows: 24,
    });
    topaz.press('i');
    await topaz.shows('PNG picture', /Picture +8×8/, /Octal +0644/, /Modified +\d{4}-/);
    topaz.click('[ ] setuid');
    await topaz.shows(/Octal +4644/);
    fill(topaz, 'Octal', '750');
    await topaz.shows('[✓] read  [ ] write  [✓] run  [ ] setgid', '[ ] setuid');
    fill(topaz, 'Name', `b.png${key.enter}`);
    await topaz.hasCursorOn('b.png');
    expect(modeOf(`${topaz.home}/b.png`)).toBe('750');
    topaz.press('u');
    await topaz.hasCursorOn('a.png');
    expect(modeOf(`${topaz.home}/a.png`)).toBe('644');
  });

  test('refuses a wrong value with its cause, and asks before changes are dropped', async () => {
    const topaz = startTopaz({ files: { a: { link: 'b' }, b: '' } });
    topaz.press('i');
    await topaz.shows(/Leads to +b/);
    topaz.press(key.escape, 'ji');
    await topaz.shows(/Octal +0644/);
    fill(topaz, 'Octal', `98${key.enter}`);
    await topaz.shows('three or four digits');
    topaz.press(key.control('u'), '600', key.down, key.down);
    topaz.click({ ...topaz.find('User'), x: topaz.find('User').x + 30 });
    topaz.press(key.control('u'), 'no-such-group', key.enter);
    await topaz.shows('There is no group "no-such-group"');
    topaz.press(key.escape);
    await topaz.shows('Save the changes to b?');
    topaz.press('d');
    await topaz.hides('Octal');
    expect(modeOf(`${topaz.home}/b`)).toBe('644');
  });

  test('is one for all marks, and changes only the bits that were switched', async () => {
    const home = scratchHome({ a: '', b: '' });
    chmodSync(`${home}/b`, 0o755);
    const topaz = startTopaz({ home });
    topaz.press('  i');
    await topaz.shows('2 entries', '[~] run', '2 files');
    topaz.click('[ ] write');
    topaz.press(key.enter);
    await topaz.shows('Change 2 items: done');
    expect([modeOf(`${home}/a`), modeOf(`${home}/b`)]).toEqual(['664', '775']);
  });

  test('changes what is inside, and files do not become runnable', async () => {
    const topaz = startTopaz({ files: { 't/sub/f': '' } });
    topaz.press('i');
    await topaz.shows('Also change');
    topaz.click('Also change');
    await topaz.shows(/Files +unchanged/);
    fill(topaz, 'Octal', '770');
    await topaz.shows(/Folders +0770 +Files +0660/);
    topaz.press(key.enter);
    await topaz.shows('Change t: done');
    expect(['t', 't/sub', 't/sub/f'].map((name) => modeOf(`${topaz.home}/${name}`))).toEqual([
      '770',
      '770',
      '660',
    ]);
  });

  test('dims what this user may not change', async (context) => {
    const home = scratchHome({ 'locked/theirs': '' });
    const user = asOrdinaryUser(context, home);
    if (!user.uid) context.skip('Only root can make a file of another user');
    execFileSync('chown', ['-R', '0:0', `${home}/locked`]);
    const topaz = startTopaz({ home, words: ['locked'], ...user });
    topaz.press('i');
    await topaz.shows('Octal');
    expect(
      ['Octal', 'Name', '[✓] read', 'Type'].map(
        (text) => topaz.cellOf(text).isFgDefault() && !topaz.cellOf(text).isDim(),
      ),
    ).toEqual([false, false, false, true]);
    topaz.click('[ ] run');
    topaz.press(key.escape);
    await topaz.hides('Octal');
  });

  test("counts a folder as du does, and shows a volume's use", async (context) => {
    const home = treeWithLinks();
    mountMemoryDisk(context, `${home}/v`, '4m');
    const topaz = startTopaz({ home, words: ['--set', 'size_format=k'] });
    topaz.press('i');
    await topaz.shows(`${diskUse(`${home}/t`)} K on disk`, /5 files, one folder +[^;]/);
    topaz.press(key.escape, 'ji');
    await topaz.shows(/Volume +tmpfs/, /░+ 0%, 4,096 K of 4,096 K free/);
  });

  test('can be one of several, which are cycled and closed together', async () => {
    const topaz = startTopaz({
      files: { a: '', b: '', c: '' },
      words: ['--set', 'info_centred=false'],
      columns: 120,
      rows: 36,
    });
    topaz.press('i', key.control('o'), 'ji');
    await topaz.shows('Information 2 of 2', /Name +b/);
    expect(topaz.lines[1]).toMatch(/^╭─ a /);
    topaz.press(key.alt('n'));
    await topaz.shows(/Name +a/);
    topaz.press(key.alt('q'));
    await topaz.hides('Information');
    topaz.press(key.control('a'), 'i');
    await topaz.shows('Each by itself');
    topaz.click('Each by itself');
    await topaz.shows('Information 4 of 4');
  });
});

test('disk usage lists by size with a chart, walks, and trashes', async () => {
  const home = treeWithLinks();
  const topaz = startTopaz({ home, words: ['t', '--set', 'size_format=k'] });
  topaz.press('gu');
  await topaz.shows(
    `${diskUse(`${home}/t`)} K in 5 files`,
    / sub\/.*\n.* a\.png.*\n.* link/,
    /█ Picture +296 K/,
    /█ Text +100 K/,
    /73% +25% +2%/,
  );
  topaz.press(key.enter);
  await topaz.shows('~/t/sub', `${diskUse(`${home}/t/sub`)} K in 3 files`);
  topaz.press('jd');
  await topaz.shows('Move this to the trash?');
  topaz.press('y');
  await topaz.shows('in 2 files');
  expect(existsSync(`${home}/.local/share/Trash/files/b.txt`)).toBe(true);
  topaz.press('h');
  await topaz.shows(`${diskUse(`${home}/t`)} K in 4 files`);
  topaz.press('O');
  await topaz.hides('Disk usage');
  await topaz.hasCursorOn('sub');
});

test('topaz info agrees with du, and names what it cannot read', () => {
  const { topaz, home } = commandLine({}, treeWithLinks());
  const { lines, status, errors } = topaz('info', 't', 't/link', 'gone', '--json');
  const [folder, link] = lines.map((line) => JSON.parse(line));
  const size = 300_000 + 100_000 + 1e7 + 4;
  expect(folder).toMatchObject({ path: 't', type: 'Folder', size, mode: '0755', icon: null });
  expect(Math.ceil(folder.diskSize / 1024)).toBe(diskUse(`${home}/t`));
  expect(link).toMatchObject({ link: '/usr', size: 4 });
  expect([status, errors]).toEqual([1, 'topaz: gone: No such file or folder\n']);
  expect(topaz('info', 't/a.png').output).toMatch(/Size +300 kB \(300,000\)/);
  expect(topaz('info', 'gone').status).toBe(2);
});
