// Changes a copy of the source, and asks the compiler about it.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shippedPath } from '../../source/base/folders.ts';
import { scratchFolder } from '../support/scratch.ts';

function copyOfProject() {
  const folder = scratchFolder({ node_modules: { link: shippedPath('node_modules') } });
  for (const name of ['source', 'tsconfig.json', 'package.json'])
    cpSync(shippedPath(name), `${folder}/${name}`, { recursive: true });
  return folder;
}

function edit(path, pattern, replacement) {
  const text = readFileSync(path, 'utf8');
  expect(text).toMatch(pattern);
  writeFileSync(path, text.replace(pattern, replacement));
}

function typeCheck(folder) {
  const compiler = shippedPath('node_modules/.bin/tsc');
  const { status, stdout } = spawnSync(compiler, ['--pretty', 'false'], { cwd: folder });
  return { status, errors: String(stdout) };
}

test.each([
  ['magnifier', 'magnifier'],
  ['disk-usage', 'diskUsage'],
  ['preferences', 'preferences'],
])('the source type-checks without features/%s', (name, record) => {
  const folder = copyOfProject();
  rmSync(`${folder}/source/features/${name}`, { recursive: true });
  edit(`${folder}/source/cli/features.ts`, new RegExp(`^.* ${record}[ ,].*\n`, 'gm'), '');
  expect(typeCheck(folder)).toEqual({ status: 0, errors: '' });
});

test('a misspelt name is an error, where a command is run and where it is defined', () => {
  const folder = copyOfProject();
  edit(`${folder}/source/features/browser/tabs.ts`, "['enter']", "['entre']");
  edit(`${folder}/source/features/browser/marks.ts`, "name: 'mark-all'", "name: 'mark-al'");
  const { errors } = typeCheck(folder);
  expect(errors).toMatch(/tabs\.ts.*"entre"/);
  expect(errors).toMatch(/marks\.ts.*"mark-al"/);
});
