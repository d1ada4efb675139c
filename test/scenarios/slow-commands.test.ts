// Keys that are typed behind a command which a stalled disk or a stopped process holds up.
import { execFileSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { mountFuse } from '../support/mounts.ts';
import { recorded, recording, standIns, stopJobProcess } from '../support/programs.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';
import { startIn } from '../support/working-folder.ts';

const waiting = 'Waiting for the disk';
const noPreview = ['--set', 'preview=false'];

/** Enter on the last entry hangs. */
async function startAtDeadLink(context) {
  const home = scratchHome({ 'ok/': '', shortcut: { link: 'dead/inner' } });
  (await mountFuse(context, `${home}/dead`, { 'inner/': '' })).stall();
  const topaz = startTopaz({ home, words: noPreview });
  await topaz.shows('shortcut →');
  return topaz;
}

/** Takes as long as Topaz needs to give up on a command, by letting another Topaz do so. */
async function outlastPatience(context) {
  const other = await startAtDeadLink(context);
  other.press('G', key.enter, 'q');
  await other.exited;
}

/** Starts in a folder whose listing does not come. */
async function startUnlisted(context, words = ['slow']) {
  const home = scratchHome();
  const disk = await mountFuse(context, `${home}/slow`, { 'a.txt': '', 'b.txt': '' });
  disk.stall();
  const topaz = startTopaz({ home, words: [...words, ...noPreview] });
  await topaz.shows('Reading');
  return { topaz, disk, home };
}

/** Starts on a file that cannot be looked at, and whose action may ask for a caption. */
async function startUnread(context, run = 'plot {s;Caption}') {
  const home = scratchHome();
  const disk = await mountFuse(context, `${home}/slow`, { 'a.lab': 'x', 'b.lab': 'x' });
  const types = `[[type]]\nname = "Lab"\nsuffix = ".lab"\n[[type.action]]\nlabel = "Plot"\nrun = "${run}"\ndismissed = "empty"`;
  const topaz = startTopaz({
    home,
    words: ['slow', ...noPreview],
    config: { 'types.toml': types },
    env: { PATH: standIns({ plot: recording('plot') }).PATH },
  });
  await topaz.shows(/a\.lab +1 B/);
  disk.stall();
  return { topaz, disk, home };
}

/** The text of these tests would go home if it ran as commands. Help shows that it has had its turn. */
async function expectUntouched(topaz, folder) {
  topaz.press(key.f1);
  await topaz.shows('Keys');
  await topaz.isIn(folder);
}

describe('text goes to its field', () => {
  test('after a sequence of keys', async (context) => {
    const { topaz, disk, home } = await startUnlisted(context);
    topaz.press('jgw~');
    await outlastPatience(context);
    topaz.press('/list', key.enter);
    disk.recover();
    await topaz.shows('Saved 2 paths in ~/list');
    expect(readFileSync(`${home}/list`, 'utf8')).toContain('b.txt');
  });

  test.for([
    ['a key', 'r'],
    ['a button', 'b2'],
    ['a line of the palette', ':rename\r'],
  ])('after %s, with its editing keys', async ([, keys], context) => {
    const { topaz, disk } = await startUnlisted(context);
    topaz.press(keys, 'hqx', key.backspace, key.left);
    await outlastPatience(context);
    disk.recover();
    await topaz.shows('Rename a.txt', 'ahq.txt');
  });

  test('in results whose first hit has not come yet', async (context) => {
    const home = scratchHome({ 'w/a/': '' });
    const disk = await mountFuse(context, `${home}/w/slow`, { f1: '', 'sub/f2': '' });
    const topaz = startTopaz({ home, words: ['w', ...noPreview] });
    await topaz.lists('a', 'slow');
    disk.stall();
    topaz.press('f', 'f?', key.down.repeat(4), '~/w/a | ~/w', key.enter, 'gw~/list', key.enter);
    await topaz.isIn('Results: f?');
    await outlastPatience(context);
    disk.recover();
    await topaz.shows('Saved 2 paths in ~/list');
  });

  test('that only the type of the file calls for', async (context) => {
    const { topaz, disk, home } = await startUnread(context);
    topaz.press(key.enter, 'high');
    await outlastPatience(context);
    topaz.press('t quay', key.enter);
    await outlastPatience(context);
    disk.recover();
    expect((await recorded(home, 'plot')).words).toEqual(['hight quay']);
  });

  test('that opens once Esc, typed ahead, has dismissed another', async (context) => {
    const { topaz, disk, home } = await startUnread(context, 'plot {s;First} {s;Second}');
    topaz.press(key.enter, key.escape, 'hq two', key.enter);
    await outlastPatience(context);
    disk.recover();
    expect((await recorded(home, 'plot')).words).toEqual(['', 'hq two']);
  });
});

describe('text is dropped', () => {
  test('when the command fails after a wait', async (context) => {
    const { topaz, disk } = await startUnread(context);
    topaz.press(key.enter, '~and', key.enter);
    await topaz.shows(waiting);
    rmSync(`${disk.source}/a.lab`);
    disk.recover();
    await topaz.shows('a.lab: No such file');
    await expectUntouched(topaz, '~/slow');
  });

  test('when the command is refused at once', async () => {
    const topaz = startIn({ 'empty/': '' }, { words: ['empty'] });
    await topaz.isIn('~/w/empty');
    topaz.press('r', 'h~ab', key.enter);
    await topaz.shows('nothing here to act on');
    await expectUntouched(topaz, '~/w/empty');
  });

  test('when the folder turns out to be gone', async (context) => {
    const { topaz, disk } = await startUnlisted(context, ['slow/gone']);
    topaz.press('r', '~ab', key.enter);
    await topaz.shows(waiting);
    disk.recover();
    await topaz.shows('no longer exists');
    await expectUntouched(topaz, '~/slow');
    expect(readdirSync(disk.source)).toEqual(['a.txt', 'b.txt']);
  });

  test('when Esc gives up', async (context) => {
    const { topaz, disk } = await startUnread(context);
    topaz.press(key.enter, '~ab', key.enter);
    await topaz.shows(waiting);
    topaz.press(key.escape, 'j');
    await topaz.hasCursorOn('b.lab');
    disk.recover();
    await expectUntouched(topaz, '~/slow');
  });

  test('when it was read before the program that it was meant for had started', async (context) => {
    const { topaz, disk, home } = await startUnread(context, 'plot');
    topaz.press(key.enter, 'a~b', key.enter);
    await topaz.shows(waiting);
    disk.recover();
    await recorded(home, 'plot');
    await expectUntouched(topaz, '~/slow');
    expect(existsSync(`${disk.source}/~b`)).toBe(false);
  });
});

describe('there is a way out', () => {
  test.for(['q', 'jq', `${key.escape}q`, `yes${key.f10}`])(
    'of a hung command with %j, typed ahead',
    async (keys, context) => {
      const topaz = await startAtDeadLink(context);
      topaz.press('G', key.enter, keys);
      expect((await topaz.exited).exitCode).toBe(0);
    },
  );

  test.for(['q', ':quit\r'])('of a hung command with %j, typed later', async (keys, context) => {
    const topaz = await startAtDeadLink(context);
    topaz.press('G', key.enter);
    await outlastPatience(context);
    topaz.press(keys);
    expect((await topaz.exited).exitCode).toBe(0);
  });

  test.for(['jq', 'j l\rq', `rname${key.escape}q`, `rname${key.f10}`])(
    'of a folder that is not listed with %j',
    async (keys, context) => {
      const { topaz } = await startUnlisted(context);
      topaz.press(keys);
      expect((await topaz.exited).exitCode).toBe(0);
    },
  );

  test('with a sequence of keys, whose last is not taken for what it is alone', async (context) => {
    const { topaz } = await startUnlisted(context);
    topaz.press('jgr');
    await topaz.shows('Recent folders');
  });

  test('behind a field that has been typed to its end', async (context) => {
    const { topaz } = await startUnlisted(context);
    topaz.press('rname', key.enter);
    await outlastPatience(context);
    topaz.press('~');
    await topaz.isIn('~');
  });
});

test('a paste in the next tab waits for a slow cut', async (context) => {
  const home = scratchHome({ '.local/state/topaz/': '' });
  const clipboard = `${home}/.local/state/topaz/clipboard.json`;
  // Reading a pipe takes until its other end is closed.
  execFileSync('mkfifo', [clipboard]);
  const pipe = openSync(clipboard, 'r+');
  const topaz = startIn({ 'in/a': '1', 'out/': '' }, { home, words: ['in', 'out'] });
  await topaz.lists('a');
  topaz.press('x', key.tab, 'p');
  await topaz.shows(waiting);
  await outlastPatience(context);
  rmSync(clipboard);
  closeSync(pipe);
  await topaz.holds({ 'in/': '', 'out/a': '1' });
});

describe('a job whose process is slow to start', () => {
  async function startCopy(files) {
    const topaz = startIn(files, { words: ['s', 'd'] });
    topaz.press(key.f5);
    await topaz.shows('Copy f to');
    return { topaz, resume: await stopJobProcess(topaz) };
  }

  test('gets the keys that were typed ahead of its question', async () => {
    const { topaz, resume } = await startCopy({ 's/f': 'new', 'd/f': 'old' });
    topaz.press(key.enter, 'o');
    await topaz.shows(waiting);
    resume();
    await topaz.shows('Name taken', 'Keys typed ahead do not answer');
  });

  test('does not hold up a user who types on', async () => {
    const { topaz } = await startCopy({ 's/f': 'new', 'd/': '' });
    topaz.press(key.enter);
    await topaz.shows(waiting);
    topaz.press('a');
    await topaz.shows('New file');
  });
});
