// The target decides which names are the same, and which it can hold.
import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { looseName, portabilityIssues, portableNames } from '../../source/base/names.ts';
import { shell, tarOf } from '../support/archives.ts';
import { curtServer, mountExfat, serve } from '../support/disks.ts';
import { causesOf, done, JobBench, treeOf } from '../support/jobs.ts';
import { mountFuse } from '../support/mounts.ts';
import { makeFiles, needPrograms } from '../support/scratch.ts';

const complete = { ...done, skipped: 0 };
const kindsAsked = ({ asked }) => asked.map(({ kind }) => kind);
const contentsIn = (folder) => Object.values(treeOf(folder)).sort();

/** Moves go from `A` to `B`. */
const routes = {
  'to exFAT': { mount: mountExfat },
  'to a disk that also ignores Unicode form and trailing dots': { mount: mountFuse },
  'to exFAT on a server': { mount: mountExfat, served: 'B' },
  'from a server to exFAT': { mount: mountExfat, served: 'A' },
};

async function benchFor(context, { mount, served }, files) {
  const bench = new JobBench();
  await mount(context, bench.at('B'));
  makeFiles(bench.top, files);
  if (served) serve(bench, served, curtServer(context, '--extensions'));
  return bench;
}

describe.for(Object.entries(routes))('a move %s', ([, route]) => {
  const twins = { 'A/d/in/README': '1', 'A/d/in/readme': '2' };

  test('asks about two names in a folder, and keeps both', async (context) => {
    const bench = await benchFor(context, route, twins);
    expect(await bench.move('A/d', 'B', ['keep-both'])).toMatchObject(complete);
    expect(bench.asked).toMatchObject([
      { kind: 'conflict', spelling: expect.stringMatching(/^readme$/i) },
    ]);
    expect([contentsIn(bench.at('B')), treeOf(bench.at('A'))]).toEqual([['1', '2'], {}]);
    if (route.served) return;
    const moved = bench.tree;
    expect(await bench.undo()).toMatchObject(complete);
    expect(bench.tree).toEqual({ ...twins, 'B/': '' });
    expect(await bench.redo()).toMatchObject(complete);
    expect(bench.tree).toEqual(moved);
  });

  test.for(['skip', 'cancel'])(
    'leaves the second at its source after %s',
    async (answer, context) => {
      const bench = await benchFor(context, route, twins);
      const outcome = await bench.move('A/d', 'B', [answer]);
      expect(outcome).toMatchObject(
        answer === 'skip'
          ? { skipped: 1, skips: [{ path: bench.asked[0].source.path }] }
          : { status: 'cancelled' },
      );
      if (answer === 'cancel')
        expect(outcome.remarks).toMatchObject([{ path: bench.asked[0].source.path }]);
      expect([contentsIn(bench.at('A')).length, contentsIn(bench.top)]).toEqual([1, ['1', '2']]);
    },
  );

  test('asks about two folders, which can be kept apart or merged', async (context) => {
    const files = {
      'A/d/Photos/a': '1',
      'A/d/photos/b': '2',
      'A/e/Photos/a': '3',
      'A/e/photos/b': '4',
    };
    const bench = await benchFor(context, route, files);
    expect(await bench.move('A/d', 'B', ['keep-both'])).toMatchObject(complete);
    expect(await bench.move('A/e', 'B', ['overwrite'])).toMatchObject(complete);
    expect(bench.asked).toMatchObject([{ kind: 'conflict', target: { kind: 'folder' } }]);
    const folders = Object.keys(treeOf(bench.at('B'))).map((path) =>
      path.slice(0, -2).toLowerCase(),
    );
    expect(folders.sort()).toEqual(['d/photos', 'd/photos (2)', 'e/photos', 'e/photos']);
    expect(treeOf(bench.at('A'))).toEqual({});
  });

  test('does not take "overwrite all" for leave to replace what it has brought', async (context) => {
    const bench = await benchFor(context, route, {
      ...twins,
      'A/d/0': 'new',
      'A/e/0': 'new',
      'B/0': 'old',
    });
    await bench.move(['A/e/0', 'A/d'], 'B', ['overwrite all', 'keep-both']);
    expect(bench.asked).toMatchObject([{ isOwn: false }, { isOwn: true }]);
    expect(contentsIn(bench.at('B'))).toEqual(['1', '2', 'new', 'new']);
  });

  test('asks about two names in a batch', async (context) => {
    const bench = await benchFor(context, route, { 'A/x/f': '1', 'A/y/F': '2', 'A/z/f': '3' });
    expect(await bench.move(['A/x/f', 'A/y/F', 'A/z/f'], 'B', ['keep-both', 'skip'])).toMatchObject(
      { ...done, skipped: 1 },
    );
    expect(bench.tree).toEqual({
      'A/x/': '',
      'A/y/': '',
      'A/z/f': '3',
      'B/f': '1',
      'B/F (2)': '2',
    });
  });

  test('offers another name for one that the disk cannot hold', async (context) => {
    const files = { 'A/d/what?': '1', 'A/d/why?/x': '2', 'A/top?': '3', 'A/d/what_': '4' };
    const bench = await benchFor(context, route, files);
    expect(await bench.move(['A/d', 'A/top?'], 'B', ['keep-both all', 'keep-both'])).toMatchObject(
      complete,
    );
    expect(kindsAsked(bench)).toEqual(['bad-name', 'conflict']);
    const moved = { 'B/d/what_ (2)': '1', 'B/d/why_/x': '2', 'B/top_': '3', 'B/d/what_': '4' };
    expect(bench.tree).toEqual({ 'A/': '', ...moved });
    if (route.served) return;
    expect(await bench.undo()).toMatchObject(complete);
    expect(bench.tree).toEqual({ ...files, 'B/': '' });
  });

  test('says in plain words that a link cannot go there, and leaves it', async (context) => {
    const bench = await benchFor(context, route, { 'A/d/l': { link: 'f' }, 'A/d/f': '1' });
    await bench.move('A/d', 'B', ['skip']);
    const cause = 'The destination cannot hold symbolic links';
    expect(bench.asked).toEqual([{ kind: 'error', path: bench.address('A/d/l'), cause }]);
    expect(bench.tree).toEqual({ 'A/d/l': { link: 'f' }, 'B/d/f': '1' });
  });
});

test.for([
  ['é', 'e\u0301'],
  ['a', 'a. '],
])(
  '%j and %j are one name where the disk says so, and two elsewhere',
  async ([first, second], context) => {
    const bench = await benchFor(
      context,
      { mount: mountFuse },
      { [`d/${first}`]: '1', [`d/${second}`]: '2' },
    );
    expect(await bench.copy('d', 'B', ['keep-both'])).toMatchObject(complete);
    expect([kindsAsked(bench), contentsIn(bench.at('B'))]).toEqual([['conflict'], ['1', '2']]);
    serve(bench, 'plain', curtServer(context));
    expect(await bench.copy([`d/${first}`, `d/${second}`], 'plain')).toMatchObject(complete);
    expect(treeOf(bench.at('plain'))).toEqual(treeOf(bench.at('d')));
  },
);

test('an overwritten twin goes to the trash, and undo brings both back', async (context) => {
  const files = { 'd/README': '1', 'd/readme': '2' };
  const bench = await benchFor(context, routes['to exFAT'], files);
  expect(await bench.move('d', 'B', ['overwrite'])).toMatchObject(complete);
  expect(
    [...contentsIn(bench.at('B')), ...contentsIn(bench.at('B/.Trash-0/files'))].sort(),
  ).toEqual(['1', '2']);
  expect(await bench.undo()).toMatchObject(complete);
  expect(bench.tree).toEqual({ ...files, 'B/': '' });
  expect(await bench.redo()).toMatchObject(complete);
  expect(Object.keys(bench.tree)).toEqual([expect.stringMatching(/^B.d.readme$/i)]);
});

test.for(['move', 'copy'])(
  'a %s settles a clash inside read-only folders, and is undone',
  async (kind, context) => {
    const files = { 'd/ro/in/A': '1', 'd/ro/in/a': '2', 'd/ro/z': '3' };
    const bench = await benchFor(context, { mount: mountFuse }, files);
    bench.bindByPermissions(context);
    shell(bench.top, 'chmod 555 d/ro/in d/ro');
    const modes = (folder) => shell(bench.at(folder), 'stat -c %a d/ro d/ro/in');
    expect(await bench.transfer(kind, 'd', 'B', ['keep-both'])).toMatchObject(complete);
    expect([contentsIn(bench.at('B')), modes('B')]).toEqual([['1', '2', '3'], '555\n555\n']);
    expect(await bench.undo()).toMatchObject(complete);
    expect([bench.tree, modes('.')]).toEqual([{ ...files, 'B/': '' }, '555\n555\n']);
  },
);

test('a disk that lists no kinds is read rightly, also with names that are not ASCII', async (context) => {
  const files = { 'd/é/f': '1', 'd/plain/g': '2' };
  const bench = new JobBench({ 'out/': '' });
  const { source } = await mountFuse(context, bench.at('B'), files);
  expect(await bench.move('B/d', 'out')).toMatchObject(complete);
  expect([treeOf(bench.at('out')), treeOf(source)]).toEqual([files, {}]);
});

test('exFAT refuses a pipe and a new name in plain words, and keeps nothing of them', async (context) => {
  const bench = await benchFor(context, routes['to exFAT'], { 'd/f': '1' });
  shell(bench.top, 'mkfifo d/pipe');
  expect(causesOf(await bench.move('d', 'B', ['skip']))).toContain('Pipes');
  expect(causesOf(await bench.create('B/new?'))).toContain('does not take that name');
  expect(bench.tree).toEqual({ 'd/pipe': 'special', 'B/d/f': '1' });
});

test.for([undefined, 'B'])(
  'renames on a disk that ignores case (served: %s) ask about a clash, and not about a respelling',
  async (served, context) => {
    const bench = await benchFor(context, { mount: mountFuse, served }, { 'B/a': '1', 'B/b': '2' });
    expect(await bench.rename({ 'B/a': 'B/x', 'B/b': 'B/X' }, ['keep-both'])).toMatchObject(
      complete,
    );
    expect(await bench.rename({ 'B/x': 'B/X' })).toMatchObject(complete);
    expect(await bench.rename({ 'B/X': 'B/X?' }, ['skip'])).toMatchObject({ skipped: 1 });
    expect(bench.tree).toEqual({ 'B/X': '1', 'B/X (2)': '2' });
  },
);

describe('unpacking to a disk that ignores case', () => {
  const extract = (bench, name, answers) =>
    bench.run(
      {
        kind: 'extract',
        sources: bench.select(name),
        destination: bench.at('B'),
        isStraight: true,
      },
      answers,
    );

  test.for([
    ['tar', 'x.tgz', 'tar czf x.tgz -C A .'],
    ['zip', 'x.zip', 'cd A && zip -qr ../x.zip .'],
    ['7z', 'x.7z', 'cd A && 7z a -ssc ../x.7z .'],
  ])('asks about each clash in what %s has packed', async ([program, name, line], context) => {
    needPrograms(context, program);
    const names = ['top', 'TOP', 'd/README', 'd/readme', 'd/Photos/a', 'd/photos/a', 'd/q?', 'd/z'];
    const files = Object.fromEntries(
      names.map((own, index) => [`A/${own}`, String(index).repeat(70_000)]),
    );
    const bench = await benchFor(context, { mount: mountFuse }, files);
    shell(bench.top, line);
    expect(await extract(bench, name, () => 'keep-both')).toMatchObject(complete);
    expect(kindsAsked(bench).sort()).toEqual(['bad-name', 'conflict', 'conflict', 'conflict']);
    expect(contentsIn(bench.at('B')).join() === contentsIn(bench.at('A')).join()).toBe(true);
    expect(await bench.undo()).toMatchObject(complete);
    expect(treeOf(bench.at('B'))).toEqual({});
  });

  test('writes nothing through a link that has taken the place of a folder meanwhile', async (context) => {
    const archive = tarOf([
      ['d/f', '1'],
      ['d/F', '2'],
      ['d/f.', '3'],
    ]);
    const bench = new JobBench({ 'x.tar': archive, 'outside/': '' });
    const { source } = await mountFuse(context, bench.at('B'));
    const outcome = await extract(bench, 'x.tar', ({ kind }) => {
      if (kind === 'error') return 'skip';
      shell(source, 'mv d e');
      symlinkSync(bench.at('outside'), `${source}/d`);
      return 'skip';
    });
    expect(causesOf(outcome)).toContain('is gone');
    expect(treeOf(bench.at('outside'))).toEqual({});
  });
});

test.for([
  ['a:b?.txt', 'a_b_.txt'],
  ['ends. ', 'ends._'],
  ['nul.txt', 'nul_.txt'],
  ['bad\udcff\n', 'bad__'],
  ['😀 ok|', '😀 ok_'],
])('the substitute for %j is %j', ([name, substitute]) => {
  expect(portableNames(name, false)[0]).toBe(substitute);
  expect([portabilityIssues(name) !== '', portabilityIssues(substitute)]).toEqual([true, '']);
});

test('names are loosely the same by case, Unicode form, and trailing dots and spaces', () => {
  expect(new Set(['/É./x', '/e\u0301/X ', '/é/x'].map(looseName)).size).toBe(1);
  expect(looseName('a.b')).not.toBe(looseName('ab'));
});
