import { randomBytes } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { selectionOf } from '../../source/jobs/selection.ts';
import { shell, tarOf } from '../support/archives.ts';
import { commandLine } from '../support/cli.ts';
import { curtServer, virtualOptionsFor } from '../support/disks.ts';
import { causesOf, done, JobBench, treeOf } from '../support/jobs.ts';
import { awkwardName } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startSshd } from '../support/ssh.ts';

const content = {
  'top/a': 'A',
  'top/big': randomBytes(1_500_000),
  'top/empty': '',
  [`top/${awkwardName}`]: 'odd',
  'top/sub/link': { link: '../a' },
  'top/void/': '',
};

/** `there/` is what the server is asked for; `far` names a path below the top by way of it. */
async function benchFor(context, files, options = {}) {
  const bench = new JobBench({ 'there/': '', 'here/': '', ...files });
  const server = await startSshd(context, bench.at('there'));
  const virtual = { ...virtualOptionsFor(bench, server.ssh), ...options };
  const at = (name) =>
    name.replace(
      /^(?:(\w+):)?(.*)$/s,
      (_, host, rest) => (host ? `/\0${host}` : '') + bench.at(rest),
    );
  const run = (task, answers) => bench.run(task, answers, { virtual });
  const select = (names) => selectionOf([names].flat().map(at));
  const transfer = (kind, names, to, answers) =>
    run({ kind, sources: select(names), destination: at(to), isFolder: true }, answers);
  return { bench, server, at, run, select, transfer };
}

describe('jobs on a server', () => {
  test('copy up, between two servers and down, with modes and times', async (context) => {
    const { bench, transfer } = await benchFor(context, { ...content, 'second/': '' });
    shell(bench.top, 'chmod 750 top/a; touch -d @1500000000 top/a');
    expect(await transfer('copy', 'top', 'one:there')).toMatchObject(done);
    expect(await transfer('copy', 'one:there/top', 'two:second')).toMatchObject(done);
    expect(await transfer('copy', 'two:second/top', 'here')).toMatchObject(done);
    expect(treeOf(bench.at('here'))).toEqual(treeOf(bench.at('there')));
    expect(treeOf(bench.at('here/top'))).toEqual(treeOf(bench.at('top')));
    const { mode, mtimeMs } = statSync(bench.at('here/top/a'));
    expect([mode & 0o777, mtimeMs]).toEqual([0o750, 1.5e12]);
    expect(await bench.undo()).toMatchObject(done);
    expect(readdirSync(bench.at('here'))).toEqual([]);
  });

  test('move both ways, which undo declines rather than trash the only copy', async (context) => {
    const { bench, transfer } = await benchFor(context, content);
    const before = treeOf(bench.at('top'));
    expect(await transfer('move', 'top', 'one:there')).toMatchObject(done);
    expect(existsSync(bench.at('top'))).toBe(false);
    expect(await transfer('move', 'one:there/top', 'here')).toMatchObject(done);
    expect(causesOf(await bench.undo())).toContain('A change on a server cannot be undone');
    expect([treeOf(bench.at('here/top')), readdirSync(bench.at('there'))]).toEqual([before, []]);
  });

  test('a move onto itself by way of the server loses nothing', async (context) => {
    const { bench, transfer } = await benchFor(context, { 'there/a': 'A' });
    for (const [from, to] of [
      ['there/a', 'one:there'],
      ['one:there/a', 'there'],
      ['one:there/a', 'two:there'],
    ]) {
      await transfer('move', from, to, ['overwrite']);
      expect(bench.asked).toMatchObject([{ kind: 'same' }]);
    }
    expect(treeOf(bench.at('there'))).toEqual({ a: 'A' });
  });

  test('a link does not replace the file that it leads to', async (context) => {
    const files = { 'there/f': 'precious', 'here/f': { link: '../there/f' } };
    const { bench, transfer } = await benchFor(context, files);
    for (const [from, to] of [
      ['one:here/f', 'one:there'],
      ['here/f', 'one:there'],
      ['one:here/f', 'there'],
    ]) {
      await transfer('move', from, to, ['overwrite']);
      expect(bench.asked).toMatchObject([{ kind: 'same' }]);
    }
    expect(bench.tree).toEqual(files);
  });

  test('a file that changes while its question waits is asked about again', async (context) => {
    const { bench, transfer } = await benchFor(context, { 'here/f': 'new', 'there/f': 'old' });
    await transfer('move', 'here/f', 'one:there', ({ target }) =>
      target.size === 3 ? (writeFileSync(bench.at('there/f'), 'edited') ?? 'overwrite') : 'skip',
    );
    expect(bench.tree).toEqual({ 'here/f': 'new', 'there/f': 'edited' });
  });

  test('a folder does not move into itself by another name of its host', async (context) => {
    const { bench, transfer } = await benchFor(context, { 'there/d/a': 'A', 'there/d/in/': '' });
    expect(causesOf(await transfer('move', 'one:there/d', 'two:there/d/in'))).toContain(
      'into itself',
    );
    expect(treeOf(bench.at('there'))).toEqual({ 'd/a': 'A', 'd/in/': '' });
  });

  test('a cancelled upload is cleared, also where the link is slow', async (context) => {
    const { bench, transfer } = await benchFor(
      context,
      { big: randomBytes(9e6) },
      { ssh: curtServer(context, '--slow') },
    );
    const copying = transfer('copy', 'big', 'one:there');
    await expect
      .poll(() => Object.values(treeOf(bench.at('there'))).join('').length)
      .toBeGreaterThan(0);
    bench.child.send({ order: 'cancel' });
    expect(await copying).toMatchObject({ status: 'cancelled', remarks: [] });
    expect(readdirSync(bench.at('there'))).toEqual([]);
  });

  test('an edit of a file that has been removed there is put back only after a yes', async (context) => {
    const { bench, run, at } = await benchFor(context, { edited: 'mine' });
    const task = {
      kind: 'write-back',
      copy: bench.at('edited'),
      origin: at('one:there/a'),
      digest: '',
    };
    await run(task, ['skip']);
    expect(readdirSync(bench.at('there'))).toEqual([]);
    await run(task, ['proceed']);
    expect(treeOf(bench.at('there'))).toEqual({ a: 'mine' });
  });

  test('ask about each name that is taken, and merge folders', async (context) => {
    const files = {
      'd/a': 'new',
      'd/b': 'new',
      'd/c': 'new',
      'there/d/a': 'old',
      'there/d/b': 'old',
      'there/d/c': 'old',
    };
    const { bench, transfer } = await benchFor(context, files);
    const answers = { a: 'overwrite', b: 'skip', c: 'keep-both' };
    await transfer('copy', 'd', 'one:there', ({ target }) => answers[target.path.at(-1)]);
    expect(treeOf(bench.at('there/d'))).toEqual({ a: 'new', b: 'old', c: 'old', 'c (2)': 'new' });
  });

  test('make, rename, swap, change modes and delete', async (context) => {
    const { bench, run, at, select } = await benchFor(context, {
      'there/a': 'A',
      'there/b': 'B',
      'there/old/x': '',
      'there/old/l': { link: '../../here' },
      'here/kept': '',
    });
    const access = { mode: { set: 0o600, clear: 0o177 } };
    const tasks = [
      { kind: 'create', path: at('one:there/n/m'), isFolder: true },
      {
        kind: 'rename',
        renames: [
          ['a', 'b'],
          ['b', 'a'],
        ].map((pair) => pair.map((name) => at(`one:there/${name}`))),
      },
      { kind: 'revise', title: 'Change', sources: select('one:there/a'), access },
      { kind: 'delete', sources: select('one:there/old') },
    ];
    for (const task of tasks) expect(await run(task)).toMatchObject(done);
    expect(bench.tree).toEqual({
      'here/kept': '',
      'there/a': 'B',
      'there/b': 'A',
      'there/n/m/': '',
    });
    expect(statSync(bench.at('there/a')).mode & 0o777).toBe(0o600);
  });

  test('unpack an archive that lies there', async (context) => {
    const { bench, run, select } = await benchFor(context, {
      'there/x.tar': tarOf([
        ['a', 'A'],
        ['b', 'B'],
      ]),
    });
    expect(
      await run({ kind: 'extract', sources: select('one:there/x.tar'), isStraight: false }),
    ).toMatchObject(done);
    expect(treeOf(bench.at('there/x'))).toEqual({ a: 'A', b: 'B' });
  });
});

describe.for([
  ['down', 'one:there/big', 'here', 'there'],
  ['up', 'here/big', 'one:there', 'here'],
])('a server that fails while a file is moved %s', ([, from, to, origin]) => {
  const big = randomBytes(1 << 20)
    .toString('latin1')
    .repeat(48);
  const target = to.replace('one:', '');

  async function interrupt(context, signal, answer) {
    const { bench, server, transfer } = await benchFor(context, {}, { server_timeout: 1 });
    writeFileSync(bench.at(`${origin}/big`), big, 'latin1');
    const moving = transfer('move', from, to, () => {
      server.signalSessions('SIGKILL');
      return answer;
    });
    const hasBegun = () =>
      readdirSync(bench.at(target)).some((name) => existsSync(bench.at(`${target}/${name}/0`)));
    await expect.poll(hasBegun, { interval: 2 }).toBe(true);
    server.signalSessions(signal);
    return { bench, outcome: await moving };
  }

  test('by stopping is an error, and the source stays', async (context) => {
    const { bench, outcome } = await interrupt(context, 'SIGSTOP', 'skip');
    expect(causesOf(outcome)).toContain('has not answered for 1 seconds');
    expect(bench.tree[`${origin}/big`] === big).toBe(true);
    expect(existsSync(bench.at(`${target}/big`))).toBe(false);
  });

  test('by hanging up is tried again', async (context) => {
    const { bench, outcome } = await interrupt(context, 'SIGKILL', 'retry');
    expect([outcome.failed, bench.asked.map(({ cause }) => cause)]).toEqual([
      0,
      ['The connection to the server was lost'],
    ]);
    expect([readdirSync(bench.at(origin)), readdirSync(bench.at(target))]).toEqual([[], ['big']]);
    expect(bench.tree[`${target}/big`] === big).toBe(true);
  });
});

test('a server with short reads and no extensions gives the same files', async (context) => {
  const { bench, transfer } = await benchFor(
    context,
    { ...content, 'there/top/a': 'old' },
    { ssh: curtServer(context) },
  );
  expect(await transfer('copy', 'top', 'one:there', ['overwrite'])).toMatchObject(done);
  expect(await transfer('copy', 'one:there/top', 'here')).toMatchObject(done);
  expect(treeOf(bench.at('here/top'))).toEqual(treeOf(bench.at('top')));
});

test('find and scan take a URL, and a bad one is explained', async (context) => {
  const there = scratchFolder({ 'd/needle.txt': 'gold', 'd/hay.txt': 'straw' });
  const { ssh } = await startSshd(context, there);
  const { topaz, options } = commandLine({ '.config/topaz/settings.toml': `ssh = "${ssh}"` });
  options.env.XDG_RUNTIME_DIR = scratchFolder();
  chmodSync(there, 0o755);
  expect(topaz('find', 'txt', '--content', 'gold', '--in', 'sftp://box').lines).toEqual([
    'sftp://box/d/needle.txt',
  ]);
  expect(topaz('scan', `sftp://box${there}`, '--catalog', 'c', '--volume', 'v').output).toBe(
    'v: 2 files, one folder, 9 B\n',
  );
  expect(topaz('find', 'hay', '--catalog', 'c').lines).toEqual([`sftp://box${there}/d/hay.txt`]);
  for (const [url, cause] of [
    ['ana:secret@box', 'Leave the password out'],
    ['-oProxyCommand=x', 'A server is written'],
  ])
    expect(topaz('find', 'x', '--in', `sftp://${url}/`)).toMatchObject({
      status: 2,
      errors: expect.stringContaining(cause),
    });
});
