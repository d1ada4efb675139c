import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatInfo, parseInfo } from '../../source/file-systems/trash/info.ts';
import { asOrdinaryUser, causesOf, done, JobBench, treeOf } from '../support/jobs.ts';
import { mountMemoryDisk, needMounts } from '../support/mounts.ts';
import { makeFiles, needPrograms } from '../support/scratch.ts';

const user = process.getuid();
const homeItem = (name) => `../home/.local/share/Trash/files/${name}`;

test('another disk has its own trash, also when it is reached through a link', async (context) => {
  const files = { 'B/sub/f': '1', 'A/l': { link: '../B/sub' } };
  const bench = JobBench.withSecondDisk(context, files);
  expect(await bench.act('trash', 'A/l/f')).toMatchObject(done);
  const bin = bench.at(`B/.Trash-${user}`);
  expect(statSync(bin).mode & 0o777).toBe(0o700);
  expect(readFileSync(`${bin}/info/f.trashinfo`, 'utf8')).toMatch(
    /^\[Trash Info\]\nPath=sub\/f\nDeletionDate=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\n$/,
  );
  expect(await bench.act('restore', `B/.Trash-${user}/files/f`)).toMatchObject(done);
  expect([bench.tree, treeOf(bin)]).toEqual([files, { 'files/': '', 'info/': '' }]);
});

test.for([
  [0o1777, `.Trash/${user}`],
  [0o777, `.Trash-${user}`],
])('a shared .Trash of mode %i leads to %s', async ([mode, bin], context) => {
  const bench = JobBench.withSecondDisk(context, { 'B/f': '1', 'B/.Trash/': '' });
  chmodSync(bench.at('B/.Trash'), mode);
  await bench.act('trash', 'B/f');
  expect(existsSync(bench.at(`B/${bin}/files/f`))).toBe(true);
});

test('a trash that is a link is not used', async (context) => {
  const bench = JobBench.withSecondDisk(context, { 'B/f': '1', 'B/trap/': '' });
  symlinkSync('trap', bench.at(`B/.Trash-${user}`));
  await bench.act('trash', 'B/f', ['skip']);
  expect(bench.tree).toEqual({ 'B/f': '1', 'B/trap/': '' });
});

test('with no trash to be had, nothing is deleted or overwritten without a yes', async (context) => {
  const files = { 'B/d/f': '1', 'B/d/g': 'old', g: 'new' };
  const bench = JobBench.withSecondDisk(context, files);
  bench.options = asOrdinaryUser(context, bench.scratch);
  chmodSync(bench.at('B'), 0o555);
  expect(causesOf(await bench.act('trash', 'B/d/f', ['skip']))).toContain('Permission denied');
  await bench.act('trash', 'B/d/f', [], { alone: true });
  await bench.copy('g', 'B/d', ['overwrite', 'skip']);
  expect(bench.asked[1].kind).toBe('no-trash');
  expect(bench.tree).toEqual(files);
  await bench.act('trash', 'B/d/f', ['proceed']);
  await bench.copy('g', 'B/d', ['overwrite', 'proceed']);
  expect(bench.tree).toEqual({ 'B/d/g': 'new', g: 'new' });
});

test('items of one name, and of the longest, each come back to their own place', async () => {
  const files = { 'x/f.txt': '1', 'y/f.txt': '2', [`x/${'n'.repeat(255)}`]: '3' };
  const bench = new JobBench(files);
  await bench.act('trash', Object.keys(files));
  await bench.act('delete', ['x', 'y']);
  const names = Object.keys(bench.homeTrash);
  expect(names).toEqual(['f (2).txt', 'f.txt', 'n'.repeat(245)]);
  expect(await bench.act('restore', names.map(homeItem))).toMatchObject(done);
  expect(bench.tree).toEqual(files);
});

test('restoring asks if the name is taken, and can be undone', async () => {
  const bench = new JobBench({ f: 'first' });
  await bench.act('trash', 'f');
  makeFiles(bench.top, { f: 'second' });
  await bench.act('restore', homeItem('f'), ['overwrite']);
  expect([bench.tree, bench.homeTrash]).toEqual([{ f: 'first' }, { 'f (2)': 'second' }]);
  await bench.undo();
  expect([bench.tree, bench.homeTrash]).toEqual([{ f: 'second' }, { f: 'first' }]);
});

test('an item that is moved out gets its own name again, and leaves no info file', async () => {
  const bench = new JobBench({ 'x/f': '1', 'y/f': '2' });
  await bench.act('trash', ['x/f', 'y/f']);
  await bench.move(homeItem('f (2)'), 'out');
  expect(bench.tree['out/f']).toBe('2');
  expect(Object.keys(treeOf(`${bench.home}/.local/share/Trash/info`))).toEqual(['f.trashinfo']);
});

describe("a disk's trash", () => {
  const bin = `B/.Trash-${user}`;
  const trashed = (name, location, content = 'from the disk') => ({
    [`${bin}/files/${name}`]: content,
    [`${bin}/info/${name}.trashinfo`]: formatInfo(location, 0),
  });

  test.for([
    ['an absolute path', (bench) => bench.at('A/new/x')],
    ['a link on the disk', () => 'out/new/x'],
    ['an absolute path through such a link', (bench) => bench.at('B/out/x')],
    ['the top of the disk itself', () => '.'],
  ])('restores nothing elsewhere by %s', async ([, location]) => {
    const files = { 'A/': '', 'B/out': { link: '../A' } };
    const bench = new JobBench(files);
    makeFiles(bench.top, trashed('x', location(bench)));
    const outcome = await bench.act('restore', `${bin}/files/x`);
    expect(bench.tree).toEqual(files);
    expect(causesOf(outcome)).toContain('not on the volume of this trash');
    expect(treeOf(bench.at(`${bin}/files`))).toEqual({ x: 'from the disk' });
  });

  test('restores nothing through a link that it has just restored', async () => {
    const link = { link: '../A' };
    const bench = new JobBench({ 'A/': '', ...trashed('l', 'l', link), ...trashed('x', 'l/x') });
    await bench.act('restore', [`${bin}/files/l`, `${bin}/files/x`]);
    expect(bench.tree).toEqual({ 'A/': '', 'B/l': link });
  });

  test('restores nothing onto a volume that is mounted inside its own', async (context) => {
    const bench = JobBench.withSecondDisk(context, trashed('x', 'inner/x'));
    mountMemoryDisk(context, bench.at('B/inner'));
    await bench.act('restore', `${bin}/files/x`);
    expect(bench.tree).toEqual({ 'B/inner/': '' });
  });

  test('gives no icon to what another trash restores', async () => {
    const bench = new JobBench({ 'A/f': 'mine' });
    await bench.act('trash', 'A/f');
    const icon = Buffer.concat([Buffer.from('e3100001', 'hex'), Buffer.alloc(100)]);
    makeFiles(bench.top, {
      ...trashed('f.info', bench.at('A/f.info'), icon),
      ...trashed('x', 'x'),
    });
    await bench.act('restore', [homeItem('f'), `${bin}/files/x`]);
    expect(bench.tree).toEqual({ 'A/f': 'mine', 'B/x': 'from the disk' });
  });

  test('restores by an absolute path, or a link, that stays on the disk', async () => {
    const bench = new JobBench({ 'B/d/': '', 'B/l': { link: 'd' } });
    makeFiles(bench.top, { ...trashed('x', bench.at('B/d/x'), '1'), ...trashed('y', 'l/y', '2') });
    expect(await bench.act('restore', [`${bin}/files/x`, `${bin}/files/y`])).toMatchObject(done);
    expect(treeOf(bench.at('B/d'))).toEqual({ x: '1', y: '2' });
  });
});

test('the trash cannot be trashed', async () => {
  const bench = new JobBench();
  mkdirSync(`${bench.home}/.local/share`, { recursive: true });
  expect(causesOf(await bench.act('trash', '../home/.local/share', ['skip']))).toContain(
    'into itself',
  );
});

describe('info files', () => {
  test('keep any name and time', () => {
    const name = fc.string({ unit: fc.constantFrom(...'a%2 +\n\r=é日[', '\udcff'), minLength: 1 });
    fc.assert(
      fc.property(name, fc.integer({ min: 0, max: 2e9 }), (own, seconds) => {
        const info = parseInfo(formatInfo(`/d/${own}`, seconds * 1000), '/');
        // A local time is ambiguous in the hour in which the clocks go back.
        expect([info.origin, Math.abs(info.trashed - seconds * 1000) % 3_600_000]).toEqual([
          `/d/${own}`,
          0,
        ]);
      }),
    );
  });

  test.for([
    ['[Trash Info]\r\nDeletionDate=20040831T22:32:08\r\nPath=a%20b\r\nPath=other\r\n', '/top/a b'],
    ['[Trash Info]\nPath=/caf\xc3\xa9 100%\n', '/café 100%'],
    ['[Trash Info]\nPath=../../etc/passwd\n', undefined],
    ['[Trash Info]\nPath=a%00b\n', undefined],
    ['', undefined],
  ])('%j names %s', ([text, origin]) => {
    expect(parseInfo(text, '/top').origin).toBe(origin);
  });
});

describe('beside trash-cli', () => {
  const names = ['plain', 'a b%20+é.txt'];

  function setUp(context) {
    needPrograms(context, 'trash-put', 'trash-list', 'trash-restore');
    // A faked disk would not fool trash-cli.
    needMounts(context);
    const paths = ['A', 'B'].flatMap((disk) => names.map((name) => `${disk}/in/${name}`));
    const files = Object.fromEntries(paths.map((path) => [path, path.charAt(0)]));
    const bench = JobBench.withSecondDisk(context, files);
    const env = {
      PATH: process.env.PATH,
      HOME: bench.home,
      LANG: 'C.UTF-8',
    };
    const cli = (program, words, input) =>
      execFileSync(program, words, { env, input, cwd: bench.top, encoding: 'utf8' });
    return { bench, files, paths, cli };
  }

  test('it lists and restores what Topaz has trashed', async (context) => {
    const { bench, files, paths, cli } = setUp(context);
    await bench.act('trash', paths);
    const lines = cli('trash-list', []).split('\n');
    const listed = lines.map((line) => line.slice(20)).filter((path) => path.startsWith(bench.top));
    expect(listed.sort()).toEqual(paths.map(bench.at).sort());
    for (const _ of paths) cli('trash-restore', [], '0\n');
    expect(bench.tree).toEqual(files);
  });

  test('Topaz restores what it has trashed', async (context) => {
    const { bench, files, paths, cli } = setUp(context);
    cli('trash-put', paths);
    const items = names.flatMap((name) => [homeItem(name), `B/.Trash-${user}/files/${name}`]);
    expect(await bench.act('restore', items)).toMatchObject(done);
    expect(bench.tree).toEqual(files);
  });
});
