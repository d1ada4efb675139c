import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  closeSync,
  ftruncateSync,
  linkSync,
  lstatSync,
  openSync,
  readFileSync,
  statfsSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { expect, test } from 'vitest';
import { asOrdinaryUser, done, exactTreeOf, JobBench, treeOf } from '../support/jobs.ts';
import { mountDisk, mountFuse } from '../support/mounts.ts';
import { needPrograms } from '../support/scratch.ts';

const needRoot = (context) =>
  process.getuid() === 0 || context.skip('Only root can give files away');
const modeOf = (path) => lstatSync(path).mode & 0o7777;
const ways = [
  ['with koffi', {}],
  ['without koffi', { WITHOUT_KOFFI: '1' }],
];

test('modes, owners and times arrive to the nanosecond, also from before 1970', async () => {
  const bench = new JobBench({ 'd/run': '1', 'd/shut/f': '2', 'd/l': { link: 'run' }, 'out/': '' });
  if (process.getuid() === 0) chownSync(bench.at('d/run'), 12, 34);
  chmodSync(bench.at('d/run'), 0o6755);
  execFileSync('touch', [
    '-h',
    '-d',
    '1960-01-02 03:04:05.123456789',
    bench.at('d/l'),
    bench.at('d/shut'),
  ]);
  chmodSync(bench.at('d/shut'), 0o1500);
  expect(await bench.copy('d', 'out')).toMatchObject(done);
  expect(exactTreeOf(bench.at('out/d'))).toEqual(exactTreeOf(bench.at('d')));
  const time = (name) => statSync(bench.at(name), { bigint: true }).mtimeNs;
  expect(time('out/d/shut')).toBe(time('d/shut'));
});

test("a copy that cannot keep its owner does not keep the owner's rights", async (context) => {
  needRoot(context);
  const bench = new JobBench({ run: '1', 'out/': '' });
  bench.options = asOrdinaryUser(context, bench.scratch);
  chownSync(bench.at('run'), 0, 0);
  chmodSync(bench.at('run'), 0o6755);
  expect(await bench.copy('run', 'out')).toMatchObject(done);
  expect(modeOf(bench.at('out/run'))).toBe(0o755);
});

test('an ordinary user can copy, move and undo read-only folders', async (context) => {
  const bench = JobBench.withSecondDisk(context, { 'd/inner/f': '1', 'out/': '' });
  bench.options = asOrdinaryUser(context, bench.scratch);
  for (const name of ['d/inner/f', 'd/inner', 'd']) chmodSync(bench.at(name), 0o555);
  const before = exactTreeOf(bench.top);
  expect(await bench.copy('d', 'out')).toMatchObject(done);
  expect(await bench.move('d', 'B')).toMatchObject(done);
  expect(Object.keys(bench.tree)).toEqual(['B/d/inner/f', 'out/d/inner/f']);
  expect([await bench.undo(), await bench.undo()]).toMatchObject([done, done]);
  expect(exactTreeOf(bench.top)).toEqual(before);
});

test.for(['copy', 'move'])(
  '%s keeps hard links within the set, and so does undo',
  async (kind, context) => {
    const bench = JobBench.withSecondDisk(context, { 'd/a': '1', 'B/e/': '', 'e/': '' });
    for (const name of ['d/b', 'e/c', 'single', 'outside'])
      linkSync(bench.at('d/a'), bench.at(name));
    const inodes = (...names) => new Set(names.map((name) => statSync(bench.at(name)).ino)).size;
    expect(await bench.transfer(kind, ['d', 'e', 'single'], 'B')).toMatchObject(done);
    expect(inodes('B/d/a', 'B/d/b', 'B/e/c', 'B/single')).toBe(1);
    expect(await bench.undo()).toMatchObject(done);
    expect(inodes('d/a', 'd/b', 'e/c', 'single')).toBe(1);
  },
);

test.for(ways)('a sparse file stays sparse, and a large one whole, %s', async ([, env]) => {
  const bench = new JobBench({ large: randomBytes((3 << 20) + 17), 'out/': '' });
  bench.env = env;
  const file = openSync(bench.at('sparse'), 'w');
  for (const position of [5000, (1 << 20) - 2, 20 << 20]) writeSync(file, 'data', position);
  ftruncateSync(file, 40 << 20);
  closeSync(file);
  expect(await bench.copy(['sparse', 'large'], 'out')).toMatchObject(done);
  expect(statSync(bench.at('out/sparse')).blocks * 512).toBeLessThan(1 << 17);
  for (const name of ['sparse', 'large']) {
    expect(readFileSync(bench.at(`out/${name}`)).equals(readFileSync(bench.at(name)))).toBe(true);
    expect(statSync(bench.at(`out/${name}`)).mtimeMs).toBeCloseTo(
      statSync(bench.at(name)).mtimeMs,
      2,
    );
  }
});

test('a copy on Btrfs shares its blocks', async (context) => {
  needPrograms(context, 'mkfs.btrfs');
  const bench = new JobBench();
  const image = `${bench.scratch}/image`;
  writeFileSync(image, '');
  truncateSync(image, 128 << 20);
  execFileSync('mkfs.btrfs', ['-q', image], { stdio: 'ignore' });
  mountDisk(context, bench.at('B'), '-o', 'loop', image);
  writeFileSync(bench.at('B/f'), randomBytes(16 << 20));
  const free = () =>
    execFileSync('sync', ['-f', bench.at('B')]) && statfsSync(bench.at('B')).bfree * 4096;
  const before = free();
  expect(await bench.act('duplicate', 'B/f')).toMatchObject(done);
  expect(before - free()).toBeLessThan(1 << 20);
  expect(readFileSync(bench.at('B/f (2)')).equals(readFileSync(bench.at('B/f')))).toBe(true);
});

function withAttributes(context, files) {
  needPrograms(context, 'setfattr', 'getfattr', 'setfacl');
  const bench = new JobBench(files);
  try {
    execFileSync('setfattr', ['-n', 'user.note', '-v', '0x00ff', bench.at('d'), bench.at('d/f')]);
    // In a user namespace, an ACL can name no other user.
    execFileSync('setfacl', ['-m', `u:${process.getuid()}:r`, bench.at('d/f')]);
  } catch {
    context.skip('The scratch folder has no extended attributes');
  }
  return bench;
}

const attributesIn = (cwd) =>
  execFileSync('getfattr', ['-d', '-m', '-', 'd', 'd/f'], { cwd, encoding: 'utf8' });

test('extended attributes and ACLs are carried, and come back to a merged folder', async (context) => {
  const bench = withAttributes(context, { 'd/f': '1', 'out/': '', 'merged/d/': '' });
  const before = attributesIn(bench.top);
  expect(before).toContain('posix_acl_access');
  expect(await bench.copy('d', 'out')).toMatchObject({ ...done, remarks: [] });
  expect(attributesIn(bench.at('out'))).toBe(before);
  await bench.move('d', 'merged');
  await bench.undo();
  expect(attributesIn(bench.top)).toBe(before);
});

test('a move asks before it would drop them, and a copy mentions it', async (context) => {
  const bench = withAttributes(context, { 'd/f': '1', 'd/plain': '2' });
  await mountFuse(context, bench.at('B'));
  await bench.move('d', 'B', ['skip all']);
  expect(bench.asked).toMatchObject([
    { kind: 'attributes', cause: expect.stringMatching(/user\.note, the ACL/) },
  ]);
  expect(bench.tree).toEqual({ 'd/f': '1', 'd/plain': '2', 'B/': '' });
  expect((await bench.copy('d/f', 'B')).remarks).toHaveLength(1);
  expect(await bench.move('d', 'B', ['proceed all'])).toMatchObject(done);
  expect(treeOf(bench.top)).toEqual({ 'B/f': '1', 'B/d/f': '1', 'B/d/plain': '2' });
});
