// Random operations with injected faults, then undo of all.
import { chmodSync, existsSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exactTreeOf, JobBench, treeOf } from '../support/jobs.ts';
import { makeFiles } from '../support/scratch.ts';

// The same few names everywhere, so that operations run into each other.
const start = {
  'a/a': 'one',
  'a/b/c': 'two',
  'a/b/d\udcff': 'three',
  'a/l': { link: 'b' },
  'b/a/c': 'four',
  'b/c': 'five',
  c: 'six',
  'empty/': '',
  'B/a/b/c': 'seven',
  'B/a/a': 'eight',
  'B/c': 'nine',
};
const names = ['a', 'b', 'c', 'new', 'new/a'];
const kinds =
  'copy copy move move move link hard-link duplicate trash restore rename swap create undo redo'.split(
    ' ',
  );

const operation = fc.record({
  kind: fc.constantFrom(...kinds),
  picks: fc.array(fc.nat(999), { minLength: 1, maxLength: 3 }),
  target: fc.nat(999),
  conflicts: fc.constantFrom('overwrite', 'overwrite all', 'keep-both', 'skip', 'newer', 'cancel'),
  errors: fc.constantFrom('skip', 'retry', 'cancel'),
  fault: fc.option(
    fc.record({ at: fc.integer({ min: 1, max: 25 }), code: fc.constantFrom('EIO', 'ENOSPC') }),
    { freq: 2 },
  ),
});

const pick = (list, number) => list[number % list.length];
const binsOf = (bench) =>
  [`${bench.home}/.local/share/Trash`, bench.at(`B/.Trash-${process.getuid()}`)].filter((bin) =>
    existsSync(`${bin}/files`),
  );

function perform(bench, { kind, picks, target, conflicts, errors, fault }) {
  const all = Object.keys(treeOf(bench.top, () => 'any'));
  const entries = all.filter((name) => name !== 'B/').map((name) => name.replace(/\/$/, ''));
  const sources = [...new Set(picks.map((number) => pick(entries, number) ?? 'gone'))];
  const folder = pick(['./', ...all.filter((name) => name.endsWith('/'))], target);
  const path = `${folder}${pick(names, picks[0])}`.replace(/^\.\//, '');
  const answer = (question) => {
    if (question.kind === 'error') return bench.asked.length > 20 ? 'skip' : errors;
    return 'cause' in question ? 'skip' : conflicts;
  };
  const reverses = kind === 'undo' || kind === 'redo';
  bench.plan(reverses ? {} : (fault ?? {}));
  if (reverses) return bench[kind](answer);
  if (kind === 'create') return bench.create(path + pick(['', '/'], target));
  if (kind === 'rename') return bench.rename({ [sources[0]]: path }, answer);
  if (kind === 'swap')
    return bench.rename(
      Object.fromEntries(sources.map((name, n) => [name, pick(sources, n + 1)])),
      answer,
    );
  if (kind === 'trash' || kind === 'duplicate') return bench.act(kind, sources, answer);
  if (kind !== 'restore') return bench.transfer(kind, sources, folder, answer);
  const items = binsOf(bench).flatMap((bin) =>
    readdirSync(`${bin}/files`).map((name) => ({ folder: `${bin}/files`, names: name, count: 1 })),
  );
  return items.length > 0 && bench.run({ kind, sources: [pick(items, target)] }, answer);
}

function contentsOf(bench) {
  const trees = [bench.top, ...binsOf(bench).map((bin) => `${bin}/files`)].map((top) =>
    treeOf(top),
  );
  return trees.flatMap(Object.values);
}

async function undoAll(bench) {
  bench.plan();
  for (let outcome = await bench.undo(); ; outcome = await bench.undo()) {
    if (outcome.problems[0]?.cause === 'There is nothing to undo') return;
    expect(outcome).toMatchObject({ status: 'done', problems: [] });
  }
}

const runs = Number(process.env.RUNS ?? 25);

test.for(fc.sample(fc.array(operation, { minLength: 12, maxLength: 20 }), runs))(
  'sequence %# loses nothing on the way, and undoes to the very tree it began with',
  async (operations, context) => {
    const bench = JobBench.withSecondDisk(context, {});
    makeFiles(bench.top, start);
    chmodSync(bench.at('a/b'), 0o750);
    chmodSync(bench.at('c'), 0o400);
    const before = exactTreeOf(bench.top);
    const originals = Object.values(start).filter(Boolean);
    for (const step of operations) {
      await perform(bench, step);
      expect(contentsOf(bench)).toEqual(expect.arrayContaining(originals));
    }
    bench.plan();
    await bench.recover();
    await undoAll(bench);
    expect(exactTreeOf(bench.top)).toEqual(before);
  },
);
