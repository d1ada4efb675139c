import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../source/base/errors.ts';
import { archiveRoot } from '../../source/base/virtual-path.ts';
import { allOf, walkItems } from '../../source/file-systems/file-system.ts';
import { fileSystemAt } from '../../source/file-systems/registry.ts';
import { rarOf, shell, tarOf, zipOf } from '../support/archives.ts';
import { commandLine } from '../support/cli.ts';
import { causesOf, done, treeOf as filesIn, JobBench } from '../support/jobs.ts';
import { needPrograms, scratchFolder } from '../support/scratch.ts';
import { topazPath } from '../support/terminal.ts';

const samples = fileURLToPath(new URL('../../../shared/samples', import.meta.url));
const long = `${'long-'.repeat(24)}/${'name-'.repeat(24)}`;
const content = {
  'top/a.txt': 'one\n',
  'top/empty': '',
  'top/ünï 日本.txt': 'two',
  'top/sub/link': { link: '../a.txt' },
  'top/void/': '',
  [`top/${long}`]: 'far down',
};

async function itemsOf(file) {
  const [root, items] = [archiveRoot(file), {}];
  const tree = await fileSystemAt(root);
  for await (const { children } of walkItems(tree, root, () => {}))
    for (const item of children) items[item.path.slice(root.length + 1)] = item;
  return { tree, items };
}

function sampleRows(context, folder) {
  if (!existsSync(samples)) context.skip('../shared is absent');
  const rows = readFileSync(`${samples}/SOURCES.tsv`, 'utf8').split('\n');
  return rows.map((row) => row.split('\t')).filter(([file]) => file.startsWith(folder));
}

const extract = (bench, name, answers, more = {}) =>
  bench.run({ kind: 'extract', sources: bench.select(name), isStraight: false, ...more }, answers);

describe('unpacking', () => {
  test.for([
    ['zip', 'zip -qry ../x top; mv ../x.zip ../x'],
    ['zip', 'zip -qry -fz ../x top; mv ../x.zip ../x'],
    ['zip', 'zip -qry -Z bzip2 ../x top; mv ../x.zip ../x'],
    ['tar', 'tar cf ../x --format=gnu top'],
    ['gzip', 'tar czf ../x --format=pax top'],
    ['bzip2', 'tar cjf ../x top'],
    ['xz', 'tar cJf ../x top'],
    ['zstd', 'tar --zstd -cf ../x top'],
    ['7z', '7z a -snl -l- ../x.7z top || 7z a ../x.7z top; mv ../x.7z ../x'],
    ['genisoimage', 'genisoimage -quiet -R -input-charset utf-8 -o ../x .'],
  ])('knows by content what %s has made with "%s"', ([program, line], context) => {
    needPrograms(context, program);
    const { home, topaz } = commandLine(
      Object.fromEntries(Object.entries(content).map(([name, own]) => [`in/${name}`, own])),
    );
    shell(
      `${home}/in`,
      `chmod 750 top/a.txt; touch -d @1500000000 top/a.txt; export LC_ALL=C.UTF-8; ${line}`,
    );
    expect(topaz('extract', 'x', '--to', 'out')).toMatchObject({ status: 0, errors: '' });
    expect(filesIn(`${home}/out`)).toEqual(filesIn(`${home}/in`));
    const { mode, mtimeMs } = lstatSync(`${home}/out/top/a.txt`);
    expect([mode & 0o777, mtimeMs]).toEqual([0o750, 1.5e12]);
  });

  test('reads RAR, and makes a folder only for several top entries', () => {
    const { home, topaz } = commandLine({
      'two.rar': rarOf([
        ['a', 'A'],
        ['b', 'B'],
      ]),
      'one.tar': tarOf([['only/c', 'C']]),
    });
    expect(topaz('extract', 'two.rar', 'one.tar').status).toBe(0);
    expect(filesIn(home)).toMatchObject({ 'two/a': 'A', 'two/b': 'B', 'only/c': 'C' });
  });

  test('asks about a name that is taken, and undo brings the old file back', async () => {
    const bench = new JobBench({
      'x.tar': tarOf([
        ['d/a', 'new'],
        ['d/b', 'B'],
      ]),
      'd/a': 'old',
    });
    const before = bench.tree;
    expect(await extract(bench, 'x.tar', ['overwrite'])).toMatchObject(done);
    expect(bench.tree).toMatchObject({ 'd/a': 'new', 'd/b': 'B' });
    expect(await bench.undo()).toMatchObject(done);
    expect(bench.tree).toEqual(before);
  });

  test('overwrites nothing on the command line unless it is told to', () => {
    const { home, topaz } = commandLine({ 'x.tar': tarOf([['a', 'new']]), a: 'old' });
    expect(topaz('extract', 'x.tar')).toMatchObject({
      status: 1,
      errors: expect.stringContaining('exists'),
    });
    expect(readFileSync(`${home}/a`, 'utf8')).toBe('old');
    expect(topaz('extract', 'x.tar', '--if-exists', 'keep-both').status).toBe(0);
    expect(filesIn(home)).toMatchObject({ a: 'old', 'a (2)': 'new' });
  });

  test('names a member that another hides', () => {
    const { topaz } = commandLine({
      'x.zip': zipOf([
        ['f', 'file'],
        ['f/g', 'inside'],
      ]),
    });
    expect(topaz('extract', 'x.zip').errors).toContain('x.zip/f: Another member has this name');
  });

  test('keeps both of two members with one name if told to, and else fails', () => {
    const { topaz, home } = commandLine({
      'x.zip': zipOf([
        ['d/f', 'one'],
        ['d/f', 'two'],
      ]),
    });
    for (const [answer, status, files] of [
      ['keep-both', 0, { 'd/f': 'two', 'd/f (2)': 'one' }],
      ['overwrite', 1, { 'd/f': 'two' }],
    ]) {
      expect(topaz('extract', 'x.zip', '--to', answer, '--if-exists', answer).status).toBe(status);
      expect(filesIn(`${home}/${answer}`)).toEqual(files);
    }
  });

  test('keeps hard links, and drops setuid', async () => {
    const bench = new JobBench({
      'x.tar': tarOf([
        ['a', 'A'],
        ['b', { hard: 'a' }],
      ]),
    });
    await extract(bench, 'x.tar');
    const [a, b] = ['a', 'b'].map((name) => lstatSync(bench.at(`x/${name}`)));
    expect([a.ino, a.mode & 0o7000]).toEqual([b.ino, 0]);
  });

  test('writes nothing outside the destination, whatever the names and links', async () => {
    const bench = new JobBench({ 'outside/secret': 'S', 'out/there': { link: '../outside' } });
    const outside = bench.at('outside');
    const members = [
      ['../outside/up', 'x'],
      [`${outside}/absolute`, 'x'],
      ['door', { link: outside }],
      ['door/through', 'x'],
      ['same', { link: `${outside}/secret` }],
      ['same', 'x'],
      ['twin', { hard: `${outside}/secret` }],
      ['there/existing', 'x'],
    ];
    writeFileSync(bench.at('x.tar'), tarOf(members));
    writeFileSync(
      bench.at('x.zip'),
      zipOf([
        ['..\\outside\\dos', 'x'],
        ['a/../../outside/z', 'x'],
      ]),
    );
    const into = { destination: bench.at('out'), isStraight: true };
    expect(await extract(bench, ['x.tar', 'x.zip'], () => 'overwrite', into)).toMatchObject(done);
    expect(filesIn(outside)).toEqual({ secret: 'S' });
    expect(lstatSync(`${outside}/secret`).nlink).toBe(1);
    expect(bench.tree).toMatchObject({
      'out/outside/up': 'x',
      'out/door/through': 'x',
      'out/there/existing': 'x',
    });
  });

  test.for([
    ['tar', 'tar cf x top'],
    ['gzip', 'tar czf x top'],
    ['xz', 'tar cJf x top'],
    ['zip', 'zip -qr x top; mv x.zip x'],
    ['7z', '7z a x.7z top; mv x.7z x'],
  ])('a cut-off archive by %s is an error, and leaves nothing', ([program, line], context) => {
    needPrograms(context, program);
    const { home, topaz } = commandLine({
      'top/a': randomBytes(200_000),
      'top/b': randomBytes(200_000),
      'out/': '',
    });
    shell(home, `${line}; truncate -s 300000 x`);
    const { status, errors } = topaz('extract', 'x', '--to', 'out');
    expect([status, errors, readdirSync(`${home}/out`)]).toEqual([
      2,
      expect.stringContaining('damaged or cut off'),
      [],
    ]);
  });

  test('leaves out a member that is damaged or of an unknown method, and names the cause', () => {
    const zip = zipOf([
      ['good', 'G'],
      ['bad', 'rotten'],
      ['odd', 'x', { method: 97 }],
    ]);
    zip.write('R', zip.indexOf('rotten'));
    const { home, topaz } = commandLine({ 'x.zip': zip });
    const { status, errors } = topaz('extract', 'x.zip', '--to', 'out');
    expect([status, filesIn(`${home}/out`)]).toEqual([1, { good: 'G' }]);
    expect(errors).toMatch(/bad: The archive is damaged.*odd: .*WavPack/s);
  });

  test('asks first if it needs more than the free space', async (context) => {
    const bench = JobBench.withSecondDisk(context, {
      'B/x.zip': zipOf([['huge', 'x', { size: 4e9 }]]),
    });
    expect(causesOf(await extract(bench, 'B/x.zip', ['skip']))).toMatch(/needs 4.0 GB, and only/);
    expect([bench.asked[0].kind, Object.keys(bench.tree)]).toEqual(['space', ['B/x.zip']]);
  });

  test.for([
    'zip -q -P secret x.zip a; mv x.zip x',
    '7z a -tzip -mem=AES256 -psecret x.zip a; mv x.zip x',
    '7z a -mhe -psecret x.7z a; mv x.7z x',
  ])('takes the password for "%s" from standard input', (line, context) => {
    needPrograms(context, 'zip', '7z');
    const { home, options } = commandLine({ a: 'hidden text' });
    shell(home, line);
    const run = (input) =>
      spawnSync(process.execPath, [topazPath, 'extract', 'x', '--to', 'out'], {
        ...options,
        input,
      });
    expect(String(run('wrong\n').stderr)).toContain('The password is wrong');
    expect([run('secret\n').status, filesIn(`${home}/out`)]).toEqual([0, { a: 'hidden text' }]);
  });
});

describe('packing', () => {
  test.for([
    ['zip', 'unzip', 'unzip -q ../x'],
    ['tar.gz', 'tar', 'tar xzf ../x'],
  ])('makes a %s that %s reads, and undo takes away', async ([format, program, line], context) => {
    needPrograms(context, program);
    const bench = new JobBench({ ...content, 'top/big': randomBytes(700_000), 'out/': '' });
    const task = { kind: 'pack', sources: bench.select('top'), destination: bench.at('x'), format };
    expect(await bench.run(task)).toMatchObject(done);
    shell(bench.at('out'), `LC_ALL=C.UTF-8 ${line}`);
    expect(filesIn(bench.at('out/top'))).toEqual(filesIn(bench.at('top')));
    expect(await bench.undo()).toMatchObject(done);
    expect(existsSync(bench.at('x'))).toBe(false);
  });
});

describe('the samples', () => {
  test('with old names list as their source says', async (context) => {
    const rows = sampleRows(context, 'legacy-names/');
    expect(rows).toHaveLength(6);
    for (const [file, , , , expected] of rows) {
      const names = expected
        .replace(/^.*?: /, '')
        .split(', ')
        .filter((name) => !name.endsWith('/'));
      const { items } = await itemsOf(`${samples}/${file}`);
      expect(Object.keys(items).filter((name) => items[name].kind === 'file')).toEqual(names);
    }
  });

  test('of LhA have the names, sizes and links of their headers', async (context) => {
    const files = sampleRows(context, 'lha/')
      .map(([file]) => file)
      .filter((file) => file.endsWith('.lzh'));
    expect(files).toHaveLength(17);
    for (const file of files) {
      const { items } = await itemsOf(`${samples}/${file}`);
      const headers = readFileSync(`${samples}/lha/expected/${file.slice(4)}-hdr.txt`, 'latin1');
      for (const header of headers.split('--\n').filter((own) => own.includes('length'))) {
        const field = (name) => new RegExp(`^${name}: (.*)`, 'm').exec(header)?.[1];
        const item = items[`${field('path') ?? ''}${field('filename') ?? ''}`.replace(/\/$/, '')];
        expect([file, item?.size, item?.link]).toEqual([
          file,
          Number(field('length')),
          field('symlink_target'),
        ]);
      }
    }
  });

  test('of LhA unpack, but for the method that is named', (context) => {
    sampleRows(context, 'lha/');
    const { home, topaz } = commandLine();
    expect(topaz('extract', `${samples}/lha/lha_amiga_122-lh1.lzh`).errors).toContain(
      'method -lh1-',
    );
    expect(topaz('extract', `${samples}/lha/lha_amiga_122-lh5.lzh`).status).toBe(0);
    expect(readFileSync(`${home}/gpl-2`, 'latin1')).toContain('GNU GENERAL PUBLIC LICENSE');
  });

  test('take the encoding that is set', (context) => {
    sampleRows(context, 'legacy-names/');
    const { home, topaz } = commandLine();
    topaz(
      'extract',
      `${samples}/legacy-names/zip_filename_cp866.zip`,
      '--encoding',
      'cp437',
      '--to',
      'o',
    );
    expect(readdirSync(`${home}/o`)).toContain('ÅÉêéàÆ');
  });
});

test('an altered zip or tar is read or refused, and lists nothing outside itself', async () => {
  const folder = scratchFolder();
  const members = [
    ['d/a', 'some text'],
    ['d/e/b', 'more'],
    ['c', ''],
  ];
  let serial = 0;
  const changes = fc.array(fc.tuple(fc.nat(1700), fc.nat(255)), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(zipOf, tarOf), changes, async (make, edits) => {
      const [bytes, file] = [make(members), `${folder}/${serial++}`];
      for (const [at, value] of edits) bytes[at % bytes.length] = value;
      writeFileSync(file, bytes);
      try {
        const { tree, items } = await itemsOf(file);
        for (const [name, item] of Object.entries(items)) {
          expect(name).not.toMatch(/(^|\/)\.{0,2}(\/|$)/);
          if (item.kind === 'file') expect(await allOf(tree.read(item))).toHaveLength(item.size);
        }
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    }),
    { seed: 10, numRuns: 300 },
  );
});

test('find and scan look into archives', () => {
  const inner = zipOf([['deep/needle.txt', 'gold']]);
  const { home, topaz } = commandLine({
    'disk/x.zip': inner,
    'disk/y.tar': tarOf([['hay', 'straw']]),
  });
  expect(topaz('find', '*', '--content', 'GOLD', '--in', 'disk/x.zip').lines).toEqual([
    'disk/x.zip/deep/needle.txt',
  ]);
  expect(topaz('scan', 'disk', '--catalog', 'c', '--archives').status).toBe(0);
  expect(topaz('find', 'needle', 'hay', '--catalog', 'c').lines).toEqual([
    `${home}/disk/x.zip/deep/needle.txt`,
    `${home}/disk/y.tar/hay`,
  ]);
});
