import { readdirSync, readFileSync, readlinkSync, utimesSync } from 'node:fs';
import * as schema from 'valibot';
import { expect, test } from 'vitest';
import { StoredFile } from '../../source/settings/stored-file.ts';
import { scratchFolder } from '../support/scratch.ts';

const shape = schema.object({ names: schema.optional(schema.array(schema.string()), []) });
const storedIn = (folder) => new StoredFile(() => `${folder}/list.json`, 1, shape);
const add = (folder, name) => storedIn(folder).change(({ names }) => ({ names: [...names, name] }));

test('a missing file is empty, and any name is stored exactly, under a version', async () => {
  const folder = `${scratchFolder()}/new`;
  expect(storedIn(folder).read()).toEqual({ names: [] });
  await add(folder, 'a\udcff\n"');
  expect(storedIn(folder).read()).toEqual({ names: ['a\udcff\n"'] });
  expect(JSON.parse(readFileSync(`${folder}/list.json`, 'utf8')).version).toBe(1);
});

test.each([false, true])(
  'changes at the same time lose nothing (after a crash: %s)',
  async (crashed) => {
    const folder = scratchFolder(crashed ? { 'list.json.lock/': '' } : {});
    if (crashed) utimesSync(`${folder}/list.json.lock`, 1, 1);
    const names = [...'abcdefgh'];
    await Promise.all(names.map((name) => add(folder, name)));
    expect(storedIn(folder).read().names.sort()).toEqual(names);
    expect(readdirSync(folder)).toEqual(['list.json']);
  },
);

test.each(['{"names": ["a"', '{"names": 5}', '["a"]', 'null'])(
  'the damaged file %s is reported, and copied before a change',
  async (text) => {
    const folder = scratchFolder({ 'list.json': text });
    expect(() => storedIn(folder).read()).toThrow(/list\.json: .*damaged/);
    await add(folder, 'b');
    const copy = readdirSync(folder).find((name) => name.includes('damaged'));
    expect(readFileSync(`${folder}/${copy}`, 'utf8')).toBe(text);
    expect(storedIn(folder).read()).toEqual({ names: ['b'] });
  },
);

test('a file from a newer version is neither read nor touched', async () => {
  const text = '{"version": 2, "names": {}}';
  const folder = scratchFolder({ 'list.json': text });
  expect(() => storedIn(folder).read()).toThrow('newer Topaz');
  await expect(add(folder, 'b')).rejects.toThrow('newer Topaz');
  expect([readdirSync(folder), readFileSync(`${folder}/list.json`, 'utf8')]).toEqual([
    ['list.json'],
    text,
  ]);
});

test('a linked file stays linked', async () => {
  const folder = scratchFolder({
    'kept/list.json': '{"names": ["a"]}',
    'list.json': { link: 'kept/list.json' },
  });
  await add(folder, 'b');
  expect(readlinkSync(`${folder}/list.json`)).toBe('kept/list.json');
  expect(storedIn(`${folder}/kept`).read()).toEqual({ names: ['a', 'b'] });
});
