import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shippedPath } from '../../../source/base/folders.ts';
import { keyVocabulary } from '../../../source/cli/features.ts';
import {
  addItem,
  changeItem,
  orderItems,
  removeItems,
} from '../../../source/features/start-menu/edits.ts';
import {
  familyOf,
  itemsIn,
  pathOfItem,
  writtenPath,
} from '../../../source/features/start-menu/menu.ts';
import { loadStart } from '../../../source/features/start-menu/menu-file.ts';
import { ConfigFile } from '../../../source/settings/config-file.ts';
import { textWith } from '../../../source/settings/save-toml.ts';

function load(text) {
  const problems = [];
  const file = new ConfigFile('/start.toml', problems, () => text);
  const menu = loadStart(file, keyVocabulary.ownerOf, false);
  return { menu, data: file.data, problems: problems.map(({ line, text }) => `${line}: ${text}`) };
}

test("the shipped file passes the checks of a user's", () => {
  const problems = [];
  const menu = loadStart(
    new ConfigFile(shippedPath('config/start.toml'), problems),
    keyVocabulary.ownerOf,
    false,
  );
  expect(problems).toEqual([]);
  expect(menu.items).toEqual(load('').menu.items);
});

test.for([
  ['label = "A"\nrun = "a"\npath = "/"', '1: An item has only one of path, run'],
  ['run = "a"', '1: An item needs a label'],
  ['label = "A"\ncomand = "quit"', /^3: .*"command"/],
  ['label = "A"\ncommand = "qiut"', /^3: There is no command/],
  ['label = "A"\ntool = "output"', /needs a line to run/],
  ['label = "A"\n[[item]]\nlabel = "a"', /^3: Another item has the id "a"/],
])('a wrong item is reported with its line: %s', ([table, problem]) => {
  const { menu, problems } = load(`[[item]]\n${table}\n[[item]]\nlabel = "Good"`);
  expect(problems).toEqual([expect.stringMatching(problem)]);
  expect(menu.items.map(({ label }) => label)).toContain('Good');
});

test('an item whose group is unknown, removed or itself stays in reach', () => {
  const tables = [
    'label = "A"\nin = "b"',
    'label = "B"\nin = "a"',
    'label = "C"\nin = "programms"',
    'label = "D"\nin = "commands"',
    'id = "commands"\nremove = true',
  ];
  const { menu, problems } = load(tables.map((table) => `[[item]]\n${table}\n`).join(''));
  expect(familyOf(menu, 'main')).toEqual(expect.arrayContaining(['a', 'b', 'c', 'd']));
  expect(menu.items.map(({ id }) => id)).not.toContain('quit');
  expect(problems).toEqual([
    expect.stringContaining('in itself'),
    expect.stringContaining('"programs"'),
  ]);
});

test('any path is read as it was written', () => {
  for (const path of ['/a b/%41', '/\udcff/é%41\n', `${process.env.HOME}/x`])
    expect(pathOfItem(writtenPath(path))).toBe(path);
});

test('any sequence of edits reads back as edited', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(3), fc.nat(), fc.constantFrom('Home', 'A', 'a', '"é"', 'main')), {
        maxLength: 8,
      }),
      async (steps) => {
        let text = '# Mine.\n';
        for (const [kind, position, label] of steps) {
          const { menu, data } = load(text);
          const before = itemsIn(menu, 'main');
          const labels = before.map((own) => own.label);
          const at = position % before.length;
          const { id } = before[at];
          const [edit, expected] = [
            [addItem({ label, path: '/' }), undefined],
            [changeItem(id, { label }), labels.with(at, label)],
            [removeItems(familyOf(menu, id)), labels.toSpliced(at, 1)],
            [orderItems(before.map((own) => own.id).reverse()), labels.toReversed()],
          ][kind];
          text = await textWith(text, edit(data));
          const after = load(text);
          const shown = itemsIn(after.menu, 'main').map((own) => own.label);
          expect(after.problems).toEqual([]);
          if (expected) expect(shown).toEqual(expected);
          else expect(shown.toSorted()).toEqual([...labels, label].toSorted());
        }
        expect(text).toContain('# Mine.');
      },
    ),
    { numRuns: 60 },
  ));
