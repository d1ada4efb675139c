import { chmodSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeAtomically } from '../../source/base/atomic-write.ts';
import { native } from '../../source/base/path.ts';
import { scratchFolder } from '../support/scratch.ts';

const read = (path) => readFileSync(native(path), 'utf8');

test.each([
  ['plain', 'file'],
  ['not UTF-8', 'a\udcff'],
  ['as long as can be', 'n'.repeat(255)],
])('a new file whose name is %s is private, in folders made for it', async (_, name) => {
  const folder = `${scratchFolder()}/a/b`;
  await writeAtomically(`${folder}/${name}`, 'new');
  expect(read(`${folder}/${name}`)).toBe('new');
  expect(statSync(native(`${folder}/${name}`)).mode & 0o777).toBe(0o600);
  expect(readdirSync(folder)).toHaveLength(1);
});

test('a replaced file keeps its permissions', async () => {
  const path = `${scratchFolder({ file: 'old' })}/file`;
  chmodSync(path, 0o664);
  await writeAtomically(path, 'new');
  expect([read(path), statSync(path).mode & 0o777]).toEqual(['new', 0o664]);
});

test.each([
  ['exists', { 'kept/file': 'old' }],
  ['is yet to be made', { 'kept/': '' }],
])('a link whose target %s stays a link', async (_, files) => {
  const folder = scratchFolder({
    ...files,
    'deep/real/link': { link: '../../kept/file' },
    short: { link: 'deep/real' },
  });
  await writeAtomically(`${folder}/short/link`, 'new');
  expect(readlinkSync(`${folder}/short/link`)).toBe('../../kept/file');
  expect(read(`${folder}/kept/file`)).toBe('new');
});

test('a link to itself is an error, and stays', async () => {
  const folder = scratchFolder({ loop: { link: 'loop' } });
  await expect(writeAtomically(`${folder}/loop`, 'new')).rejects.toMatchObject({ code: 'ELOOP' });
  expect(readlinkSync(`${folder}/loop`)).toBe('loop');
});

test('of writes at the same time, one wins whole', async () => {
  const folder = scratchFolder();
  const contents = ['a'.repeat(90_000), 'b'.repeat(50), 'c'.repeat(3000)];
  await Promise.all(contents.map((content) => writeAtomically(`${folder}/file`, content)));
  expect(contents).toContain(read(`${folder}/file`));
  expect(readdirSync(folder)).toEqual(['file']);
});

test('a failure leaves nothing behind', async () => {
  const folder = scratchFolder({ 'taken/file': 'old' });
  await expect(writeAtomically(`${folder}/taken`, 'new')).rejects.toThrow();
  expect([readdirSync(folder), read(`${folder}/taken/file`)]).toEqual([['taken'], 'old']);
});
