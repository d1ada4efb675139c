import { readlinkSync, statSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { causesOf, done, JobBench, treeOf } from '../support/jobs.ts';

const files = { 's/a.txt': 'new a', 's/b.tar.gz': 'new b', 'd/a.txt': 'old', 'd/b.tar.gz': 'old' };
const old = { 'a.txt': 'old', 'b.tar.gz': 'old' };

function clashing() {
  const bench = new JobBench(files);
  for (const name of ['d/a.txt', 's/b.tar.gz']) utimesSync(bench.at(name), 1e9, 1e9);
  return bench;
}

test.for([
  [['skip all'], old],
  [['overwrite all'], { 'a.txt': 'new a', 'b.tar.gz': 'new b' }],
  [['skip', 'overwrite'], { 'a.txt': 'old', 'b.tar.gz': 'new b' }],
  [['newer all'], { 'a.txt': 'new a', 'b.tar.gz': 'old' }],
  [['keep-both all'], { ...old, 'a (2).txt': 'new a', 'b (2).tar.gz': 'new b' }],
  [[{ choice: 'rename', name: 'x' }, 'cancel'], { ...old, x: 'new a' }],
  [[{ choice: 'rename', name: 'b.tar.gz' }, 'skip all'], old],
])('answering %j, and undoing it', async ([answers, result]) => {
  const bench = clashing();
  await bench.move(['s/a.txt', 's/b.tar.gz'], 'd', answers);
  expect(bench.asked).toHaveLength(answers.length);
  expect(treeOf(bench.at('d'))).toEqual(result);
  await bench.undo();
  expect(bench.tree).toEqual(files);
});

test('the question has both sizes and dates; after "rename each" only a name is asked for', async () => {
  const bench = clashing();
  const answers = [
    { choice: 'rename', name: 'x', all: true },
    { choice: 'rename', name: 'y' },
  ];
  await bench.copy(['s/a.txt', 's/b.tar.gz'], 'd', answers);
  expect(bench.asked).toMatchObject([
    { source: { size: 5 }, target: { size: 3, modified: 1e12 }, renaming: false },
    { suggestion: 'b (2).tar.gz', renaming: true },
  ]);
});

test('what is overwritten is in the trash, even a folder replaced by a file', async () => {
  const bench = new JobBench({ f: 'new', t: 'file', 'd/f': 'old', 'd/t/k': 'inner' });
  await bench.copy(['f', 't'], 'd', ['overwrite all', 'overwrite']);
  expect(treeOf(bench.at('d'))).toEqual({ f: 'new', t: 'file' });
  expect(bench.homeTrash).toEqual({ f: 'old', 't/k': 'inner' });
});

test('with nobody to ask, a conflict is skipped and reported', async () => {
  const bench = new JobBench({ ...files, 's/c': '3' });
  const outcome = await bench.move(['s/a.txt', 's/c'], 'd', [], { alone: true });
  expect(causesOf(outcome)).toContain('nobody was there to ask');
  expect(treeOf(bench.at('d'))).toEqual({ ...old, c: '3' });
  expect((await bench.recover()).earlier).toMatchObject([
    { title: expect.stringMatching(/^Move 2/), failed: 1 },
  ]);
  expect((await bench.recover()).earlier).toEqual([]);
});

test.for([
  ['copy', { 'd/ok': '1' }],
  ['move', {}],
])('a cancelled %s keeps only whole files', async ([kind, kept], context) => {
  const bench = JobBench.withSecondDisk(
    context,
    { 'd/ok': '1', 'd/z/large': 'x'.repeat(1 << 16) },
    '16k',
  );
  const before = treeOf(bench.at('d'));
  expect(await bench.transfer(kind, 'd', 'B', ['cancel'])).toMatchObject({ status: 'cancelled' });
  const arrived = Object.entries(treeOf(bench.at('B'))).filter(([name]) => !name.endsWith('/'));
  // Which of the two is read first is up to the file system.
  expect([Object.entries(kept), []]).toContainEqual(arrived);
  expect(treeOf(bench.at('d'))).toEqual(before);
});

test('a destination that does not exist is a new name for one source, and a folder for several', async () => {
  const bench = new JobBench({ a: '1', b: '2' });
  const to = (names, name) =>
    bench.run({
      kind: 'copy',
      sources: bench.select(names),
      destination: bench.at(name),
      isFolder: false,
    });
  await to('a', 'x/named');
  await to(['a', 'b'], 'y');
  expect(causesOf(await to(['a', 'b'], 'a'))).toContain('Not a folder');
  expect(bench.tree).toEqual({ a: '1', b: '2', 'x/named': '1', 'y/a': '1', 'y/b': '2' });
});

test('links, duplicates and new entries', async () => {
  const long = `${'é'.repeat(125)}.txt`;
  const bench = new JobBench({ f: '1', 'v1.0/g': '2', [long]: '3' });
  expect(await bench.transfer('link', ['f', 'v1.0'], 'soft')).toMatchObject(done);
  expect(readlinkSync(bench.at('soft/v1.0'))).toBe(bench.at('v1.0'));
  await bench.transfer('hard-link', ['f', 'v1.0'], 'hard', ['skip']);
  expect(bench.asked[0].cause).toBe('A folder cannot have a hard link');
  expect(statSync(bench.at('hard/f')).ino).toBe(statSync(bench.at('f')).ino);
  await bench.act('duplicate', ['f', 'v1.0', long]);
  await bench.act('duplicate', 'f (2)');
  await bench.create('x/y/file');
  await bench.create('x/z/');
  expect(causesOf(await bench.create('f'))).toContain('exists already');
  expect(bench.tree).toMatchObject({
    f: '1',
    'f (3)': '1',
    'v1.0 (2)/g': '2',
    [`${'é'.repeat(123)} (2).txt`]: '3',
    'x/y/file': '',
    'x/z/': '',
  });
  for (let step = 0; step < 6; step++) expect(await bench.undo()).toMatchObject(done);
  expect(bench.tree).toEqual({ f: '1', 'v1.0/g': '2', [long]: '3' });
});
