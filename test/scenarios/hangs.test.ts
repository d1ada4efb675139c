import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { mountFuse, mountMemoryDisk } from '../support/mounts.ts';
import { startLine } from '../support/programs.ts';
import { makeFiles, scratchFolder } from '../support/scratch.ts';
import { environment, key, startTopaz, TestTerminal, topazPath } from '../support/terminal.ts';

async function expectCleanQuit(topaz) {
  topaz.press('q');
  expect(await topaz.exited).toMatchObject({ exitCode: 0, signal: 0 });
}

describe('a mount that never answers', () => {
  async function deadMount(context, files) {
    const home = scratchFolder({ 'ok/alive.txt': 'still readable', ...files });
    const disk = await mountFuse(context, `${home}/dead`, { 'inner/deep.txt': '' });
    disk.stall();
    return { home, disk };
  }

  test('can be entered and given up five times, and its neighbour still lists', async (context) => {
    const { home, disk } = await deadMount(context);
    const topaz = startTopaz({ home, words: ['--set', 'preview=false'] });
    for (let round = 0; round < 5; round++) {
      await topaz.hasCursorOn('dead');
      const stuck = disk.stuckCalls();
      topaz.press(key.enter);
      await topaz.isIn('~/dead');
      await expect.poll(disk.stuckCalls).toBeGreaterThan(stuck);
      topaz.press(key.escape);
      await topaz.isIn('~');
    }
    topaz.press(key.down, key.enter, key.f3);
    await topaz.shows('still readable');
    topaz.press('q');
    await expectCleanQuit(topaz);
  });

  test('keeps keys in order until it answers again, letters that would leave among them', async (context) => {
    const home = scratchFolder();
    const disk = await mountFuse(context, `${home}/slow`, { 'a.txt': '', 'hq.txt': 'found it' });
    disk.stall();
    const topaz = startTopaz({ home, words: ['slow', '--set', 'preview=false'] });
    await topaz.shows('Reading');
    topaz.press('j/hq', key.enter, 'ov');
    // The terminal's answer lies behind those keys, so once it has been acted on they have been read.
    topaz.press('\x1b]11;rgb:ffff/ffff/ffff\x07');
    await topaz.until('the light theme', () => topaz.cells(0).at(-1).getBgColor() === 254);
    disk.recover();
    await topaz.shows('found it');
  });

  test('lets the cursor move on from a link that does not open', async (context) => {
    const { home } = await deadMount(context, { shortcut: { link: 'dead/inner' } });
    const topaz = startTopaz({ home });
    await topaz.shows('shortcut →');
    topaz.press('G', key.enter, 'k');
    await topaz.hasCursorOn('ok');
  });

  test('holds up neither a link into it, nor sorting by date', async (context) => {
    const { home } = await deadMount(context, { shortcut: { link: 'dead/inner' } });
    const topaz = startTopaz({ home, words: ['--set', 'sort=date'] });
    await topaz.shows('shortcut → dead/inner');
    topaz.press('G', key.enter);
    await topaz.shows('Waiting for the disk');
    topaz.press(key.escape);
    await topaz.hides('Waiting for the disk');
    await expectCleanQuit(topaz);
  });

  test('is listed in Start, beside the free space of other volumes', async (context) => {
    const { home } = await deadMount(context);
    await mountFuse(context, `${home}/well`);
    const topaz = startTopaz({ home, columns: 160, rows: 60 });
    await topaz.isIn('~');
    topaz.press('`');
    await topaz.shows(`${home}/dead`, /\/well +7(\.0)? MB free/);
    await expectCleanQuit(topaz);
  });

  test('can be left behind when Topaz was started inside it', async (context) => {
    const home = scratchFolder({ 'ok/': '' });
    const disk = await mountFuse(context, `${home}/dead`, { 'inner/': '' });
    // The usual `topaz` script would be the one to hang, since a shell looks at its folder.
    const topaz = startLine(
      `cd dead/inner; echo inside; read line; exec '${process.execPath}' '${topazPath}'`,
      { home },
    );
    await topaz.shows('inside');
    disk.stall();
    topaz.press(key.enter);
    await topaz.isIn('~/dead/inner');
    topaz.press('~');
    await topaz.shows('▸ ok');
    topaz.press('!echo $((6 * 7))', key.enter);
    await topaz.shows(/^42$/m, 'Press any key');
    topaz.press(' ');
    await expectCleanQuit(topaz);
  });

  test('shows its entries when it comes back', async (context) => {
    const { home, disk } = await deadMount(context);
    const topaz = startTopaz({ home, words: ['dead/inner'] });
    await topaz.isIn('~/dead/inner');
    await expect.poll(disk.stuckCalls).toBeGreaterThan(0);
    disk.recover();
    await topaz.hasCursorOn('deep.txt');
  });

  test('holds up neither completing a path in it, nor going there', async (context) => {
    const { home } = await deadMount(context);
    const topaz = startTopaz({ home });
    await topaz.hasCursorOn('dead');
    topaz.press('cdead/in', key.tab, 'ner');
    await topaz.shows('dead/inner');
    topaz.press(key.enter);
    await topaz.shows('Waiting for the disk');
    topaz.press(key.escape, key.down);
    await topaz.hasCursorOn('ok');
    await expectCleanQuit(topaz);
  });

  test('gets no editor or shell stuck in it', async (context) => {
    const home = scratchFolder();
    const disk = await mountFuse(context, `${home}/dead`, { 'a.txt': 'some text' });
    const topaz = startTopaz({ home, words: ['dead'], env: { EDITOR: 'cat' } });
    await topaz.shows('some text');
    disk.stall();
    for (const keys of ['e', key.control('o'), `!ls${key.enter}`]) {
      topaz.press(keys);
      await topaz.shows('Waiting for the disk');
      topaz.press(key.escape);
      await topaz.hides('Waiting for the disk');
    }
    await expectCleanQuit(topaz);
  });

  test('does not hold up a working mount that holds it and a link to it', async (context) => {
    const home = scratchFolder();
    await mountFuse(context, `${home}/server`, {
      'dead/': '',
      'notes.txt': 'twelve bytes',
      shortcut: { link: 'dead/inner' },
    });
    (await mountFuse(context, `${home}/server/dead`, { 'inner/': '' })).stall();
    const topaz = startTopaz({ home, words: ['server'] });
    await topaz.shows('▸ dead', /notes\.txt +12 B/, 'shortcut → dead/inner');
    await expectCleanQuit(topaz);
  });
});

describe('a FUSE mount that works', () => {
  test('lists, previews and follows changes, with odd names too', async (context) => {
    const home = scratchFolder();
    const { source } = await mountFuse(context, `${home}/server`, {
      'a\udcff/é\nb.txt': 'far away',
      'plain.txt': '',
    });
    const topaz = startTopaz({ home });
    await topaz.shows('plain.txt');
    topaz.press(key.right, key.right);
    await topaz.shows('far away');
    makeFiles(source, { 'a\udcff/new.txt': '' });
    await topaz.shows('new.txt');
    rmSync(`${source}/plain.txt`);
    topaz.press(key.left);
    await topaz.isIn('~/server');
    await topaz.hides('plain.txt');
  });

  test('is reached through links, also from one such mount to another', async (context) => {
    const home = scratchFolder({ shortcut: { link: 'one/onward' } });
    await mountFuse(context, `${home}/one`, { onward: { link: '../two/inner' } });
    await mountFuse(context, `${home}/two`, { 'inner/deep.txt': 'far away' });
    const topaz = startTopaz({ home });
    await topaz.shows('shortcut');
    topaz.press('G', key.enter);
    await topaz.isIn('~/shortcut');
    await topaz.shows('far away');
  });
});

test('mounting and unmounting fire their bindings and update Start', async (context) => {
  const home = scratchFolder();
  const keys = `version = 1
    [display]
    diskinserted = "set show_hidden true"
    diskremoved = "set sort_reverse true"`;
  const topaz = startTopaz({ home, config: { 'keys.toml': keys }, columns: 160, rows: 60 });
  await topaz.isIn('~');
  topaz.press('`');
  await topaz.shows('Home');
  const unmount = mountMemoryDisk(context, `${home}/stick`);
  await topaz.shows(new RegExp(`${home}/stick +3.1 MB free`));
  await topaz.until('the binding to fire', () => topaz.lines.at(-2).includes('hidden'));
  unmount();
  await topaz.hides(`${home}/stick`);
  await topaz.shows('reverse');
});

test('what the user may not read is shown as such', async (context) => {
  const home = scratchFolder({ 'closed/inside': '', 'secret.txt': 'not for you' });
  // Root may read anything, and the other user may have no way to the checkout.
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const copy = scratchFolder();
  for (const part of ['dist', 'config', 'themes'])
    cpSync(`${dirname(dirname(topazPath))}/${part}`, `${copy}/${part}`, { recursive: true });
  execFileSync('chmod', ['-R', 'a+rX', copy]);
  if (
    spawnSync(process.execPath, [`${copy}/dist/topaz.cjs`, '-V'], { ...user, cwd: '/' }).status !==
    0
  )
    context.skip('An ordinary user cannot run this Node');
  chmodSync(home, 0o777);
  for (const name of ['closed', 'secret.txt']) chmodSync(`${home}/${name}`, 0);
  onTestFinished(() => chmodSync(`${home}/closed`, 0o700));

  const topaz = new TestTerminal(process.execPath, [`${copy}/dist/topaz.cjs`], {
    cwd: home,
    env: environment(home, { EDITOR: 'cat' }),
    ...user,
  });
  await topaz.shows(/× closed +locked/, '× secret.txt', 'Permission denied');
  topaz.press(key.right);
  await topaz.isIn('~/closed');
  await topaz.shows('Permission denied');
  topaz.press(key.control('o'));
  await topaz.shows('~/closed: Permission denied');
  topaz.press(key.left, key.down, key.enter);
  await topaz.shows('secret.txt: Permission denied');
  await expectCleanQuit(topaz);
});
