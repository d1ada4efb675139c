// Servers that say little about their files, and files whose attributes an edit must keep.
import { createHash, randomBytes } from 'node:crypto';
import { chmodSync, chownSync, existsSync, linkSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { shell } from '../support/archives.ts';
import { curtServer, serve } from '../support/disks.ts';
import { asOrdinaryUser, causesOf, done, JobBench, treeOf } from '../support/jobs.ts';
import { mountMemoryDisk } from '../support/mounts.ts';
import { makeFiles } from '../support/scratch.ts';
import { startSshd } from '../support/ssh.ts';

const tree = {
  'd/a': 'A',
  'd/big': randomBytes(700_000).toString('hex'),
  'd/empty': '',
  'd/in/link': { link: '../void' },
  'd/void/': '',
};

test.for(['size', 'mode', 'times', 'size,owner,mode,times', 'size,owner,mode,times,longname'])(
  'a tree is moved whole from and to a server that leaves out %s',
  async (omitted, context) => {
    const bench = new JobBench({ 'here/': '' });
    makeFiles(bench.at('there'), tree);
    serve(bench, 'there', curtServer(context, '--without', omitted));
    expect(await bench.move('there/d', 'here')).toMatchObject(done);
    expect([treeOf(bench.at('here')), treeOf(bench.at('there'))]).toEqual([tree, {}]);
    const { mode, mtimeMs } = statSync(bench.at('here/d/a'));
    expect([mode & 0o777, mtimeMs > 1e12]).toEqual([0o644, true]);
    expect(await bench.move('here/d', 'there')).toMatchObject(done);
    expect([treeOf(bench.at('there')), treeOf(bench.at('here'))]).toEqual([tree, {}]);
    const task = {
      kind: 'pack',
      sources: bench.select('there/d'),
      destination: bench.at('x.tgz'),
      format: 'tar.gz',
    };
    expect(await bench.run(task)).toMatchObject(done);
    shell(bench.top, 'tar xzf x.tgz -C here');
    expect(treeOf(bench.at('here'))).toEqual(tree);
  },
);

test('a file is read to its end, whatever size is stated for it', async (context) => {
  if (!existsSync('/proc/version')) context.skip('There is no /proc');
  const bench = new JobBench({ 'here/': '', 'there/': '' });
  serve(bench, 'there', (await startSshd(context, bench.home)).ssh);
  for (const [folder, to] of [
    ['/\0box/proc', 'here'],
    ['/proc', 'there'],
  ]) {
    const sources = [{ folder, names: 'version', count: 1 }];
    expect(
      await bench.run({ kind: 'copy', sources, destination: bench.address(to), isFolder: true }),
    ).toMatchObject(done);
    expect(treeOf(bench.at(to))).toEqual({ version: readFileSync('/proc/version', 'latin1') });
  }
});

describe('an edit that is saved on a server', () => {
  function editing(context, text = 'the new text') {
    const bench = new JobBench({ 'there/f': 'old text', edited: text });
    serve(bench, 'there', curtServer(context, '--extensions'));
    const digest = createHash('sha256').update('old text').digest('hex');
    const task = {
      kind: 'write-back',
      copy: bench.at('edited'),
      origin: bench.address('there/f'),
      digest,
    };
    return { bench, file: bench.at('there/f'), save: (answers) => bench.run(task, answers) };
  }

  test('replaces a plain file in one step', async (context) => {
    const { bench, file, save } = editing(context);
    const { ino } = statSync(file);
    expect(await save()).toMatchObject(done);
    expect([treeOf(bench.at('there')), statSync(file).ino === ino]).toEqual([
      { f: 'the new text' },
      false,
    ]);
  });

  test.for(['the new text', 'new', ''])('reaches a hard link, as %j', async (text, context) => {
    const { bench, file, save } = editing(context, text);
    linkSync(file, bench.at('there/twin'));
    bench.options = asOrdinaryUser(context, bench.scratch);
    chmodSync(file, 0o444);
    expect(await save()).toMatchObject(done);
    expect([treeOf(bench.at('there')), statSync(file).mode & 0o777]).toEqual([
      { f: text, twin: text },
      0o444,
    ]);
  });

  test("keeps another user's ownership", async (context) => {
    if (process.getuid() !== 0) context.skip('Only root can give files away');
    const { bench, file, save } = editing(context);
    bench.options = { ...asOrdinaryUser(context, bench.scratch), gid: 33 };
    chownSync(file, 1234, 33);
    chmodSync(file, 0o660);
    expect(await save()).toMatchObject(done);
    expect(statSync(file)).toMatchObject({ uid: 1234, gid: 33, mode: 0o100660 });
    expect(treeOf(bench.at('there'))).toEqual({ f: 'the new text' });
  });

  test('needs no leave to write in the folder', async (context) => {
    const { bench, save } = editing(context);
    bench.options = asOrdinaryUser(context, bench.scratch);
    chmodSync(bench.at('there'), 0o555);
    expect(await save()).toMatchObject({ ...done, remarks: [] });
    expect(treeOf(bench.at('there'))).toEqual({ f: 'the new text' });
  });

  test('leaves the old text whole if the disk is full', async (context) => {
    const { bench, file, save } = editing(context, 'x'.repeat(100_000));
    mountMemoryDisk(context, bench.at('there'), '16k');
    makeFiles(bench.top, { 'there/f': 'old text' });
    linkSync(file, bench.at('there/twin'));
    expect(causesOf(await save(['skip']))).toContain('may be full');
    expect(treeOf(bench.at('there'))).toEqual({ f: 'old text', twin: 'old text' });
  });
});
