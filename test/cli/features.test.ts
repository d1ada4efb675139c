import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseLine } from '../../source/app/commands/command-line.ts';
import { keyTables } from '../../source/app/feature.ts';
import { shippedPath } from '../../source/base/folders.ts';
import { keyVocabulary } from '../../source/cli/features.ts';
import { ConfigFile } from '../../source/settings/config-file.ts';
import { parseSetting, settingName } from '../../source/settings/schema.ts';
import { loadKeys } from '../support/keys.ts';

const commands = keyTables.flatMap((table) => table.commands);
const variants = commands.flatMap(({ name, variants = {} }) =>
  Object.keys(variants).map((words) => `${name} ${words}`),
);

test('names are unique, and can be typed', () => {
  for (const names of [commands, keyTables].map((list) => list.map(({ name }) => name))) {
    expect(names).toEqual([...new Set(names)]);
    for (const name of names) expect(name).toMatch(/^[a-z]+(-[a-z]+)*$/);
  }
});

test('the names that the compiler knows are those of the commands', () => {
  const declared = readdirSync(shippedPath('source'), { recursive: true })
    .filter((name) => name.endsWith('/feature.ts'))
    .flatMap(
      (name) =>
        readFileSync(shippedPath(`source/${name}`), 'utf8').match(
          /interface CommandNames \{[^}]*/,
        ) ?? [],
    )
    .flatMap((block) => Array.from(block.matchAll(/'(.+?)'/g), ([, name]) => name));
  expect(declared.sort()).toEqual(commands.map(({ name }) => name).sort());
});

test('each key table has its place in the shipped key file', () => {
  expect(keyTables.map(({ name }) => name)).toEqual(Object.keys(ConfigFile.prebuilt('keys').data));
});

test('every variant and every popup command parses', () => {
  const popups = keyTables.flatMap(({ popup }) => popup ?? []);
  for (const line of [...variants, ...popups]) expect(parseLine(line).join(' ')).toBe(line);
});

test('shipped lines that change a setting name one that exists, and a value that it takes', () => {
  const bound = [undefined, 'lf', 'ranger', 'mc'].flatMap((preset) =>
    loadKeys({ preset }).keymap.flatMap(({ bindings }) => bindings.map(({ command }) => command)),
  );
  for (const line of [...variants, ...bound]) {
    const [name, setting, value] = parseLine(line);
    if (name === 'toggle') expect(settingName(setting)).toBe(setting);
    if (name === 'set') expect(parseSetting(setting, value)).toHaveProperty(setting);
  }
});

test('the last argument takes the rest of the line', () => {
  expect(parseLine('  SET  root  /a  "b" ')).toEqual(['set', 'root', '/a  "b"']);
});

test.each([
  ['move', 'Usage: move'],
  ['parent now', 'Usage: parent'],
  ['move dwon', 'Did you mean "down"?'],
  ['constructor', 'no command'],
])('"%s" is refused with %s', (line, complaint) =>
  expect(() => keyVocabulary.ownerOf(line)).toThrow(complaint),
);
