import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ActionFinder } from '../../source/actions/available.ts';
import { parseTemplate } from '../../source/actions/template.ts';
import { shippedPath } from '../../source/base/folders.ts';
import { textWidth } from '../../source/base/text-width.ts';
import { keyVocabulary } from '../../source/cli/features.ts';
import { shippedTypes } from '../../source/file-types/merge.ts';
import { TypeList } from '../../source/file-types/type-list.ts';
import { readTypesFile } from '../../source/file-types/types-file.ts';
import { examine } from '../../source/previews/examine.ts';
import { ConfigFile } from '../../source/settings/config-file.ts';
import { scratchFolder } from '../support/scratch.ts';

const path = shippedPath('config/types.toml');
const entries = readTypesFile(new ConfigFile(path, []));
const list = new TypeList(shippedTypes(entries));
const all = [...list.types, list.fallback];
const facts = { head: '', mime: 'text/plain', text: true, executable: false };

function actionsOf(type) {
  if (type === list.fallback) return type.actions;
  const probe = { id: 'probe', parent: type.id, pattern: '*', actions: [], name: 'Probe' };
  return new TypeList([{ ...probe, shipped: true }, ...all]).identify('x', facts).actions;
}

test("the file is valid when read as a user's", () => {
  const problems = [];
  const copy = `${scratchFolder({ 'types.toml': readFileSync(path) })}/types.toml`;
  expect(readTypesFile(new ConfigFile(copy, problems))).toHaveLength(entries.length);
  expect(problems).toEqual([]);
  expect(entries.length).toBeGreaterThan(100);
});

test('every id, name, alias and parent stands for one type', () => {
  for (const { id, name, aliases = [], parent = id } of list.types) {
    for (const word of [id, name, parent, ...aliases])
      expect(list.named(word), word).toHaveLength(1);
  }
  expect(list.named('fileid:0')).toEqual([]);
});

test('the names of whatis.library are known', () => {
  const names =
    'Dir,Drawer,Tool,Exe,EXECUTABLE,Script,Text,Object,Lib,IFF,ILBM,ILBM24,ANIM,8SVX,SMUS,FTXT,Prefs,' +
    'Term,Icon,Imp Data,IMPDATA,PP Data,PPDATA,Zoo,LHArc,MED Mod,MEDMOD,GIF,JPEG,Guide,DMS,Zip,mod';
  expect(names.split(',').filter((name) => list.named(name).length === 0)).toEqual([]);
});

test('every type has icons of one cell', () => {
  for (const type of all) {
    const icon = list.inherited(type, 'icon');
    expect(icon, type.id).toMatch(/^\P{Emoji}$/u);
    expect([icon, list.inherited(type, 'nerd_icon')].map(textWidth), type.id).toEqual([1, 1]);
  }
});

test('every menu has letters of its own, and an action that needs no program', () => {
  for (const type of all) {
    const actions = actionsOf(type);
    const keys = actions.map(({ key }) => key);
    expect(keys, type.id).toEqual([...new Set(keys)]);
    for (const key of keys) expect(key, type.id).toMatch(/^[a-gim-pr-z]$/);
    expect(
      actions.some(({ command }) => command),
      type.id,
    ).toBe(true);
    for (const { id, remove } of type.actions) {
      expect(
        actions.some((action) => action.id === id),
        `${type.id} ${id}`,
      ).toBe(!remove);
    }
  }
});

test('actions parse, name what they need, and ask before running the file', () => {
  for (const { command, run, confirm, programs, mode, display } of all.flatMap(actionsOf)) {
    if (command) keyVocabulary.ownerOf(command);
    if (!run) continue;
    expect(parseTemplate(run).hasPlaceholders, run).toBe(true);
    if (/^(\{|wine )/.test(run)) expect(confirm, run).toBe(true);
    for (const [, program] of run.matchAll(/\| (\S+)/g)) expect(programs, run).toContain(program);
    expect(mode === 'detach', run).toBe(Boolean(display));
  }
});

test.each(['x.gz', 'x.json.gz', 'x.html.xz'])('packed text in %s is viewed, not edited', (name) => {
  const packed = { ...facts, packed: 'gzip', executable: true };
  const file = { name, facts: packed, identity: list.identify(name, packed) };
  const { own } = new ActionFinder(list, { assigns: {} }).menuFor(file);
  expect(own.map(({ label }) => label)).toEqual(['View']);
});

const bytes = (text) => Buffer.from(text.padEnd(64, '\0'), 'latin1');
const ilbm = (planes) => bytes(`FORM\0\0\0\x30ILBMBMHD\0\0\0\x14${'\0'.repeat(8)}${planes}`);
const elf = (kind) => bytes(`\x7fELF\x02\x01\x01${'\0'.repeat(9)}${kind}`);

test.each([
  ['x', ilbm('\x05'), 'ilbm'],
  ['x', ilbm('\x18'), 'ilbm24'],
  ['x', bytes('FORM\0\0\0\x308SVX'), '8svx'],
  ['x', bytes('FORM\0\0\0\x30ABCD'), 'iff'],
  ['x', 'FORM 12 ILBM is a heading\n', 'text'],
  ['x', 'FORM of ILBM\n', 'text'],
  ['x', 'DMS! is how they start\n', 'text'],
  ['x', bytes('DMS!'), 'dms'],
  ['x', bytes('DOS\x01'), 'adf'],
  ['x', bytes(`${'\0'.repeat(1080)}M.K.`), 'protracker'],
  ['x', bytes('\0\0\x03\xf3'), 'amiga-program'],
  ['x.library', bytes('\0\0\x03\xf3'), 'amiga-library'],
  ['x.info', bytes(`${'\xe3\x10\0\x01'.padEnd(48, '\0')}\x02`), 'drawer-icon'],
  ['x.info', 'A GNU manual\n', 'text'],
  ['x', '@DATABASE x\n', 'amigaguide'],
  ['x', elf('\x03'), 'program'],
  ['x', elf('\x01'), 'object'],
  ['libx.so.1', elf('\x03'), 'shared-library'],
  ['x.py', 'pass\n', 'python'],
  ['x.py', bytes('\x01'), 'default'],
  ['x', '#!/usr/bin/env -S python3.12 -u\n', 'python'],
  ['x', '#!/bin/unheard-of\n', 'script'],
  ['x.rs', '#![no_std]\n', 'rust'],
  ['x.svg', '<?xml version="1.0"?><svg/>', 'svg'],
  ['x.1', '.TH X 1\n', 'manual'],
  ['x.log.1', 'Started\n', 'text'],
  ['x.jpg', '', 'empty'],
])('%s, case %#', async (name, content, id) => {
  const file = `${scratchFolder({ [name]: content })}/${name}`;
  expect(list.identify(name, await examine(file, true)).type.id).toBe(id);
});
