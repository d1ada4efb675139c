import { chmodSync, chownSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { iconFile } from '../support/icons.ts';
import { asOrdinaryUser, causesOf, done, exactTreeOf, JobBench, treeOf } from '../support/jobs.ts';

const revise = (bench, names, fields, ...rest) =>
  bench.run({ kind: 'revise', title: 'Change', sources: bench.select(names), ...fields }, ...rest);
const exactly = (mode) => ({ set: mode, clear: 0o7777 });
const modesOf = ({ top }) => treeOf(top, ({ mode }) => (Number(mode) & 0o7777).toString(8));
const base64 = (text) => Buffer.from(text).toString('base64');

describe('modes and owners', () => {
  const files = { 't/f': '1', 't/sub/g': '2', 't/link': { link: '../outside' }, outside: '3' };

  test('go through a tree with folders and files apart, follow no link, and are undone', async () => {
    const bench = new JobBench(files);
    const before = exactTreeOf(bench.top);
    const access = { mode: exactly(0o2750), inside: { folders: 0o710, files: 0o600 } };
    expect(await revise(bench, 't', { access })).toMatchObject({ ...done, changes: 4 });
    const after = { 't/': '2750', 't/f': '600', 't/sub/': '710', 't/sub/g': '600', outside: '644' };
    expect(modesOf(bench)).toMatchObject(after);
    expect(await bench.undo()).toMatchObject(done);
    expect(exactTreeOf(bench.top)).toEqual(before);
    await bench.redo();
    expect(modesOf(bench)).toMatchObject(after);
  });

  test('change only the chosen bits of each entry', async () => {
    const bench = new JobBench({ a: '', b: '' });
    chmodSync(bench.at('b'), 0o711);
    await revise(bench, ['a', 'b'], { access: { mode: { set: 0o020, clear: 0o005 } } });
    expect(modesOf(bench)).toEqual({ a: '660', b: '730' });
  });

  test('can lock a tree against its own user, and unlock it by undo', async (context) => {
    const bench = new JobBench(files);
    bench.options = asOrdinaryUser(context, bench.scratch);
    const before = exactTreeOf(bench.top);
    const access = { mode: exactly(0), inside: { folders: 0, files: 0 } };
    expect(await revise(bench, 't', { access })).toMatchObject({ ...done, changes: 4 });
    expect(statSync(bench.at('t')).mode & 0o777).toBe(0);
    expect(await bench.undo()).toMatchObject(done);
    expect(exactTreeOf(bench.top)).toEqual(before);
  });

  test('are not undone over a later change', async () => {
    const bench = new JobBench({ a: '' });
    await revise(bench, 'a', { access: { mode: exactly(0o600) } });
    chmodSync(bench.at('a'), 0o640);
    expect(causesOf(await bench.undo())).toBe('Its mode or owner has changed since');
    expect(modesOf(bench)).toEqual({ a: '640' });
  });

  test('never give setuid back to what another owner has written', async (context) => {
    if (process.getuid() !== 0) context.skip('Only root can give files away');
    const bench = new JobBench({ a: 'mine' });
    chownSync(bench.at('a'), 5, 6);
    chmodSync(bench.at('a'), 0o4755);
    await revise(bench, 'a', { access: { user: 7 } });
    expect(statSync(bench.at('a'))).toMatchObject({ uid: 7, gid: 6, mode: 0o100755 });
    await bench.undo();
    expect(statSync(bench.at('a'))).toMatchObject({ uid: 5, gid: 6, mode: 0o104755 });
    await bench.redo();
    writeFileSync(bench.at('a'), 'something else');
    expect(causesOf(await bench.undo())).toBe('It has changed since');
  });
});

describe('a small file that is written anew', () => {
  const rewrite = (bench, former) => ({
    path: bench.at('a'),
    former: base64(former),
    content: base64('new'),
  });

  test('keeps its mode, and comes back with the name by one undo', async () => {
    const bench = new JobBench({ a: 'old', b: '' });
    chmodSync(bench.at('a'), 0o640);
    const before = exactTreeOf(bench.top);
    await revise(bench, 'b', {
      rewrites: [rewrite(bench, 'old')],
      rename: ['b', 'c'].map(bench.at),
    });
    expect([bench.tree, modesOf(bench).a]).toEqual([{ a: 'new', c: '' }, '640']);
    await bench.undo();
    expect(exactTreeOf(bench.top)).toEqual(before);
  });

  test('replaces what has been changed meanwhile only after a yes, and undo has it', async () => {
    const bench = new JobBench({ a: 'theirs' });
    await revise(bench, 'a', { rewrites: [rewrite(bench, 'old')] }, ['proceed']);
    expect(bench.tree.a).not.toBe('theirs');
    await bench.undo();
    expect(bench.tree).toEqual({ a: 'theirs' });
  });

  test('is left alone if it has been changed meanwhile', async () => {
    const bench = new JobBench({ a: 'theirs' });
    const outcome = await revise(bench, 'a', { rewrites: [rewrite(bench, 'old')] }, ['skip']);
    expect([causesOf(outcome), bench.tree]).toEqual([
      'It has been changed meanwhile',
      { a: 'theirs' },
    ]);
  });
});

describe('an icon goes along with its owner', () => {
  const [red, blue] = [iconFile(), iconFile({ color: [0, 0, 9] })];
  const files = {
    's/a': 'A',
    's/a.info': red,
    's/b': 'B',
    's/b.info': blue,
    's/m': 'M',
    's/m.info': 'manual',
    'd/': '',
  };
  const namesIn = (bench, folder) =>
    Object.keys(bench.tree)
      .flatMap((name) => (name.startsWith(folder) && name.slice(2)) || [])
      .join(' ');

  test.for([
    [
      'copy',
      (bench) => bench.copy(['s/a', 's/m'], 'd'),
      'a a.info b b.info m m.info',
      'a a.info m',
    ],
    ['move', (bench) => bench.move(['s/a', 's/m'], 'd'), 'b b.info m.info', 'a a.info m'],
    [
      'move of both',
      (bench) => bench.move(['s/a.info', 's/a'], 'd'),
      'b b.info m m.info',
      'a a.info',
    ],
    ['link', (bench) => bench.transfer('link', 's/a', 'd'), 'a a.info b b.info m m.info', 'a'],
    ['trash', (bench) => bench.act('trash', ['s/a', 's/b', 's/b.info', 's/m']), 'm.info', ''],
    ['rename', (bench) => bench.rename({ 's/a': 's/z' }), 'b b.info m m.info z z.info', ''],
    [
      'duplicate',
      (bench) => bench.act('duplicate', 's/a'),
      'a a (2) a (2).info a.info b b.info m m.info',
      '',
    ],
  ])('in a %s, and back by undo', async ([, act, source, destination]) => {
    const bench = new JobBench(files);
    const before = bench.tree;
    expect(await act(bench)).toMatchObject(done);
    expect([namesIn(bench, 's/'), namesIn(bench, 'd/')]).toEqual([source, destination]);
    expect(await bench.undo()).toMatchObject(done);
    expect(bench.tree).toEqual(before);
  });

  test.for([
    ['keep-both', 'b b.info m m.info o (2) o (2).info o.info'],
    ['skip', 'a a.info b b.info m m.info o.info'],
    ['overwrite', 'b b.info m m.info o o.info'],
  ])('to a name whose icon is taken, with the answer %s', async ([answer, names]) => {
    const bench = new JobBench({ ...files, 's/o.info': blue });
    await bench.rename({ 's/a': 's/o' }, [answer]);
    expect(namesIn(bench, 's/')).toBe(names);
    expect(bench.tree['s/o.info']).toBe((answer === 'overwrite' ? red : blue).toString('latin1'));
  });

  test('when two change their names', async () => {
    const bench = new JobBench(files);
    await bench.rename({ 's/a': 's/b', 's/b': 's/a' });
    expect(bench.tree).toMatchObject({ 's/b': 'A', 's/b.info': red.toString('latin1') });
  });

  test('to another name in a conflict, and not at all if the owner is skipped', async () => {
    const bench = new JobBench({ ...files, 'd/a': '', 'd/b': '' });
    await bench.move(['s/a', 's/b'], 'd', ['keep-both', 'skip']);
    expect([namesIn(bench, 's/'), namesIn(bench, 'd/')]).toEqual([
      'b b.info m m.info',
      'a a (2) a (2).info b',
    ]);
  });

  test('but never over a file that is no icon', async () => {
    const bench = new JobBench({ ...files, 'd/a.info': 'manual' });
    const { skips } = await bench.move('s/a', 'd');
    expect(skips[0].cause).toBe(
      'It has stayed behind, since the a.info at the destination is no icon',
    );
    expect(bench.tree).toMatchObject({
      'd/a': 'A',
      'd/a.info': 'manual',
      's/a.info': red.toString('latin1'),
    });
  });

  test('out of the trash', async () => {
    const bench = new JobBench(files);
    const before = bench.tree;
    await bench.act('trash', 's/a');
    const sources = [{ folder: `${bench.home}/.local/share/Trash/files`, names: 'a', count: 1 }];
    expect(await bench.run({ kind: 'restore', sources })).toMatchObject(done);
    expect(bench.tree).toEqual(before);
  });
});
