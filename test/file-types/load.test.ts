import { expect, test } from 'vitest';
import { loadTypes } from '../../source/file-types/load.ts';
import { ConfigFile } from '../../source/settings/config-file.ts';
import { scratchFolder } from '../support/scratch.ts';

function load(...lines) {
  const problems = [];
  const list = loadTypes(
    new ConfigFile(`${scratchFolder({ 'types.toml': lines.join('\n') })}/types.toml`, problems),
    [],
    problems,
  );
  return { list, problems };
}

const entry = (name) => ['[[type]]', `name = "${name}"`];

test.each([
  'sufix = [".x"]',
  'needs = "three"',
  'bytes = ["0,XYZ"]',
  'bytes = ["4000,00"]',
  'content = ["nowhere"]',
  'color = "mauve"',
])('%s is reported at its line, and the other entries load', (bad) => {
  const { list, problems } = load(...entry('First'), ...entry('Bad'), bad, ...entry('Last'));
  expect(problems.map(({ line }) => line)).toEqual([5]);
  expect(['First', 'Bad', 'Last'].map((name) => list.named(name).length)).toEqual([1, 0, 1]);
});

test('a bad action is left out of its type', () => {
  const action = (label) => ['[[type.action]]', `label = "${label}"`, 'run = "x"'];
  const { list, problems } = load(...entry('Mine'), ...action('A'), ...action('B'), 'nice = 99');
  expect(problems.map(({ line }) => line)).toEqual([9]);
  expect(list.named('Mine')[0].actions.map(({ label }) => label)).toEqual(['A']);
});

test('an unknown parent is reported with a suggestion', () => {
  const { problems } = load(...entry('Mine'), 'parent = "pictur"');
  expect(problems).toMatchObject([{ text: expect.stringContaining('picture') }]);
});
