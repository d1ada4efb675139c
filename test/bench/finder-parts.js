// The parts of the benchmark that search and scan.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  closeSync,
  existsSync,
  ftruncateSync,
  futimesSync,
  mkdirSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { benchFolder } from './folders.js';
import { median, startToListing } from './measures.js';
import { show, target } from './report.js';

const queries = { rare: 'tmux.1', some: 'config', common: '.h' };

/** Copies of the names, sizes and dates in /usr, as files full of holes, until there are enough. */
function makeTree(top, wanted) {
  if (existsSync(`${top}.done`)) return;
  const listed = execFileSync('find', ['/usr', '-mindepth', '1', '-printf', '%y %s %T@ %P\\0'], {
    maxBuffer: 1 << 30,
    encoding: 'utf8',
  });
  const entries = listed
    .split('\0')
    .slice(0, -1)
    .map((line) => /^(.) (\d+) (\S+) (.*)$/s.exec(line));
  for (let count = 0; count < wanted; count++) {
    const [, kind, size, time, name] = entries[count % entries.length];
    const copy = join(top, `copy${Math.floor(count / entries.length)}`);
    if (count % entries.length === 0) mkdirSync(copy, { recursive: true });
    if (kind === 'd') mkdirSync(join(copy, name), { recursive: true });
    else {
      const file = openSync(join(copy, name), 'w');
      ftruncateSync(file, Number(size));
      futimesSync(file, Number(time), Number(time));
      closeSync(file);
    }
  }
  writeFileSync(`${top}.done`, '');
}

/** `inTopaz` runs work on a Topaz that has started in a folder. */
export function finderParts(scratch, topaz, inTopaz) {
  const env = { PATH: process.env.PATH, HOME: scratch, LANG: 'C.UTF-8' };
  const [small, large] = [300_000, 1_000_000].map((count) => join(scratch, `tree${count}`));
  const [catalog, tenfold, database] = ['one.tzcat', 'ten.tzcat', 'plocate.db'].map((name) =>
    join(scratch, name),
  );

  /** Whole processes, whose output is read and thrown away. */
  function run([program, ...words]) {
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(program, words, { env, maxBuffer: 1 << 30 });
    if (status === null || stderr.length > 0) throw new Error(`${program} failed: ${stderr}`);
    return { time: performance.now() - start, stdout };
  }

  function inTurns(commands, rounds) {
    const times = Array.from({ length: rounds + 1 }, () =>
      Object.values(commands).map((command) => run(command).time),
    ).slice(1);
    return Object.fromEntries(
      Object.keys(commands).map((name, index) => [
        name,
        median(times.map((round) => round[index])),
      ]),
    );
  }

  /** From the last letter of a query to its count. Another query comes between any two. */
  function keyTimes(file, counts) {
    return inTopaz(join(scratch, 'varied1000/projects/files'), async (subject) => {
      await startToListing(subject);
      subject.child.write(`f\x0f\x1b[B\x1b[B\x1b[B\x1b[B${file}\x1b[A\x1b[A\x1b[A\x1b[A`);
      const times = {};
      for (const [name, query] of Object.entries(queries)) {
        const rounds = [];
        const counted = ` ${counts[name].toLocaleString('en')} found`;
        for (let round = 0; round < 8; round++) {
          subject.child.write('\x15');
          await subject.until(() => !subject.shows(' found'));
          await subject.quiet(100);
          rounds.push(
            await subject.press(`\x1b[200~${query}\x1b[201~`, () => subject.shows(counted)),
          );
        }
        times[name] = median(rounds.slice(1));
      }
      return { times, memory: subject.memory() };
    });
  }

  const countsIn = (file) =>
    Object.fromEntries(
      Object.entries(queries).map(([name, query]) => [
        name,
        Number(run([...topaz, 'find', query, '--catalog', file, '--count']).stdout),
      ]),
    );
  const peak = (command) => {
    run(['/usr/bin/time', '-f', '%M', '-o', join(scratch, 'peak'), ...command]);
    return Number(/\d+\s*$/.exec(readFileSync(join(scratch, 'peak'), 'utf8'))[0]) * 1.024e-3;
  };

  function searchAndScan(tree, size) {
    makeTree(tree, size);
    const entries = `${size.toLocaleString('en')} entries, ms`;
    const commands = {
      topaz: [...topaz, 'find', queries.some, '--in', tree],
      'three queries': [...topaz, 'find', queries.some, '*.{jpg,png}', queries.rare, '--in', tree],
      fd: ['fdfind', '-u', queries.some, tree],
      find: ['find', tree, '-iname', `*${queries.some}*`],
    };
    const lines = (name) => String(run(commands[name]).stdout).split('\n').sort().join('\n');
    if (lines('topaz') !== lines('find')) throw new Error("Topaz's results differ from find's");
    const times = inTurns(commands, 11);
    show(`Direct search of ${entries}`, times);
    target('times find', times.topaz / times.find, 1);
    target('times fd -u', times.topaz / times.fd, 1.25);
    target('three queries over one', times['three queries'] / times.topaz, 1.2);
    const scans = inTurns(
      {
        topaz: [...topaz, 'scan', tree, '--catalog', catalog],
        find: ['find', tree, '-printf', '%s %T@ %p\\n'],
      },
      7,
    );
    show(`Scan of ${entries}`, scans);
    target('times find -printf', scans.topaz / scans.find, 1.5);
  }

  return {
    find() {
      searchAndScan(small, 300_000);
      searchAndScan(large, 1_000_000);
    },
    'folder-size'() {
      makeTree(small, 300_000);
      const commands = { topaz: [...topaz, 'info', '--json', small], du: ['du', '-sB1', small] };
      if (
        JSON.parse(run(commands.topaz).stdout).diskSize !==
        Number.parseInt(run(commands.du).stdout, 10)
      )
        throw new Error("Topaz's size differs from du's");
      const times = inTurns(commands, 11);
      show('Size of a folder of 300,000 entries, ms', times);
      target('times du -s', times.topaz / times.du, 1.5);
    },
    async catalog() {
      makeTree(large, 1_000_000);
      benchFolder(scratch, 'varied', 1000);
      rmSync(tenfold, { force: true });
      const scan = [...topaz, 'scan', large, '--catalog', catalog];
      const scans = {
        one: inTurns({ scan }, 3).scan,
        ten: run([
          ...topaz,
          'scan',
          ...Array(10).fill(large),
          '--catalog',
          tenfold,
          '--if-exists',
          'rename',
        ]).time,
      };
      run([
        'updatedb',
        '-l',
        '0',
        '-U',
        large,
        '-o',
        database,
        '--prunepaths',
        '',
        '--prune-bind-mounts',
        'no',
      ]);
      const sizes = { topaz: statSync(catalog).size / 1e6, plocate: statSync(database).size / 1e6 };
      show('Catalog of 1,000,000 names, MB', sizes, 1);
      target('times plocate', sizes.topaz / sizes.plocate, 1.5);

      const [counts, whole] = [countsIn(catalog), {}];
      const open = await keyTimes(catalog, counts);
      const openTenfold = await keyTimes(tenfold, countsIn(tenfold));
      for (const [name, query] of Object.entries(queries)) {
        const find = (...where) => [...topaz, 'find', query, ...where];
        const times = inTurns(
          {
            'topaz find --catalog': find('--catalog', catalog),
            plocate: ['plocate', '-d', database, '-bi', query],
            'bare Node': [topaz[0], '-e', '0'],
          },
          9,
        );
        const slow = inTurns(
          { direct: find('--in', large), tenfold: find('--catalog', tenfold) },
          3,
        );
        show(
          `"${query}", ${counts[name]} hits among 1,000,000, ms`,
          { 'open catalog': open.times[name], ...times, ...slow },
          1,
        );
        target('open catalog over plocate -bi', open.times[name] / times.plocate, 1);
        target('open catalog over direct search', open.times[name] / slow.direct, 1 / 20);
        target(
          'whole process over bare Node',
          times['topaz find --catalog'] / times['bare Node'],
          2.5,
        );
        target(
          'whole process, 10,000,000 over 1,000,000',
          slow.tenfold / times['topaz find --catalog'],
          12,
        );
        target(
          'open catalog, 10,000,000 over 1,000,000',
          openTenfold.times[name] / open.times[name],
          12,
        );
        whole[name] = peak(find('--catalog', tenfold));
      }
      target('scan, 10,000,000 over 1,000,000', scans.ten / scans.one, 12);
      const memory = {
        open: openTenfold.memory,
        'topaz find': Math.max(...Object.values(whole)),
        append: peak([...scan.slice(0, -1), tenfold, '--if-exists', 'replace']),
      };
      show('Most memory with 10,000,000 names, MB', memory);
      target('the largest', Math.max(...Object.values(memory)), 1000);
    },
  };
}
