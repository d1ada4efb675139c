import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { treeOf } from '../support/jobs.ts';
import { mountFuse } from '../support/mounts.ts';
import { jobProcesses, processState } from '../support/programs.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

const size = 96 << 20;
const large = Buffer.alloc(size, 'topaz');

/** Begins to copy a large file off a disk that is slow until it is told otherwise. */
async function startSlowCopy(context, files = {}) {
  const home = scratchHome({ 'out/': '', ...files });
  const disk = await mountFuse(context, `${home}/disk`, { large, other: 'other', taken: 'new' });
  disk.slowDown();
  const topaz = startTopaz({
    home,
    words: ['disk', 'out'],
    config: { 'settings.toml': 'preview = false' },
  });
  topaz.press(key.f5, key.enter);
  await topaz.shows(/Copying .*\d+% +0\/1 files .*\/101 MB .*B\/s +\d+:\d\d/);
  const arrived = () => readdirSync(`${home}/out`);
  return { topaz, disk, home, arrived };
}

test('long jobs take turns, while keys and quick jobs go on', async (context) => {
  const { topaz, disk, home, arrived } = await startSlowCopy(context);
  topaz.press('j', key.f5, key.enter, key.tab, 'a', 'new', key.enter);
  await topaz.shows('Create new: done');
  topaz.press('w');
  await topaz.shows(/Copy other to ~\/out +Queued/, /Copy large to ~\/out +Copying/);
  disk.speedUp();
  await topaz.shows(/Copy other to ~\/out +done/);
  expect(arrived()).toEqual(['large', 'new', 'other']);
  expect(readFileSync(`${home}/out/large`).equals(large)).toBe(true);
});

test('a job is paused, which lets the next one by, and resumed', async (context) => {
  const { topaz, disk, arrived } = await startSlowCopy(context);
  topaz.press('j', key.f5, key.enter, 'wp');
  await topaz.shows(/large to ~\/out +Paused/, /other to ~\/out +done/);
  expect(arrived()).not.toContain('large');
  disk.speedUp();
  topaz.press('p');
  await topaz.shows(/large to ~\/out +done/);
});

test('a cancelled job leaves no part of its file', async (context) => {
  const { topaz, arrived } = await startSlowCopy(context);
  topaz.press('wc');
  await topaz.shows(/large to ~\/out +cancelled/);
  expect(arrived()).toEqual([]);
});

test('a job on a dead disk can be left behind', async (context) => {
  const { topaz, disk } = await startSlowCopy(context);
  disk.stall();
  await expect.poll(() => disk.stuckCalls()).toBeGreaterThan(0);
  topaz.press('wc');
  await topaz.shows(/Cancelling|cancelled/);
  topaz.press('c', key.escape, 'q');
  expect((await topaz.exited).exitCode).toBe(0);
});

test('a question that comes late waits for a window to close, and its errors can be read', async (context) => {
  const { topaz, disk } = await startSlowCopy(context, { 'out/taken': 'old' });
  topaz.press('G', key.f5, key.enter, 'c');
  await topaz.shows('Go to');
  disk.speedUp();
  await topaz.shows('Waiting for an answer', 'Go to');
  topaz.press(key.escape);
  await topaz.shows('taken exists in ~/out');
  topaz.press('s');
  await topaz.shows('skipped');
  topaz.run('move-to ~/disk/what?');
  await topaz.shows('cannot hold the name what?', 'Name it what_');
  topaz.press('s');
  await topaz.shows('does not take that name');
  topaz.press('w', key.enter);
  await topaz.shows('• ~/disk/taken: The destination does not take that name');
});

test('quitting asks, and can wait for the jobs', async (context) => {
  const { topaz, disk, arrived } = await startSlowCopy(context);
  topaz.press('q');
  await topaz.shows('A job is still running', 'Copy large to ~/out');
  topaz.press('n');
  await topaz.hides('still running');
  topaz.press('q');
  await topaz.shows('still running');
  topaz.press('w');
  disk.speedUp();
  await topaz.exited;
  expect(arrived()).toEqual(['large']);
});

test('quitting can cancel them', async (context) => {
  const { topaz, arrived } = await startSlowCopy(context);
  topaz.press('q');
  await topaz.shows('still running');
  topaz.press('y');
  await topaz.exited;
  await expect.poll(arrived).toEqual([]);
});

test('after a hang-up the jobs finish, skipping questions, and the next start tells', async (context) => {
  const { topaz, disk, home } = await startSlowCopy(context, { 'out/taken': 'old' });
  topaz.press('j  ', key.f5, key.enter);
  await topaz.shows('(+1)');
  topaz.child.destroy();
  disk.speedUp();
  await expect.poll(() => processState(topaz.child.pid)).toBeUndefined();
  expect(statSync(`${home}/out/large`).size).toBe(size);
  expect(['other', 'taken'].map((name) => readFileSync(`${home}/out/${name}`, 'utf8'))).toEqual([
    'other',
    'old',
  ]);
  const next = startTopaz({ home, columns: 140 });
  await next.shows('Last time: Copy 2 items to ~/out: incomplete');
  next.press('w');
  await next.shows(/Copy large to ~\/out +done/, /Copy 2 items to ~\/out +incomplete/);
});

test('when Topaz alone is killed, its job stops and clears up', async (context) => {
  const { topaz, home, arrived } = await startSlowCopy(context);
  const [job] = jobProcesses(topaz);
  topaz.child.kill('SIGKILL');
  await expect.poll(() => processState(job)).toBeUndefined();
  expect(arrived()).toEqual([]);
  await startTopaz({ home }).shows('Last time: Copy large to ~/out: interrupted');
});

test('when both are killed, the next start clears what was left', async (context) => {
  const { topaz, home, arrived } = await startSlowCopy(context);
  const [job] = jobProcesses(topaz);
  topaz.child.kill('SIGSTOP');
  for (const id of [job, topaz.child.pid]) process.kill(id, 'SIGKILL');
  await expect.poll(() => processState(job)).toBeUndefined();
  expect(arrived()).toEqual([expect.stringMatching(/^\.topaz-.*\.part$/)]);
  await startTopaz({ home }).shows('interrupted');
  expect([treeOf(`${home}/out`), existsSync(`${home}/disk/large`)]).toEqual([{}, true]);
});

test('undo asks while the job is running, and has nothing to do if that is cancelled in time', async (context) => {
  const { topaz, home, arrived } = await startSlowCopy(context);
  topaz.press('u');
  await topaz.shows('is still running', 'Cancel it, and undo');
  topaz.press('y');
  await topaz.hides('Leave it');
  topaz.press('w');
  await topaz.shows(/Undo +cancelled/, /large to ~\/out +cancelled/);
  expect([arrived(), existsSync(`${home}/disk/large`)]).toEqual([[], true]);
});

test('after a quick reconnect, a job from before is named, and reported when it ends', async (context) => {
  const { topaz, disk, home } = await startSlowCopy(context);
  topaz.child.destroy();
  const next = startTopaz({ home });
  await next.shows('Still running from before: Copy large');
  disk.speedUp();
  await next.shows('Last time: Copy large to ~/out: done');
});

describe('a deletion that waits for the copy of its file', () => {
  async function queueDeletion(context) {
    const started = await startSlowCopy(context);
    started.topaz.press('D');
    await started.topaz.shows('for good?');
    await started.topaz.answer('for good?', 'y');
    started.topaz.press('w');
    await started.topaz.shows(/Delete large +Queued/);
    return { ...started, isKept: () => existsSync(`${started.disk.source}/large`) };
  }

  test('asks again if that is cancelled, and Enter drops it', async (context) => {
    const { topaz, isKept } = await queueDeletion(context);
    topaz.press('c', key.escape);
    await topaz.shows('Still do this?', 'Delete large', 'Copy large to ~/out');
    await topaz.answer('Still do this?', key.enter);
    await topaz.shows('Delete large: cancelled');
    expect(isKept()).toBe(true);
  });

  test('goes ahead after a yes', async (context) => {
    const { topaz, isKept } = await queueDeletion(context);
    topaz.press('c', key.escape);
    await topaz.answer('Still do this?', 'y');
    await topaz.shows('Delete large: done');
    expect(isKept()).toBe(false);
  });

  test('is dropped if the copy fails with nobody there', async (context) => {
    const { topaz, disk, home, isKept } = await queueDeletion(context);
    writeFileSync(`${home}/out/large`, 'in the way');
    topaz.child.kill('SIGHUP');
    disk.speedUp();
    await topaz.exited;
    const next = startTopaz({ home });
    await next.shows('Last time:');
    next.press('w');
    await next.shows(/Delete large +refused/);
    expect(isKept()).toBe(true);
  });

  test('needs no question once the copy is whole', async (context) => {
    const { topaz, disk, isKept } = await queueDeletion(context);
    disk.speedUp();
    await topaz.shows(/Delete large +done/);
    expect(isKept()).toBe(false);
  });
});

test('v verifies a copy that is under way, and one that has ended', async (context) => {
  const { topaz, disk, home } = await startSlowCopy(context);
  topaz.press('wv');
  await topaz.shows('will be read back');
  disk.speedUp();
  await topaz.shows(/Copy large to ~\/out +done, one file verified/);
  writeFileSync(`${home}/out/large`, 'T', { flag: 'r+' });
  topaz.press('v');
  await topaz.shows('large: Its copy differs from it');
});
