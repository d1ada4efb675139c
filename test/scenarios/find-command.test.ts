import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decodeBytes } from '../../source/base/bytes.ts';
import { commandLine } from '../support/cli.ts';
import { asOrdinaryUser } from '../support/jobs.ts';
import { mountDisk } from '../support/mounts.ts';
import { needPrograms } from '../support/scratch.ts';
import { topazPath } from '../support/terminal.ts';

const icon = Buffer.from('e3100001', 'hex');
const files = {
  't/Report (1).txt': 'Grüße',
  't/report/a.jpg': 'x'.repeat(2000),
  't/report/b.PNG': '',
  't/cafe\u0301.c': Buffer.from('\ufeffGRÜßE', 'utf16le'),
  't/main.h': Buffer.from('grüße', 'latin1'),
  't/main.h.info': icon,
  't/gcc.info': 'A manual',
  't/out': { link: 'report' },
};

describe.for([
  ['directly', ['--in', 't']],
  ['in a catalog', ['--catalog', 'c']],
])('searching %s', ([, where]) => {
  test('follows the one rule for queries, and the filters', () => {
    const { home, topaz } = commandLine(files);
    utimesSync(`${home}/t/main.h`, new Date('2001-06-01'), new Date('2001-06-01'));
    topaz('scan', 't', '--catalog', 'c');
    for (const [words, wanted] of [
      [['report'], ['Report (1).txt', 'report']],
      [['Report', '--case'], ['Report (1).txt']],
      [['report (1)*'], ['Report (1).txt']],
      [['*.{jpg,png}'], ['report/a.jpg', 'report/b.PNG']],
      [['#?.(c|h)'], ['cafe\u0301.c', 'main.h']],
      [['~(#?.#?)'], ['out', 'report']],
      [['main.h', '--pattern'], ['main.h']],
      [['CAF\u00c9'], ['cafe\u0301.c']],
      [['caf\u00e9', '--case'], ['cafe\u0301.c']],
      [['report', '--type', 'd'], ['report']],
      [['report', '--type', 'f'], ['Report (1).txt']],
      [['.info', '--no-icons'], ['gcc.info']],
      [['*', '--min-size', '1k'], ['report/a.jpg']],
      [['*', '--max-size', '0'], ['report/b.PNG']],
      [['*', '--newer', '2001-01-01', '--older', '2002'], ['main.h']],
    ]) {
      const found = topaz('find', ...words, ...where).sorted.map((path) =>
        path.replace(/^(.*\/)?t\//, ''),
      );
      expect(found, words.join(' ')).toEqual(wanted);
    }
  });

  test('gives each query its own list and count', () => {
    const { topaz } = commandLine(files);
    topaz('scan', 't', '--catalog', 'c');
    const find = (...words) =>
      topaz('find', '*.png', 'a.j', 'nothing', '*.jpg', ...where, ...words);
    expect(find().lines.map((path) => path.split('/').at(-1))).toEqual(['b.PNG', 'a.jpg', 'a.jpg']);
    expect(find('--count').lines).toEqual(['1\t*.png', '1\ta.j', '0\tnothing', '1\t*.jpg']);
    expect(
      find('--json')
        .lines.map((line) => JSON.parse(line))
        .find(({ query }) => query === 'a.j'),
    ).toEqual({
      path: expect.stringMatching(/t\/report\/a\.jpg$/),
      query: 'a.j',
      kind: 'file',
      size: 2000,
      mtime: expect.stringMatching(/^\d{4}-.*Z$/),
      volume: where[0] === '--in' ? null : 't',
    });
    expect(topaz('find', 'nothing', ...where)).toMatchObject({ status: 1, output: '', errors: '' });
  });
});

test('a tree that takes several threads and blocks gives what find gives, odd names included', (context) => {
  needPrograms(context, 'find');
  const odd = ['a\udcff', 'a\udcfe', 'a\nb', '-x', 'e\x1b[31m', '日本語', '\ufffd', 'İ', ' '];
  const tree = Array.from({ length: 9000 }, (_, n) => [
    `t/${odd[n % 9]}/${n % 71}/${n % 23}/${odd[n % 7]}${n}`,
    '',
  ]);
  const { home, topaz } = commandLine({ ...Object.fromEntries(tree), 't/loop': { link: '.' } });
  execFileSync('mkfifo', [`${home}/t/pipe`]);
  topaz('scan', 't', '--catalog', 'c');
  for (const query of ['*', '*123*']) {
    const listed = execFileSync(
      'find',
      [`${home}/t`, '-mindepth', '1', '-name', query, '-print0'],
      { env: { LC_ALL: 'C' }, maxBuffer: 1 << 26 },
    );
    const wanted = decodeBytes(listed).split('\0').slice(0, -1).sort();
    expect(topaz('find', query, '-0', '--in', `${home}/t`).sorted).toEqual(wanted);
    expect(topaz('find', query, '-0', '--catalog', 'c').sorted).toEqual(wanted);
  }
});

test('text is found in UTF-8, UTF-16 and Latin-1, across reads, and no pipe is opened', () => {
  const { home, topaz } = commandLine({ ...files, 't/far': `${' '.repeat((256 << 10) - 3)}grüße` });
  execFileSync('mkfifo', [`${home}/t/pipe`]);
  expect(topaz('find', '*', '--content', 'grüße').sorted).toEqual([
    './t/Report (1).txt',
    './t/cafe\u0301.c',
    './t/far',
    './t/main.h',
  ]);
  expect(topaz('find', '*', '--content', 'Grüße', '--case').lines).toEqual(['./t/Report (1).txt']);
});

test('a pseudo file system is not entered', (context) => {
  const { home, topaz } = commandLine({ 't/cpuinfo': '' });
  mountDisk(context, `${home}/t/proc`, '-t', 'proc', 'proc');
  expect(topaz('find', 'cpuinfo').lines).toEqual(['./t/cpuinfo']);
  expect(topaz('scan', 't', '--catalog', 'c').output).toContain('one file, one folder');
});

test('unreadable folders are named and counted, and the rest is searched', (context) => {
  const { home, topaz, options } = commandLine({ 't/shut/a': '', 't/a': '' });
  Object.assign(options, asOrdinaryUser(context, home));
  chmodSync(`${home}/t/shut`, 0);
  const found = topaz('find', 'a', '--in', 't');
  const scanned = topaz('scan', 't', '--catalog', 'c');
  chmodSync(`${home}/t/shut`, 0o755);
  expect(found).toMatchObject({
    status: 1,
    lines: ['t/a'],
    errors: expect.stringMatching(/t\/shut: Permission denied\n.*One folder/),
  });
  expect(scanned).toMatchObject({ status: 1, output: expect.stringContaining('1 unreadable') });
});

test('a closed pipe ends it quietly', () => {
  const { options } = commandLine(
    Object.fromEntries(Array.from({ length: 2000 }, (_, n) => [`${'n'.repeat(99)}${n}`, ''])),
  );
  const { stderr } = spawnSync(
    'sh',
    ['-c', '"$0" "$1" find n | head -1', process.execPath, topazPath],
    options,
  );
  expect(String(stderr)).toBe('');
});

test.for([
  ['find', 'Usage'],
  ['find a --in absent', 'absent: No such file'],
  ['find a --type x', '--type must be f or d'],
  ['find a --newer yesterday', '--newer: "yesterday" is not a date'],
  ['find (a#? --count', 'unmatched "("'],
  ['find a --catalog absent', 'No such catalog'],
  ['find a --catalog c --content x', 'holds no contents'],
  ['scan .', 'Usage'],
  ['scan . --catalog c --volume a/b', 'cannot name a volume'],
  ['catalog export', 'Usage'],
])('topaz %s is refused', ([line, cause]) => {
  expect(commandLine().topaz(...line.split(' '))).toMatchObject({
    status: 2,
    errors: expect.stringContaining(cause),
  });
});
