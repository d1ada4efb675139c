// A source goes only after its own copy has been seen whole, where the job began.

import {
  opendirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, test } from 'vitest';
import { tarOf } from '../support/archives.ts';
import { curtServer, mountOldExt4, mountSshfs, serve } from '../support/disks.ts';
import { causesOf, done, JobBench, treeOf } from '../support/jobs.ts';
import { mountFuse, mountMemoryDisk } from '../support/mounts.ts';
import { makeFiles } from '../support/scratch.ts';
import { startSshd } from '../support/ssh.ts';

const pathsIn = ({ problems }) => problems.map(({ path }) => path);
const partIn = (folder) =>
  `${folder}/${readdirSync(folder).find((name) => name.endsWith('.part'))}`;

test('what a discarded copy had copied does not count after a retry', async (context) => {
  const bench = JobBench.withSecondDisk(context, { 'A/d/f': '1', 'A/d/g': '2' });
  bench.plan({ matching: '^renameat2 .*part$', code: 'EIO' });
  const outcome = await bench.move('A/d', 'B', ({ path }) => {
    bench.plan({ matching: '^write .*part/g$', code: 'ENOSPC' });
    return path === bench.at('A/d') ? 'retry' : 'skip';
  });
  expect(outcome).toMatchObject({ failed: 1, problems: [{ path: bench.at('A/d/g') }] });
  expect(bench.tree).toEqual({ 'A/d/g': '2', 'B/d/f': '1' });
});

test('what a discarded copy had skipped is no problem once a retry brings it', async (context) => {
  const bench = JobBench.withSecondDisk(context, { 'A/d/f': '1', 'A/d/g': '2' });
  bench.plan({ matching: '^(renameat2 .*part|write .*part/g)$', code: 'EIO' });
  const outcome = await bench.move('A/d', 'B', ({ path }) =>
    path === bench.at('A/d') ? (bench.plan() ?? 'retry') : 'skip',
  );
  expect(outcome).toMatchObject(done);
  expect(bench.tree).toEqual({ 'A/': '', 'B/d/f': '1', 'B/d/g': '2' });
});

describe.for(['a disk', 'a server'])(
  'a copy on %s that is damaged while a question waits',
  (ground) => {
    const files = {
      'A/d/gone': '1',
      'A/d/cut': '22',
      'A/d/edited': '3',
      'A/d/fine': '4',
      'A/d/z/bad': '5',
    };

    async function damage(context, kind) {
      const bench = JobBench.withSecondDisk(context, files);
      for (const name of Object.keys(files)) utimesSync(bench.at(name), 1e9, 1e9);
      if (ground === 'a server') serve(bench, 'B', curtServer(context, '--extensions'));
      // Whichever file is opened last fails, so that the others have been copied by then.
      const last = ground === 'a server' ? 'bad' : lastListed(bench);
      bench.plan({ matching: `^open .*/A/.*${last}$`, code: 'EIO' });
      const outcome = await bench.transfer(kind, 'A/d', 'B', () => {
        const copy = partIn(bench.at('B')) + (ground === 'a server' ? '/0' : '');
        const [gone, cut, edited] = ['gone', 'cut', 'edited', 'fine'].filter(
          (name) => name !== last,
        );
        rmSync(`${copy}/${gone}`);
        writeFileSync(`${copy}/${cut}`, '');
        writeFileSync(`${copy}/${edited}`, 'x'.repeat(files[`A/d/${edited}`].length));
        bench.damaged = [gone, cut, edited].map((name) => `A/d/${name}`);
        return bench.plan() ?? 'retry';
      });
      return { bench, outcome };
    }

    function lastListed(bench) {
      const folder = opendirSync(bench.at('A/d'));
      let last: string | undefined;
      for (let entry = folder.readSync(); entry; entry = folder.readSync()) last = entry.name;
      folder.closeSync();
      return last === 'z' ? 'bad' : last;
    }

    test('keeps those sources of a move, and names them', async (context) => {
      const { bench, outcome } = await damage(context, 'move');
      expect(pathsIn(outcome).sort()).toEqual(bench.damaged.map(bench.at).sort());
      expect(treeOf(bench.at('A'), undefined, 'A/')).toEqual(
        Object.fromEntries(bench.damaged.map((name) => [name, files[name]])),
      );
    });

    test('is not called done if a file is missing from it', async (context) => {
      const { bench, outcome } = await damage(context, 'copy');
      expect(outcome.problems).toEqual([
        { path: bench.at(bench.damaged[0]), cause: 'Its copy is gone' },
      ]);
    });
  },
);

test('a file that is removed from a folder that has arrived keeps its source', async (context) => {
  const bench = JobBench.withSecondDisk(context, {
    'A/d/f': '1',
    'A/d/g': '2',
    'A/z': '3',
    'B/z': '',
  });
  const outcome = await bench.move(['A/d', 'A/z'], 'B', () => rmSync(bench.at('B/d/f')) ?? 'skip');
  expect(pathsIn(outcome)).toEqual([bench.at('A/d/f')]);
  expect(bench.tree).toEqual({ 'A/d/f': '1', 'A/z': '3', 'B/d/g': '2', 'B/z': '' });
});

describe('one folder under two mounts', () => {
  const files = { 'real/d/f': '1', 'real/d/in/g': '2', 'real/top': '3' };

  async function mountedTwice(context) {
    const bench = new JobBench(files);
    const server = await startSshd(context, bench.home);
    for (const name of ['M1', 'M2']) mountSshfs(context, server, bench.at('real'), bench.at(name));
    return bench;
  }

  test.for([
    ['move', 'M1/d', 'M2'],
    ['move', 'M1/top', 'M2'],
    ['move', 'real/d', 'M2'],
    ['copy', 'M1/top', 'real'],
  ])('%s %s to %s is the same file', async ([kind, source, folder], context) => {
    const bench = await mountedTwice(context);
    expect(await bench.transfer(kind, source, folder, ['overwrite all'])).toMatchObject({
      changes: 0,
      skipped: 1,
    });
    expect(bench.asked).toMatchObject([{ kind: 'same' }]);
    expect(treeOf(bench.at('real'), undefined, 'real/')).toEqual(files);
  });

  test('a copy that is removed behind the cache of the mount keeps its source', async (context) => {
    const bench = await mountedTwice(context);
    makeFiles(bench.top, { 'A/new/f': '4', 'A/top': '5' });
    const outcome = await bench.move(['A/new', 'A/top'], 'M1', () => {
      statSync(bench.at('M1/new/f'));
      return rmSync(bench.at('real/new/f')) ?? 'skip';
    });
    expect([pathsIn(outcome), treeOf(bench.at('A'))]).toEqual([
      [bench.at('A/new/f')],
      { 'new/f': '4', top: '5' },
    ]);
  });

  test('a folder cannot go into itself, but other moves between them work', async (context) => {
    const bench = await mountedTwice(context);
    expect(causesOf(await bench.move('real/d', 'M2/d/in', ['skip']))).toContain('into itself');
    expect(treeOf(bench.at('real'), undefined, 'real/')).toEqual(files);
    expect(await bench.move('M1/d/in', 'M2')).toMatchObject(done);
    expect(treeOf(bench.at('real'))).toEqual({ 'd/f': '1', 'in/g': '2', top: '3' });
  });
});

describe('a destination that goes away', () => {
  const files = { 'A/a': '1', 'A/b': '2', 'A/c': '3' };

  test.for(['', 'B'])(
    'gets nothing under its bare mount point (served: %j)',
    async (served, context) => {
      const bench = new JobBench(files);
      const unmount = mountMemoryDisk(context, bench.at('B'));
      makeFiles(bench.top, { 'B/b': 'old' });
      if (served) serve(bench, served, curtServer(context, '--extensions'));
      const outcome = await bench.move(['A/a', 'A/b', 'A/c'], 'B', ({ kind }) =>
        kind === 'error' ? 'skip all' : (unmount() ?? 'keep-both'),
      );
      expect(causesOf(outcome)).toContain('its disk is no longer mounted');
      expect(bench.tree).toEqual({ ...files, 'B/': '' });
    },
  );

  test('is not made anew in the middle of a job', async () => {
    const bench = new JobBench({ ...files, 'dst/a': 'old' });
    await bench.move(['A/a', 'A/b'], 'dst', ({ kind }) =>
      kind === 'error' ? 'skip' : (renameSync(bench.at('dst'), bench.at('away')) ?? 'keep-both'),
    );
    expect(bench.tree).toEqual({ ...files, 'away/a': 'old' });
  });

  test('before a job has its turn is an error', async () => {
    const bench = new JobBench({ ...files, 'B/': '' });
    expect(causesOf(await bench.move('A/a', 'B', [], { mount: bench.at('B') }))).toContain(
      'no longer mounted',
    );
    expect(bench.tree).toEqual({ ...files, 'B/': '' });
  });

  test('is not undone to either', async (context) => {
    const bench = new JobBench({ 'A/': '' });
    const unmount = mountMemoryDisk(context, bench.at('B'));
    makeFiles(bench.top, { 'B/in/f': '1' });
    await bench.move('B/in/f', 'A');
    unmount();
    await bench.stop();
    expect(await bench.undo()).toMatchObject({
      status: 'refused',
      problems: [{ cause: expect.stringContaining('no longer mounted') }],
    });
    expect(bench.tree).toEqual({ 'A/f': '1', 'B/': '' });
  });
});

describe('on a disk without times of birth, a reused inode number', () => {
  test.for([
    ['a file', 'log', { 'B/log': 'old' }, { 'B/log': 'new' }],
    ['a folder', 'd', { 'B/d/log': 'old' }, { 'B/d/log': 'new' }],
  ])(
    'does not make undo take %s for the one that was moved',
    async ([, name, first, second], context) => {
      const bench = new JobBench({ 'A/': '' });
      mountOldExt4(context, bench.at('B'));
      const write = (files) => {
        makeFiles(bench.top, files);
        utimesSync(bench.at(Object.keys(files)[0]), 1e9, 1e9);
        return statSync(bench.at(`B/${name}`)).ino;
      };
      const inode = write(first);
      await bench.move(`B/${name}`, 'A');
      expect(write(second)).toBe(inode);
      const before = bench.tree;
      expect(await bench.undo()).toMatchObject({ status: 'refused' });
      expect(bench.tree).toEqual(before);
    },
  );

  test('does not make undo move another file back unasked', async (context) => {
    const bench = new JobBench();
    mountOldExt4(context, bench.at('B'));
    makeFiles(bench.top, { 'B/a': 'old' });
    await bench.rename({ 'B/a': 'B/b' });
    rmSync(bench.at('B/b'));
    makeFiles(bench.top, { 'B/b': 'another' });
    expect(await bench.undo(['skip'])).toMatchObject({ status: 'refused' });
    expect(bench.asked).toMatchObject([{ kind: 'replaced' }]);
  });
});

describe.for(['', 'B'])(
  'reading back from a disk that spoils what is written (served: %j)',
  (served) => {
    async function spoiling(context) {
      const bench = new JobBench({ 'A/d/bad': 'axb', 'A/d/good': 'abc' });
      for (const name of ['bad', 'good']) utimesSync(bench.at(`A/d/${name}`), 1e9, 1e9);
      (await mountFuse(context, bench.at('B'))).spoil();
      if (served) serve(bench, served, curtServer(context, '--extensions'));
      return bench;
    }

    test('keeps the source of a move', async (context) => {
      const bench = await spoiling(context);
      const outcome = await bench.move('A/d', 'B', [], { verifies: true });
      expect([pathsIn(outcome), outcome.verified]).toEqual([[bench.at('A/d/bad')], 1]);
      expect(treeOf(bench.at('A'))).toEqual({ 'd/bad': 'axb' });
    });

    test('finds a bad copy, at once or later', async (context) => {
      const bench = await spoiling(context);
      const found = {
        verified: 1,
        problems: [{ path: bench.at('A/d/bad'), cause: 'Its copy differs from it' }],
      };
      expect(await bench.copy('A/d', 'B/first', [], { verifies: true })).toMatchObject(found);
      const { record, failed } = await bench.copy('A/d', 'B/second');
      expect(failed).toBe(0);
      expect(await bench.run({ kind: 'verify', record, title: '' })).toMatchObject(found);
    });
  },
);

test('verifying follows the answers that were given, and goes through archives', async (context) => {
  const files = { 'd/README': '1', 'd/readme': '2', 'd/a?': '3', 'd/b?': '4', 'd/f': '5' };
  const bench = new JobBench({
    ...files,
    'x.tar': tarOf([
      ['a', 'x'],
      ['in/b', 'b'],
    ]),
  });
  const disk = await mountFuse(context, bench.at('B'));
  const answer = ({ source }) => (source.path.endsWith('b?') ? 'skip' : 'keep-both');
  expect(await bench.copy('d', 'B', answer, { verifies: true })).toMatchObject({
    ...done,
    skipped: 1,
    verified: 4,
  });
  disk.spoil();
  const task = {
    kind: 'extract',
    sources: bench.select('x.tar'),
    destination: bench.at('B'),
    isStraight: false,
  };
  expect(await bench.run(task, [], { verifies: true })).toMatchObject({
    verified: 1,
    problems: [{ path: `${bench.at('x.tar')}\0/a` }],
  });
});
