import { expect, test } from 'vitest';
import { parseLine } from '../../source/app/commands/command-line.ts';
import { keyTables } from '../../source/app/feature.ts';
import { keyVocabulary } from '../../source/cli/features.ts';
import { parseSetting, settingName } from '../../source/settings/schema.ts';
import { loadKeys } from '../support/keys.ts';

const commands = keyTables.flatMap((feature) => feature.commands);
const variants = commands.flatMap(({ name, variants = {} }) =>
  Object.keys(variants).map((words) => `${name} ${words}`),
);

test('names are unique, and can be typed', () => {
  for (const names of [commands, keyTables].map((list) => list.map(({ name }) => name))) {
    expect(names).toEqual([...new Set(names)]);
    for (const name of names) expect(name).toMatch(/^[a-z]+(-[a-z]+)*$/);
  }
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
