// Nothing is lost, whatever the tree, the disk, the faults, the answers and other programs do.
// RUNS sets the number of seeds on each ground, and SEED the first of them.
import { writeFileSync } from 'node:fs';
import { describe, test } from 'vitest';
import { Trial } from '../support/conservation.ts';
import { curtServer, mountExfat, virtualOptionsFor } from '../support/disks.ts';
import { JobBench } from '../support/jobs.ts';
import { mountFuse } from '../support/mounts.ts';

const [firstSeed, runs] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 10)];
const seedsPerTest = 20;

function plainDisk(context) {
  const bench = JobBench.withSecondDisk(context, { 'A/': '' }, '32m');
  return { bench, locks: true };
}

async function caseBlindDisk(context, mount = mountFuse) {
  const bench = new JobBench({ 'A/': '' });
  await mount(context, bench.at('B'));
  return { bench };
}

function behindServer(context, ground, ...flags) {
  const plan = `${ground.bench.scratch}/faults.json`;
  const virtual = virtualOptionsFor(ground.bench, curtServer(context, '--faults', plan, ...flags));
  return { ...ground, virtual, setFaults: (faults) => writeFileSync(plan, JSON.stringify(faults)) };
}

const grounds = {
  'a plain disk': plainDisk,
  'a case-blind disk': caseBlindDisk,
  exFAT: (context) => caseBlindDisk(context, mountExfat),
  'a server': (context) => behindServer(context, plainDisk(context), '--extensions'),
  'a case-blind server that leaves out attributes and extensions': async (context) =>
    behindServer(context, await caseBlindDisk(context), '--without', 'size,owner,mode,times'),
};

const starts = Array.from(
  { length: Math.ceil(runs / seedsPerTest) },
  (_, index) => firstSeed + index * seedsPerTest,
);

describe.for(Object.entries(grounds))('on %s', ([, prepare]) => {
  test.for(starts)('from seed %i', { timeout: 600_000 }, async (start, context) => {
    const { bench, ...ground } = await prepare(context);
    bench.bindByPermissions(context);
    const failures = [];
    for (let seed = start; seed < Math.min(start + seedsPerTest, firstSeed + runs); seed++) {
      const trial = new Trial(bench, ground, seed);
      await trial.run().catch((error) => {
        const detail =
          error.actual === undefined ? '' : JSON.stringify([error.actual, error.expected]);
        failures.push([error.message, ...trial.log, detail.replaceAll(bench.top, '')].join('\n'));
      });
      trial.clear();
    }
    if (failures.length > 0) throw new Error(failures.join('\n\n'));
  });
});
