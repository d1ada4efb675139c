// Situations in which other file managers have lost data.
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  chmodSync,
  lstatSync,
  lutimesSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, test } from 'vitest';
import { asOrdinaryUser, causesOf, done, exactTreeOf, JobBench, treeOf } from '../support/jobs.ts';
import { mountDisk, mountFuse, mountMemoryDisk } from '../support/mounts.ts';
import { makeFiles } from '../support/scratch.ts';

describe('a folder into itself', () => {
  const files = { 'a/b/': '', 'a/f': '1', l: { link: 'a/b' }, 'ab/': '', other: '2' };

  test.for([
    ['copy', 'a/b'],
    ['move', 'a/b'],
    ['copy', 'l'],
    ['move', 'a/new/deeper'],
    ['copy', 'a'],
  ])('%s to %s is refused before any write', async ([kind, folder]) => {
    const bench = new JobBench(files);
    const outcome = await bench.transfer(kind, ['other', 'a'], folder);
    expect(outcome.status).toBe('refused');
    expect(causesOf(outcome)).toContain('cannot go into itself');
    expect(bench.tree).toEqual(files);
  });

  test('a sibling whose name begins alike is no part of it', async () => {
    const bench = new JobBench(files);
    expect(await bench.copy('a', 'ab')).toMatchObject(done);
    expect(treeOf(bench.at('ab'))).toEqual({ 'a/b/': '', 'a/f': '1' });
  });

  test('is noticed through a bind mount', async (context) => {
    const bench = new JobBench({ 'a/f': '1' });
    mountDisk(context, bench.at('view'), '--bind', bench.at('a'));
    expect(causesOf(await bench.copy('a', 'view', ['skip']))).toContain('into itself');
    expect(treeOf(bench.at('a'))).toEqual({ f: '1' });
  });

  test('a folder can be merged into its parent of the same name', async () => {
    const bench = new JobBench({ 'a/a/f': '1', 'a/g': '2' });
    expect(await bench.move('a/a', '.')).toMatchObject(done);
    expect(bench.tree).toEqual({ 'a/f': '1', 'a/g': '2' });
  });

  test('a file cannot replace the folder that it is in', async () => {
    const bench = new JobBench({ 'a/a': '1' });
    expect(causesOf(await bench.move('a/a', '.', ['overwrite', 'skip']))).toContain(
      'that it is in',
    );
    expect(bench.tree).toEqual({ 'a/a': '1' });
  });
});

describe('a move across file systems', () => {
  test('keeps modes and times, and removes sources only after a flush', async (context) => {
    const bench = JobBench.withSecondDisk(context, {
      'A/f': '1',
      'A/d/g': '2',
      'A/l': { link: 'f' },
    });
    chmodSync(bench.at('A/f'), 0o751);
    utimesSync(bench.at('A/d/g'), 1e9, 1e9);
    lutimesSync(bench.at('A/l'), 2e9, 2e9);
    const before = exactTreeOf(bench.at('A'));
    bench.plan();
    expect(await bench.move(['A/f', 'A/d', 'A/l'], 'B')).toMatchObject(done);
    expect(exactTreeOf(bench.at('B'))).toEqual(before);
    expect(treeOf(bench.at('A'))).toEqual({});
    const calls = await bench.calls();
    const lastFlush = calls.findLastIndex((call) => /^(fsync|syncfs)/.test(call));
    expect(calls[lastFlush]).toBe(`fsync ${bench.at('B')}`);
    expect(calls.findIndex((call) => call.startsWith('unlink'))).toBeGreaterThan(lastFlush);
  });

  test.for([3, 40])('of %i files keeps the sources if the flush fails', async (count, context) => {
    const files = Object.fromEntries(Array.from({ length: count }, (_, n) => [`A/d/${n}`, 'x']));
    const bench = JobBench.withSecondDisk(context, files);
    bench.plan({ matching: '^(syncfs|fsync .*/B$)', code: 'EIO' });
    expect(causesOf(await bench.move('A/d', 'B'))).toContain('so the sources stay');
    expect(bench.tree).toMatchObject(files);
  });

  test('leaves what has been changed or added since it was copied', async (context) => {
    const bench = JobBench.withSecondDisk(context, {
      'A/d/f': 'old',
      'A/d/g': '2',
      'A/z': '1',
      'B/z': '',
    });
    utimesSync(bench.at('A/d/f'), 1e9, 1e9);
    const outcome = await bench.move(['A/d', 'A/z'], 'B', () => {
      // Same size and date: only the inode's own time gives it away.
      writeFileSync(bench.at('A/d/f'), 'new');
      utimesSync(bench.at('A/d/f'), 1e9, 1e9);
      writeFileSync(bench.at('A/d/added'), '3');
      return 'skip';
    });
    expect(outcome.failed).toBe(2);
    expect(treeOf(bench.at('A'))).toEqual({ 'd/f': 'new', 'd/added': '3', z: '1' });
  });

  test('keeps a source whose copy has been taken away', async (context) => {
    const bench = JobBench.withSecondDisk(context, { 'A/f': '1', 'A/z': '2', 'B/z': '' });
    await bench.move(['A/f', 'A/z'], 'B', () => rmSync(bench.at('B/f')) ?? 'skip');
    expect(bench.tree['A/f']).toBe('1');
  });

  test('leaves a skipped file, says so, and can be undone', async (context) => {
    const files = { 'A/d/ok': '1', 'A/d/what?': '2' };
    const bench = new JobBench(files);
    await mountFuse(context, bench.at('B'));
    const outcome = await bench.move('A/d', 'B', ['skip']);
    expect(outcome).toMatchObject({ skipped: 1, skips: [{ path: bench.at('A/d/what?') }] });
    expect(bench.tree).toEqual({ 'A/d/what?': '2', 'B/d/ok': '1' });
    expect(await bench.undo()).toMatchObject(done);
    expect(bench.tree).toEqual({ ...files, 'B/': '' });
  });

  test('does not take along a disk that is mounted inside', async (context) => {
    const bench = JobBench.withSecondDisk(context, { 'A/d/f': '1' });
    mountMemoryDisk(context, bench.at('A/d/disk'));
    makeFiles(bench.top, { 'A/d/disk/g': '2' });
    await bench.move('A/d', 'B', ['skip']);
    await bench.act('delete', 'A/d', ['skip']);
    expect(bench.asked[0].cause).toContain('mounted');
    expect(bench.tree).toEqual({ 'A/d/disk/g': '2', 'B/d/f': '1' });
  });
});

describe('a full disk', () => {
  const large = 'x'.repeat(1 << 20);

  test.for(['skip', 'cancel'])(
    'and %s leave source and target as they were',
    async (answer, context) => {
      const files = { 'A/f': large, 'B/f': 'old' };
      const bench = JobBench.withSecondDisk(context, files, '16k');
      await bench.move('A/f', 'B', ['overwrite', answer]);
      expect(bench.asked[1]).toMatchObject({ kind: 'error', cause: 'The disk is full' });
      expect(bench.tree).toEqual(files);
    },
  );

  test('can be given room, and the file tried again', async (context) => {
    const bench = JobBench.withSecondDisk(context, { 'A/d/f': large, 'B/filler': large }, '1500k');
    expect(
      await bench.move('A/d', 'B', () => rmSync(bench.at('B/filler')) ?? 'retry'),
    ).toMatchObject(done);
    expect(bench.tree).toEqual({ 'A/': '', 'B/d/f': large });
  });

  test('at home still lets files be deleted, and moved off it with a warning', async (context) => {
    const bench = JobBench.withSecondDisk(context, {});
    mountMemoryDisk(context, bench.home, '16k');
    makeFiles(bench.home, { a: 'x'.repeat(8192), b: 'x'.repeat(8192) });
    await bench.move('../home/a', 'B', ['skip']);
    expect(bench.asked).toMatchObject([{ kind: 'no-history' }]);
    expect(await bench.move('../home/a', 'B', ['proceed'])).toMatchObject(done);
    appendFileSync(`${bench.home}/b`, 'x'.repeat(4096));
    expect(await bench.act('delete', '../home/b')).toMatchObject(done);
    expect(Object.keys(bench.tree)).toEqual(['B/a']);
  });
});

test.for(['out', 'B/out'])(
  'sources with one name all survive a move to %s',
  async (out, context) => {
    const files = { 'x/f': '1', 'y/f': '2', 'z/f': '3', [`${out}/`]: '' };
    const bench = JobBench.withSecondDisk(context, files);
    await bench.move(['x/f', 'y/f', 'z/f'], out, ['keep-both all']);
    expect(treeOf(bench.at(out))).toEqual({ f: '1', 'f (2)': '2', 'f (3)': '3' });
    await bench.undo();
    expect(await bench.move(['x/f', 'y/f', 'z/f'], out, ['overwrite all'])).toMatchObject(done);
    expect(treeOf(bench.at(out))).toEqual({ f: '3' });
    expect(await bench.undo()).toMatchObject(done);
    expect(bench.tree).toMatchObject(files);
  },
);

describe('renaming', () => {
  const files = { a: '1', b: '2', c: '3' };

  test.for([
    [
      { a: 'b', b: 'a' },
      { a: '2', b: '1', c: '3' },
    ],
    [
      { a: 'b', b: 'c', c: 'a' },
      { a: '3', b: '1', c: '2' },
    ],
    [
      { a: 'b', b: 'c', c: 'sub/d' },
      { b: '1', c: '2', 'sub/d': '3' },
    ],
  ])('%o keeps every content, and is one step to undo', async ([pairs, result]) => {
    const bench = new JobBench(files);
    expect(await bench.rename(pairs)).toMatchObject(done);
    expect(bench.tree).toEqual(result);
    expect(await bench.undo()).toMatchObject(done);
    expect(bench.tree).toEqual(files);
    expect(await bench.redo()).toMatchObject(done);
    expect(bench.tree).toEqual(result);
  });

  test.for([
    [{ a: 'x', b: 'y', c: 'y' }, 'Two entries would be named y'],
    [{ a: 'x', b: 'c' }, 'c exists already'],
    [{ a: 'x', gone: 'y' }, 'No such file'],
    [{ a: 'x', b: 'x/y' }, 'is being renamed too'],
  ])('%o is refused before any rename', async ([pairs, cause]) => {
    const bench = new JobBench(files);
    expect(causesOf(await bench.rename(pairs))).toContain(cause);
    expect(bench.tree).toEqual(files);
  });

  test('onto another file asks, and declining changes nothing', async () => {
    const bench = new JobBench(files);
    await bench.rename({ a: 'b' }, ['skip']);
    expect(bench.asked).toMatchObject([{ kind: 'conflict' }]);
    expect(bench.tree).toEqual(files);
  });

  test('only the case needs no question on a disk that ignores it', async (context) => {
    const bench = new JobBench();
    const { source } = await mountFuse(context, bench.at('B'), { 'a.txt': '1' });
    expect(await bench.rename({ 'B/a.txt': 'B/A.txt' })).toMatchObject(done);
    expect(treeOf(source)).toEqual({ 'A.txt': '1' });
    expect(await bench.undo()).toMatchObject(done);
    expect(treeOf(source)).toEqual({ 'a.txt': '1' });
  });
});

test.for([
  ['move', 'd/f', 'd'],
  ['move', 'd/f', 'l'],
  ['copy', 'd/f', 'l'],
  ['copy', 'e/f', 'd'],
  ['move', 'd', '.'],
])('%s %s to %s is the same file, whatever the answer', async ([kind, source, folder]) => {
  const files = { 'd/f': '1', l: { link: 'd' }, 'e/f': { link: '../d/f' } };
  const bench = new JobBench(files);
  await bench.transfer(kind, source, folder, ['overwrite']);
  expect(bench.asked).toMatchObject([{ kind: 'same' }]);
  expect(bench.tree).toEqual(files);
});

test('links are copied and deleted as links', async () => {
  const inside = { l: { link: '../big' }, loop: { link: '.' } };
  const bench = new JobBench({ 'big/keep': '1', 'out/': '' });
  makeFiles(bench.at('d'), inside);
  expect(await bench.copy('d', 'out')).toMatchObject(done);
  expect(treeOf(bench.at('out/d'))).toEqual(inside);
  expect(await bench.act('delete', ['d/l', 'd'])).toMatchObject(done);
  expect(Object.keys(bench.tree)).toEqual(['big/keep', 'out/d/l', 'out/d/loop']);
});

test.for(['o', 'B/o'])('a merge into %s that fails midway loses nothing', async (out, context) => {
  const bench = JobBench.withSecondDisk(context, {
    's/d/f': 'new',
    's/d/t': '1',
    's/d/locked/g': '2',
  });
  makeFiles(bench.at(out), { 'd/f': 'old', 'd/only': '3', 'd/t/k': '4', 'd/locked/': '' });
  const before = bench.tree;
  bench.options = asOrdinaryUser(context, bench.scratch);
  chmodSync(bench.at('s/d/locked'), 0);
  await bench.move('s/d', out, ({ kind }) => (kind === 'conflict' ? 'overwrite all' : 'skip'));
  chmodSync(bench.at('s/d/locked'), 0o755);
  expect(bench.asked.map(({ kind }) => kind).sort()).toEqual(['conflict', 'error', 'mismatch']);
  expect(treeOf(bench.at('s/d'))).toEqual({ t: '1', 'locked/g': '2' });
  expect(treeOf(bench.at(`${out}/d`))).toEqual({ f: 'new', only: '3', 't/k': '4', 'locked/': '' });
  expect(await bench.undo()).toMatchObject(done);
  expect(bench.tree).toEqual(before);
});

test('names that are not text are acted on exactly', async (context) => {
  const names = { 'a\udcff': '1', 'a\udcfe': '2', 'a\nb': '3', a: '4', b: '5', '-%d $&~': '6' };
  const bench = JobBench.withSecondDisk(context, {});
  makeFiles(bench.at('d\udcfd'), names);
  expect(await bench.move('d\udcfd', 'B')).toMatchObject(done);
  await bench.act('trash', 'B/d\udcfd/a\nb');
  await bench.undo();
  expect(treeOf(bench.at('B/d\udcfd'))).toEqual(names);
  await bench.act('delete', ['B/d\udcfd/a\udcff', 'B/d\udcfd/a\nb']);
  expect(Object.values(bench.tree).sort()).toEqual(['2', '4', '5', '6']);
});

test('a pipe is made anew and never opened; where it cannot be, it stays', async (context) => {
  const bench = JobBench.withSecondDisk(context, { 'd/f': '1' });
  execFileSync('mkfifo', [bench.at('d/p')]);
  expect(await bench.copy('d', 'out')).toMatchObject(done);
  expect(lstatSync(bench.at('out/d/p')).isFIFO()).toBe(true);
  await bench.stop();
  bench.env = { WITHOUT_KOFFI: '1' };
  expect(await bench.move('d', 'B', ['proceed', 'skip'])).toMatchObject({ failed: 1 });
  expect(statSync(bench.at('d/p')).isFIFO()).toBe(true);
  expect(treeOf(bench.at('B'))).toEqual({ 'd/f': '1' });
});

test('a file that changes while its question is open is not replaced', async () => {
  const bench = new JobBench({ f: 'new', 'd/f': 'old' });
  utimesSync(bench.at('d/f'), 1e9, 1e9);
  await bench.copy('f', 'd', ({ kind }) =>
    kind === 'error' ? 'skip' : (writeFileSync(bench.at('d/f'), 'edited') ?? 'overwrite'),
  );
  expect(bench.tree).toEqual({ f: 'new', 'd/f': 'edited' });
});

test('nothing outside the root folder is touched, also through a link', async () => {
  const files = { 'root/f': '1', 'root/out': { link: '../other' }, 'other/g': '2' };
  const bench = new JobBench(files);
  const confined = { within: bench.at('root') };
  expect(causesOf(await bench.move('root/f', 'root/out', [], confined))).toContain(
    'outside the root',
  );
  expect(causesOf(await bench.act('delete', 'root/out/g', [], confined))).toContain(
    'outside the root',
  );
  await bench.act('trash', 'other/g');
  expect(causesOf(await bench.undo([], confined))).toContain('outside the root');
  await bench.undo();
  expect(bench.tree).toEqual(files);
});
