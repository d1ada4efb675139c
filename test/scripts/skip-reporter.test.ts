import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';

/** Runs a test file with the project's own reporters. */
function run(source, env = {}, ...words) {
  const root = scratchFolder({
    'vitest.config.js': `import config from ${JSON.stringify(resolve('vitest.config.ts'))};
      export default { test: { globals: true, reporters: config.test.reporters } };`,
    'one.test.js': `test('runs', () => {}); ${source}`,
  });
  const vitest = resolve('node_modules/vitest/vitest.mjs');
  return spawnSync(process.execPath, [vitest, 'run', ...words], {
    cwd: root,
    env: { HOME: root, NO_COLOR: '1', ...env },
    encoding: 'utf8',
  });
}

const skipping = (...reasons) =>
  reasons.map((reason) => `test('skips', ({ skip }) => skip('${reason}'));`).join('');
const strict = { FAIL_ON_SKIP: '1' };

test("after Vitest's own totals come the reasons, and the packages to install", () => {
  const missing = ['xz, getfattr, setfattr not installed', 'unheard-of not installed'];
  const { status, stdout } = run(skipping('No zsh today', ...missing, 'No zsh today'));
  expect(status).toBe(0);
  const [before, summary] = stdout.split('Skipped:\n');
  expect(before).toMatch(/Tests +1 passed \| 4 skipped.*Duration/s);
  expect(summary.split('\n')).toEqual([
    '    2  No zsh today',
    '    1  unheard-of not installed',
    '    1  xz, getfattr, setfattr not installed',
    'On Debian or Ubuntu: sudo apt install attr xz-utils',
    '',
  ]);
});

test.for([
  ['a skip', skipping('No disk'), []],
  ['a skipped suite', "describe.skip('later', () => test('inner', () => {}));", []],
  ['a todo', "test.todo('later');", []],
  ['a suite that is a todo', "describe.todo('later');", []],
  ['a test that is filtered out', "test('other', () => {});", ['-t', 'runs']],
])('with FAIL_ON_SKIP, %s fails the run', ([, source, words]) => {
  const { status, stdout } = run(source, strict, ...words);
  expect(stdout).toContain('The run fails because tests were skipped.');
  expect(status).toBe(1);
});

test('with FAIL_ON_SKIP, a run without skips passes and has no summary', () => {
  const { status, stdout } = run('', strict);
  expect(stdout).not.toContain('Skipped');
  expect(status).toBe(0);
});

test('only the reasons named are excused', () => {
  const env = { ...strict, EXCUSED_SKIPS: '^Only root' };
  expect(run(skipping('Only root can'), env).status).toBe(0);
  expect(run(skipping('Only root can', 'No disk'), env).status).toBe(1);
});
