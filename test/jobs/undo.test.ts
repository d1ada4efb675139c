import {
  appendFileSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, test } from 'vitest';
import { causesOf, done, JobBench } from '../support/jobs.ts';
import { makeFiles } from '../support/scratch.ts';

const files = { 's/f': 'new', 's/tree/deep/g': '1', 'd/f': 'old' };
const journalOf = ({ home }) => `${home}/.local/state/topaz/journal`;
const recordsOf = (bench) =>
  readdirSync(journalOf(bench))
    .filter((name) => name.endsWith('.jsonl'))
    .map((name) => `${journalOf(bench)}/${name}`);

describe('undo refuses, with the reason, and changes nothing', () => {
  const copy = (bench) => bench.copy(['s/f', 's/tree'], 'd', ['overwrite']);
  const move = (bench) => bench.move(['s/f', 's/tree'], 'd', ['overwrite']);
  const replace = (path) => rmSync(path) ?? writeFileSync(path, 'another');

  test.for([
    [
      'a copy that was edited',
      copy,
      ({ at }) => appendFileSync(at('d/f'), '!'),
      'It has changed since',
    ],
    [
      'an edit deep in a copy',
      copy,
      ({ at }) => appendFileSync(at('d/tree/deep/g'), '!'),
      'Something in it',
    ],
    [
      'a file added to a copy',
      copy,
      ({ at }) => writeFileSync(at('d/tree/deep/h'), ''),
      'Something in it',
    ],
    [
      'a rename within a copy',
      copy,
      ({ at }) => renameSync(at('d/tree/deep/g'), at('d/tree/g')),
      'Something in it',
    ],
    [
      'a former name now taken',
      move,
      ({ at }) => writeFileSync(at('s/f'), 'later'),
      'has that name now',
    ],
    ['another file in its place', move, ({ at }) => replace(at('d/f')), 'or replaced since'],
    [
      'a moved folder that is gone',
      move,
      ({ at }) => rmSync(at('d/tree'), { recursive: true }),
      'no longer there',
    ],
    [
      'an emptied trash',
      move,
      ({ home }) => rmSync(`${home}/.local/share/Trash/files/f`),
      'no longer in the trash',
    ],
    [
      'a new folder in use',
      (bench) => bench.create('n/'),
      ({ at }) => writeFileSync(at('n/x'), ''),
      'put in it',
    ],
  ])('%s', async ([, operate, interfere, reason]) => {
    const bench = new JobBench(files);
    await operate(bench);
    interfere(bench);
    const before = bench.tree;
    const outcome = await bench.undo(['skip']);
    expect(outcome.status).toBe('refused');
    expect(causesOf(outcome)).toContain(reason);
    expect(bench.tree).toEqual(before);
  });
});

test('an edit goes along when its file is moved back', async () => {
  const bench = new JobBench(files);
  await bench.move('s/f', 'd', ['overwrite']);
  appendFileSync(bench.at('d/f'), ', edited');
  expect(await bench.undo()).toMatchObject(done);
  expect(bench.tree).toEqual({ ...files, 's/f': 'new, edited' });
});

test('a file that an editor has saved anew is moved back if the user agrees', async () => {
  const bench = new JobBench({ a: '1', saved: 'edited' });
  await bench.rename({ a: 'b' });
  renameSync(bench.at('saved'), bench.at('b'));
  expect(await bench.undo(['proceed'])).toMatchObject(done);
  expect(bench.tree).toEqual({ a: 'edited' });
});

test('redo does not trash an edit of the file that undo brought back', async () => {
  const bench = new JobBench(files);
  await bench.copy('s/f', 'd', ['overwrite']);
  await bench.undo();
  appendFileSync(bench.at('d/f'), ', edited');
  expect(await bench.redo()).toMatchObject({ status: 'refused' });
  expect(bench.tree['d/f']).toBe('old, edited');
});

test('what has not changed can be undone by itself, and the rest later', async () => {
  const bench = new JobBench(files);
  await bench.move(['s/f', 's/tree'], 'out');
  makeFiles(bench.top, { 's/f': 'in the way' });
  expect(await bench.run({ kind: 'undo', partly: true })).toMatchObject({
    status: 'done',
    changes: 1,
  });
  rmSync(bench.at('s/f'));
  expect(await bench.undo()).toMatchObject(done);
  expect(bench.tree).toEqual(files);
  expect(causesOf(await bench.undo())).toBe('There is nothing to undo');
});

test('undo and redo go on in another process, and something new ends the redoing', async () => {
  const bench = new JobBench({ a: '1' });
  await bench.rename({ a: 'b' });
  await bench.rename({ b: 'c' });
  for (const [step, name] of [
    ['undo', 'b'],
    ['undo', 'a'],
    ['redo', 'b'],
    ['redo', 'c'],
    ['undo', 'b'],
  ]) {
    await bench.stop();
    await bench[step]();
    expect(bench.tree).toEqual({ [name]: '1' });
  }
  await bench.create('new');
  expect(causesOf(await bench.redo())).toBe('There is nothing to redo');
});

test('after deleting for good, undo says so once before it goes further back', async () => {
  const bench = new JobBench({ a: '1', junk: '' });
  await bench.rename({ a: 'b' });
  await bench.act('delete', 'junk');
  expect(causesOf(await bench.undo())).toContain('deleted for good');
  expect(bench.tree).toEqual({ b: '1' });
  await bench.undo();
  expect(bench.tree).toEqual({ a: '1' });
});

test('a job that another process is still at cannot be undone', async () => {
  const bench = new JobBench({ a: '1', b: '2', 'd/b': '' });
  const other = new JobBench();
  other.env = { HOME: bench.home };
  const moving = bench.move(['a', 'b'], 'd', () => ({ order: 'resume' }));
  await expect.poll(() => bench.asked).toHaveLength(1);
  expect((await other.recover()).earlier).toEqual([]);
  expect(causesOf(await other.undo())).toContain('is still running');
  bench.child.send({ order: 'cancel' });
  await moving;
  expect(await other.undo()).toMatchObject(done);
  expect(bench.tree).toEqual({ a: '1', b: '2', 'd/b': '' });
});

test.for([
  ['from a newer version', (text) => text.replace('"version":1', '"version":2'), 'newer Topaz'],
  ['that is damaged', (text) => text.replace('"step":"move"', '"step":'), 'record is damaged'],
])('a record %s is refused and left as it is', async ([, alter, reason]) => {
  const bench = new JobBench({ a: '1' });
  await bench.rename({ a: 'b' });
  const [record] = recordsOf(bench);
  const text = alter(readFileSync(record, 'utf8'));
  writeFileSync(record, text);
  expect(causesOf(await bench.undo())).toContain(reason);
  expect([bench.tree, readFileSync(record, 'utf8')]).toEqual([{ b: '1' }, text]);
});

test('the journal keeps the last 500 records', async () => {
  const bench = new JobBench();
  makeFiles(
    journalOf(bench),
    Object.fromEntries(
      Array.from({ length: 600 }, (_, n) => [`0000000000${1000 + n}-1.jsonl`, '']),
    ),
  );
  await bench.create('a');
  expect(recordsOf(bench)).toHaveLength(500);
  expect(await bench.undo()).toMatchObject(done);
});
