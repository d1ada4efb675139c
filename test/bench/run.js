// Measures Topaz beside its peers in one run: `npm run bench [-- PART...]`.
// The method is described in docs/performance.md.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { soak } from '../support/soak.js';
import { finderParts } from './finder-parts.js';
import { benchFolder } from './folders.js';
import { identifyTimes } from './identify.js';
import { jobParts } from './job-parts.js';
import * as measure from './measures.js';
import { pictureParts } from './picture-parts.js';
import { remoteParts } from './remote-parts.js';
import { show, target } from './report.js';
import { shellParts } from './shell-parts.js';
import { Subject } from './subject.js';

const { median, percentile } = measure;

// Making a million files takes a while; BENCH_FOLDER keeps them for the next run.
const kept = process.env.BENCH_FOLDER;
const scratch = kept ?? mkdtempSync(join(tmpdir(), 'topaz-bench-'));
mkdirSync(scratch, { recursive: true });
const bareScript = join(scratch, 'bare.cjs');
writeFileSync(
  bareScript,
  "console.log(require('fs').readdirSync('.').sort().slice(0, 45).join('\\n')); setInterval(() => {}, 1000);",
);

const programs = {
  topaz: [process.execPath, fileURLToPath(new URL('../../dist/topaz.cjs', import.meta.url))],
  lf: ['lf'],
  sh: ['/bin/sh'],
  tmux: ['tmux', '-S', join(scratch, 'tmux'), '-f', '/dev/null', 'new', '/bin/sh'],
  nnn: ['nnn'],
  vifm: ['vifm', '.'],
  mc: ['mc', '--nosubshell'],
  ranger: ['ranger'],
  node: [process.execPath, bareScript],
};
programs.shell = [...programs.topaz, 'shell'];
const peers = ['lf', 'nnn', 'vifm', 'mc', 'ranger'];
const missing = [
  ...peers,
  'file',
  'tmux',
  'fdfind',
  'plocate',
  'chafa',
  'zip',
  'unzip',
  '/usr/bin/time',
].filter((name) => spawnSync('sh', ['-c', `command -v ${name}`]).status !== 0);
if (missing.length > 0) {
  console.error(
    `The benchmark needs its peers: apt-get install ${missing.join(' ').replace('fdfind', 'fd-find').replace('/usr/bin/', '')}`,
  );
  process.exit(2);
}

async function using(name, folder, work) {
  const subject = new Subject(programs[name], folder.path, scratch, folder.env);
  try {
    return await work(subject);
  } finally {
    await subject.stop();
  }
}

/** Takes turns, so that a slow spell of the machine hits all alike. The first round warms caches. */
async function startTimes(names, folder, rounds) {
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const name of names) times[name].push(await using(name, folder, measure.startToListing));
  }
  return Object.fromEntries(names.map((name) => [name, median(times[name].slice(1))]));
}

async function keysIn(style, count, names) {
  const folder = benchFolder(scratch, style, count);
  const results = {};
  for (const name of names) {
    // mc takes no letters. It and vifm start on "..", one row early.
    const key = name === 'mc' ? '\x1bOB' : 'j';
    results[name] = await using(name, folder, async (subject) => {
      if (name === 'mc' || name === 'vifm') {
        await measure.startToListing(subject);
        subject.child.write(key);
      }
      return measure.cursorSteps(
        subject,
        folder,
        key,
        name === 'topaz' || name === 'lf' ? 500 : 120,
      );
    });
  }
  const each = (pick) => Object.fromEntries(names.map((name) => [name, pick(results[name])]));
  const where = `${count} files, ${style} names`;
  const medians = each(({ times }) => median(times));
  show(`Key to paint, median ms, ${where}`, medians, 2);
  target('times lf', medians.topaz / medians.lf, 2);
  target('99th percentile, ms', percentile(results.topaz.times, 0.99), 16.7);
  for (const [what, field] of [
    ['cursor move', 'moveBytes'],
    ['scroll step', 'scrollBytes'],
  ]) {
    show(
      `Bytes per ${what}, ${where}`,
      each((result) => result[field]),
    );
    target('times lf', results.topaz[field] / results.lf[field], 1);
  }
}

const parts = {
  async keys() {
    await keysIn('varied', 1000, ['topaz', ...peers]);
    await keysIn('numbered', 1000, ['topaz', 'lf']);
    await keysIn('varied', 100_000, ['topaz', 'lf']);
  },

  async start() {
    const times = await startTimes(
      ['topaz', ...peers, 'node'],
      benchFolder(scratch, 'varied', 1000),
      21,
    );
    show('Start to listing, ms, 1000 files', times);
    target('times ranger', times.topaz / times.ranger, 1);
    target('times bare Node', times.topaz / times.node, 4);
    const uncached = [];
    for (let round = 0; round < 5; round++) {
      rmSync(join(scratch, 'cache/topaz'), { recursive: true, force: true });
      uncached.push(
        await using('topaz', benchFolder(scratch, 'varied', 1000), measure.startToListing),
      );
    }
    show('The very first start, with no code cache, ms', { topaz: median(uncached) });
  },

  async large() {
    const times = await startTimes(
      ['topaz', 'lf', 'nnn', 'vifm', 'mc'],
      benchFolder(scratch, 'varied', 100_000),
      5,
    );
    show('Start to sorted listing, ms, 100000 files', times);
    for (const peer of ['lf', 'mc', 'vifm']) target(`times ${peer}`, times.topaz / times[peer], 1);
    console.log(`    aim    times nnn: ${(times.topaz / times.nnn).toFixed(2)}`);
  },

  async million() {
    const million = benchFolder(scratch, 'varied', 1_000_000);
    const { topaz: small } = await startTimes(
      ['topaz'],
      benchFolder(scratch, 'varied', 100_000),
      3,
    );
    const times = await startTimes(['topaz', 'nnn'], million, 3);
    show('Start to sorted listing, ms, 1000000 files', times);
    target('times that of 100000', times.topaz / small, 12);
    target(
      'slowest key while loading, ms',
      await using('topaz', million, measure.slowestKeyWhileLoading),
      100,
    );
  },

  async memory() {
    for (const [count, limit] of [
      [1000, 100],
      [100_000, 160],
    ]) {
      const figures = {};
      const folder = benchFolder(scratch, 'varied', count);
      for (const name of ['topaz', 'lf', 'ranger', 'node'])
        figures[name] = await using(name, folder, measure.memoryAtRest);
      show(`Resident memory, MB, ${count} files`, figures);
      target('MB', figures.topaz, limit);
    }
    const samples = await using('topaz', benchFolder(scratch, 'varied', 1000), (subject) =>
      measure.memoryOverKeys(subject, 20_000),
    );
    console.log(
      `Resident memory, MB, after every 2000 of 20000 keys\n    ${samples.map(Math.round).join(' ')}`,
    );
    target(
      'last three over first three',
      median(samples.slice(-3)) / median(samples.slice(0, 3)),
      1.1,
    );
  },

  async preferences() {
    const folder = benchFolder(scratch, 'varied', 1000);
    const config = join(scratch, 'types-2000/topaz');
    const names = Array.from({ length: 2000 }, (_, index) => `Kind ${index} of file`);
    const entry = (name, index) =>
      `[[type]]\nname = "${name}"\nsuffix = [".k${index}"]\nbytes = ['0,"K${index}:"']\naction = [{ label = "Open", run = "less {f}" }]\n`;
    mkdirSync(config, { recursive: true });
    writeFileSync(join(config, 'types.toml'), names.map(entry).join('\n'));
    const lf = await using('lf', folder, (subject) =>
      measure.cursorSteps(subject, folder, 'j', 300),
    );
    await using(
      'topaz',
      { ...folder, env: { XDG_CONFIG_HOME: join(config, '..') } },
      async (subject) => {
        await measure.startToListing(subject);
        await subject.quiet(1500);
        subject.child.write(`,${names[0]}\x15`);
        await subject.quiet(1000);
        const [moves, typing] = [[], []];
        for (const name of names.slice(1, 301))
          moves.push(await subject.press('\x1b[B', () => subject.shows(`─ ${name} ─`)));
        subject.child.write('\r');
        for (let round = 0; round < 100; round++) {
          await subject.quiet(15);
          typing.push(
            await subject.press(
              round % 2 ? '\x7f' : 'Z',
              () => subject.shows('{f}Z') !== Boolean(round % 2),
            ),
          );
        }
        show(
          'Key to paint among 2,000 types, median ms',
          { moving: median(moves), typing: median(typing), lf: median(lf.times) },
          2,
        );
        target('moving, times lf', median(moves) / median(lf.times), 2);
        target('moving, 99th percentile, ms', percentile(moves, 0.99), 16.7);
        target('typing in a field, 99th percentile, ms', percentile(typing, 0.99), 16.7);
      },
    );
  },

  identify() {
    const { topaz, file, count } = identifyTimes(programs.topaz, scratch);
    show(`Identifying ${count} files from /usr, ms`, { topaz, file });
    target('times file --mime-type', topaz / file, 0.5);
  },

  ...jobParts(scratch, (path, work) => using('topaz', { path }, work)),

  ...finderParts(scratch, programs.topaz, (path, work) => using('topaz', { path }, work)),

  ...pictureParts(scratch, using),

  ...shellParts(scratch, using),

  ...remoteParts(scratch, programs.topaz, using),

  async soak() {
    const [folder, byProcess] = [mkdtempSync(join(scratch, 'soak-')), new Map()];
    const onProgress = (sent, id) => {
      if (sent % 500 !== 0) return;
      const [, kibibytes] = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'));
      byProcess.set(id, [...(byProcess.get(id) ?? []), (kibibytes * 1024) / 1e6]);
    };
    const seed = Number(process.env.SEED ?? 1);
    const starts = await soak({ scratch: folder, seed, events: 50_000, onProgress });
    rmSync(folder, { recursive: true, force: true });
    console.log(`50,000 random events, with no crash; started ${starts} times`);
    // Random keys may quit, and a fresh process would hide a leak.
    const [samples] = [...byProcess.values()].sort((one, other) => other.length - one.length);
    const size = Math.floor(samples.length / 3);
    const [first, middle, last] = [0, 1, 2].map((third) =>
      median(samples.slice(third * size, (third + 1) * size)),
    );
    show(`Resident memory by thirds of the longest run (${samples.length * 500} events), MB`, {
      first,
      middle,
      last,
    });
    // The first third loads the code of every window.
    target('last over middle', last / middle, 1.1);
  },

  async idle() {
    const { bytes, percent } = await using(
      'topaz',
      benchFolder(scratch, 'varied', 1000),
      (subject) => measure.idling(subject, 60),
    );
    console.log('Idle for a minute');
    target('bytes written (the clock)', bytes, 60);
    target('percent of one core', percent, 0.5);
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
try {
  const unknown = chosen.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new Error(`No part "${unknown}". The parts: ${Object.keys(parts).join(', ')}`);
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, 160×48\n`);
  for (const name of chosen) await parts[name]();
} finally {
  if (!kept) rmSync(scratch, { recursive: true, force: true });
}
