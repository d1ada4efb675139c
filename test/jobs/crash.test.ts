// The process is killed before each of its calls that change the disk, in turn.
import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { JobBench, treeOf } from '../support/jobs.ts';
import { makeFiles } from '../support/scratch.ts';

const large = 'L'.repeat((1 << 20) + 99);
const files = {
  's/f': 'new f',
  's/d/g': large,
  's/d/e/h': 'h',
  's/m/k': 'k',
  'o/f': 'old f',
  'B/f': 'old B',
  'B/m/j': 'j',
};
const overwrite = () => 'overwrite all';

const jobs = {
  'copy with overwriting': (bench) => bench.copy(['s/f', 's/d'], 'o', overwrite),
  'move to another disk, merging': (bench) => bench.move(['s/f', 's/d', 's/m'], 'B', overwrite),
  'move with overwriting': (bench) => bench.move('s/f', 'o', overwrite),
  'renaming in a cycle': (bench) => bench.rename({ 's/f': 's/d', 's/d': 's/m', 's/m': 's/f' }),
  trashing: (bench) => bench.act('trash', ['s/f', 'B/m']),
};

const binsOf = (bench) => [
  `${bench.home}/.local/share/Trash`,
  bench.at(`B/.Trash-${process.getuid()}`),
];
const namesIn = (folder) => (existsSync(folder) ? readdirSync(folder).sort() : []);

function reset(bench) {
  for (const folder of [bench.top, bench.at('B'), bench.home]) {
    for (const name of namesIn(folder).filter((own) => own !== 'B'))
      rmSync(`${folder}/${name}`, { recursive: true });
  }
  makeFiles(bench.top, files);
}

function expectWholeFiles(bench) {
  const named = Object.entries(bench.tree).filter(([name]) => !/\.part(\/|$)|\/$/.test(name));
  const trashed = binsOf(bench)
    .filter((bin) => existsSync(`${bin}/files`))
    .map((bin) => treeOf(`${bin}/files`));
  const found = [...named.map(([, content]) => content), ...trashed.flatMap(Object.values)];
  expect(new Set(found)).toEqual(new Set(Object.values(files)));
  // What is overwritten has its name until the new file has it.
  expect(bench.tree).toHaveProperty(['o/f']);
  expect(bench.tree).toHaveProperty(['B/f']);
}

test.for(Object.entries(jobs))('%s', { timeout: 120_000 }, async ([, start], context) => {
  const bench = JobBench.withSecondDisk(context, {});
  let crashes = 0;
  for (let at = 1; ; at++) {
    reset(bench);
    bench.plan({ at, code: 'KILL' });
    if (await start(bench)) break;
    crashes++;
    expectWholeFiles(bench);

    await bench.recover();
    expectWholeFiles(bench);
    expect(Object.keys(bench.tree).filter((name) => name.includes('.topaz-'))).toEqual([]);
    expect(namesIn(`${bench.home}/.local/state/topaz/journal/open`)).toEqual([]);
    for (const bin of binsOf(bench)) {
      expect(namesIn(`${bin}/info`)).toEqual(
        namesIn(`${bin}/files`).map((name) => `${name}.trashinfo`),
      );
    }

    await bench.undo();
    expect(bench.tree, `after a crash at call ${at}`).toEqual(files);
  }
  expect(crashes).toBeGreaterThan(8);
});

test('an unfinished copy on a disk that is unplugged is cleared when it is back', async () => {
  const bench = new JobBench({ f: '1', 'disk/in/': '' });
  bench.plan({ matching: '^fchmod', code: 'KILL' });
  await bench.copy('f', 'disk/in');
  renameSync(bench.at('disk'), bench.at('away'));
  expect((await bench.recover()).earlier).toMatchObject([{ status: 'interrupted' }]);
  expect(namesIn(bench.at('away/in'))).toHaveLength(1);
  renameSync(bench.at('away'), bench.at('disk'));
  expect((await bench.recover()).earlier).toEqual([]);
  expect(bench.tree).toEqual({ f: '1', 'disk/in/': '' });
});
