import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { addUserTypes } from '../../source/file-types/user-types.ts';
import { scratchFolder } from '../support/scratch.ts';

const always = (run) => [{ id: 'pdf', action: [{ id: 'always', label: 'Read', run }] }];
const textIn = (folder) => readFileSync(`${folder}/types.toml`, 'utf8');

test('an entry is added again only after another has changed its type', async () => {
  const folder = scratchFolder();
  for (const run of ['a', 'a', 'b', 'a']) await addUserTypes(folder, always(run));
  expect(textIn(folder)).toMatch(/^version = 1\n/);
  expect(textIn(folder).match(/(?<=run = ")./g)).toEqual(['a', 'b', 'a']);
});

test('saves at the same time keep each other and the comments', async () => {
  const folder = scratchFolder({ 'types.toml': '# mine' });
  await Promise.all(['a', 'b', 'c'].map((run) => addUserTypes(folder, always(run))));
  expect(textIn(folder)).toMatch(/^# mine\n(.*?run = ){3}/s);
  expect(readdirSync(folder)).toEqual(['types.toml']);
});

test('a damaged file is backed up first', async () => {
  const folder = scratchFolder({ 'types.toml': 'oops\n' });
  await addUserTypes(folder, always('a'));
  const backup = readdirSync(folder).find((name) => name.includes('damaged'));
  expect(readFileSync(`${folder}/${backup}`, 'utf8')).toBe('oops\n');
  expect(textIn(folder)).toMatch(/^oops\n.*run = "a"/s);
});

test.each([
  ['version = 2\n', /newer Topaz/],
  ['type = "pdf"\n', /could not be read/],
])('%j is refused and left alone', async (text, cause) => {
  const folder = scratchFolder({ 'types.toml': text });
  await expect(addUserTypes(folder, always('a'))).rejects.toThrow(cause);
  expect(textIn(folder)).toBe(text);
});
