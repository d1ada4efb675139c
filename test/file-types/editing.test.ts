import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  copyOf,
  liveActions,
  movedTo,
  newAction,
  newType,
  withAction,
  withMovedType,
  withoutAction,
  withoutType,
  withType,
} from '../../source/file-types/editing/edits.ts';
import { hiders } from '../../source/file-types/editing/hiding.ts';
import { originOf } from '../../source/file-types/editing/origin.ts';
import { proposeType } from '../../source/file-types/editing/samples.ts';
import { typesData } from '../../source/file-types/editing/write-back.ts';
import { loadShippedTypes } from '../../source/file-types/load.ts';
import { shippedTypes } from '../../source/file-types/merge.ts';
import { TypeList } from '../../source/file-types/type-list.ts';
import { ConfigFile } from '../../source/settings/config-file.ts';
import { withKey } from '../../source/settings/merge-data.ts';
import { saveToml } from '../../source/settings/save-toml.ts';
import { scratchFolder } from '../support/scratch.ts';

const all = loadShippedTypes();
// Few enough that edits often meet the same type.
const shipped = all.filter(({ id }) =>
  /^(folder|jpeg|png|picture|pdf|document|text|default)$/.test(id),
);

const pieces = [
  '# Notes of the lab\n[[type]]\nname = "Lab"   # short for notebook\nsuffix = ".lab"\n',
  '[[type]]\nid = "pdf"\n# not this one\n[[type.action]]\nid = "zathura"\nremove = true\n\n[[type.action]] # best\nlabel = "Read it"\nrun = \'mupdf "{f}" # quietly\'\n',
  '[[type]]\nname = "Picture"\npattern = "pic.#?"\naction = [\n  # first\n  { label = "A", run = "a" },\n  { label = "A", run = "b" }, # twin\n]\n',
  '[[type]]\nid = "png"\nafter = "text"\n',
  '[[type]]\nid = "jpeg"\nremove = true\n',
  '[[type]]\nid = "pdf"\nsuffix = [\n  ".pdf", # usual\n  ".ai",\n]\n',
  '[[type]]\nname = "Wrong"\nsufix = ".w"\n',
  '[[type]]\nname = "Half"\n[[type.action]]\nlabel = "No deed"\n[[type.action]]\nlabel = "Good"\nrun = "good"\n',
  '[[type]]\nname = "Torn"\nthis line is no TOML\nsuffix = [".t"]\n',
];
const files = fc
  .tuple(
    fc.shuffledSubarray(pieces),
    fc.constantFrom('', '# Mine\nversion = 1\n\n'),
    fc.constantFrom('\n', '\r\n'),
  )
  .map(([chosen, top, end]) => (top + chosen.join('\n')).replaceAll('\n', end));

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const fieldOf = (choices) =>
  fc.oneof(...Object.entries(choices).map(([name, values]) => fc.tuple(fc.constant(name), values)));
const typeField = fieldOf({
  name: fc.constantFrom('Lab', 'Picture', 'Ä "b" #c', 'pdf'),
  suffix: maybe(['.a'], ['.pdf'], ['.a', '.b']),
  bytes: maybe(['0,"A B"']),
  parent: maybe('text'),
  hint: maybe(true),
  mime: maybe(['a/b']),
  needs: maybe('all'),
});
const actionField = fieldOf({
  label: fc.constantFrom('A', 'Good', 'b'),
  run: fc.constantFrom('x', 'zathura {f}', "y '\\'"),
  mode: maybe('layer'),
  packed: maybe(true, false),
  display: maybe(true),
  ask: maybe(true),
  nice: maybe(5),
});

const at = (list, number) => list[number % list.length];
const steps = {
  field: (_, types, type, { typeField: [name, value] }) =>
    withType(types, withKey(type, name, value)),
  remove: (_, types, type) =>
    type.id === 'default' || types.length < 3 ? types : withoutType(types, type),
  move: (_, types, type, { other }) =>
    type.id === 'default' ? types : withMovedType(types, type, at(types.slice(0, -1), other)),
  insert: (origin, types, type) =>
    types.toSpliced(types.indexOf(type), 0, newType(origin, types, {})),
  duplicate: (origin, types, type) =>
    types.toSpliced(types.indexOf(type), 0, newType(origin, types, copyOf(type))),
  addAction: (_, types, type, { other }) =>
    withType(types, {
      ...type,
      actions: type.actions.toSpliced(other % 3, 0, newAction(type, { label: 'A', run: 'new' })),
    }),
  changeAction(origin, types, type, { other, how, actionField: [name, value] }) {
    const [action, past] = [other, other >> 3].map((number) => at(liveActions(type), number));
    if (!action) return types;
    const changes = [
      withAction(type, withKey(action, name, value)),
      withoutAction(origin, type, action),
      { ...type, actions: movedTo(type.actions, action, past) },
    ];
    return withType(types, at(changes, how));
  },
};
const edits = fc.array(
  fc.record({
    step: fc.constantFrom(...Object.keys(steps), 'changeAction'),
    type: fc.nat(),
    other: fc.nat(),
    how: fc.nat(),
    typeField,
    actionField,
  }),
  { maxLength: 12 },
);

const open = (path) => originOf(shipped, new ConfigFile(path, []).data);
const save = (path, origin, types) =>
  saveToml(path, ({ version }) => ({ ...(version && { version }), ...typesData(origin, types) }));
const meaning = (types) =>
  types.map(({ before, after, ...type }) => ({ ...type, actions: liveActions(type) }));

describe('a types.toml', () => {
  test('loaded and saved with no edit keeps every byte', async () => {
    await fc.assert(
      fc.asyncProperty(files, async (text) => {
        const folder = scratchFolder({ 'types.toml': text });
        const origin = open(`${folder}/types.toml`);
        await save(`${folder}/types.toml`, origin, structuredClone(origin.types));
        expect(readFileSync(`${folder}/types.toml`, 'utf8')).toBe(text);
        expect(readdirSync(folder)).toEqual(['types.toml']);
      }),
      { numRuns: 40 },
    );
  });

  test('reads back as edited, and keeps its comments and what could not be read', async () => {
    await fc.assert(
      fc.asyncProperty(
        files,
        fc.array(edits, { minLength: 1, maxLength: 3 }),
        async (text, sittings) => {
          const path = `${scratchFolder({ 'types.toml': text })}/types.toml`;
          for (const sitting of sittings) {
            const origin = open(path);
            const types = sitting.reduce(
              (own, edit) => steps[edit.step](origin, own, at(own, edit.type), edit),
              origin.types,
            );
            await save(path, origin, types);
            expect(meaning(open(path).types)).toEqual(meaning(types));
          }
          const saved = readFileSync(path, 'utf8');
          for (const kept of text.match(/# (?!quietly)[\w ]+|sufix = ".w"|this line is no TOML/g) ??
            [])
            expect(saved).toContain(kept);
        },
      ),
      { numRuns: Number(process.env.RUNS ?? 150) },
    );
  });

  test('changes only where the edit is', async () => {
    const text = pieces.slice(0, 3).concat(pieces[8]).join('\n');
    const path = `${scratchFolder({ 'types.toml': text })}/types.toml`;
    const origin = open(path);
    const [lab, pdf] = ['lab', 'pdf'].map((id) => origin.types.find((type) => type.id === id));
    const types = [
      { ...lab, hint: true },
      withAction(pdf, { ...pdf.actions[0], run: 'xpdf' }),
    ].reduce(withType, origin.types);
    await save(path, origin, types);
    expect(readFileSync(path, 'utf8')).toBe(
      text.replace('".lab"\n', '".lab"\nhint = true\n').replace(/'mupdf.*/, "'xpdf'"),
    );
  });
});

describe('a hidden type', () => {
  const typeOf = (entry) => shippedTypes([{ name: 'x', ...entry }])[0];

  test.each([
    [{ suffix: ['.gz'] }, { suffix: ['.tar.GZ'] }, true],
    [{ suffix: ['.gz'] }, { suffix: ['.gz', '.z'] }, false],
    [{ pattern: '#?.(gif|png)' }, { pattern: '*.png' }, true],
    [{ pattern: '#?' }, { bytes: ['0,00'] }, true],
    [
      { bytes: ['0,"FORM"'] },
      { bytes: ['0,"FORM????ILBM"'], suffix: ['.iff'], needs: 'all' },
      true,
    ],
    [{ bytes: ['0,"FORM"'] }, { bytes: ['0,"FORM????ILBM"'], suffix: ['.iff'] }, false],
    [{ search: ['"LB"'] }, { bytes: ['8,"ILBM"'] }, true],
    [{ mime: ['image/*'] }, { mime: ['image/png'] }, true],
    [{ suffix: ['.a'], mime: ['a/b'], hint: true }, { suffix: ['.a'] }, false],
  ])('%j before %j: %j', (earlier, later, hidden) => {
    expect(hiders(typeOf(later), [typeOf(earlier)]).length > 0).toBe(hidden);
  });

  test('wins no file', () => {
    const entry = fc.record(
      {
        suffix: fc.subarray(['.a', '.b', 'x.a'], { minLength: 1 }),
        pattern: fc.constantFrom('#?.a', '#?(.a|.b)', 'x#?', '~(#?.b)'),
        bytes: fc.subarray(['0,"A"', '0,"Ab"', '1,"b"', '0,41'], { minLength: 1, maxLength: 2 }),
        search: fc.constant(['"b"']),
        needs: fc.constantFrom('two', 'all'),
        ignore_case: fc.boolean(),
        hint: fc.boolean(),
      },
      { requiredKeys: [] },
    );
    let warnings = 0;
    fc.assert(
      fc.property(entry, entry, entry, (...entries) => {
        const types = entries.slice(0, 3).map((own, index) => typeOf({ ...own, id: `t${index}` }));
        if (hiders(types[2], types.slice(0, 2)).length === 0) return;
        warnings++;
        for (const name of ['x.a', 'y.a', 'x.b', 'y.b', 'x', 'y'])
          for (const head of ['Ab', 'AB', 'ab', 'aB', 'A', 'zb', 'z'])
            expect(
              new TypeList(types).identify(name, { head, mime: 'c/d', text: false }).type.id,
            ).not.toBe('t2');
      }),
      { numRuns: 600 },
    );
    expect(warnings).toBeGreaterThan(30);
  });
});

test.each([
  [
    { 'a.IFF': 'FORM\0\0\x01\x02ILBMx', 'b.iff': 'FORM\x01\x01\x03\x04ILBMy' },
    { suffix: ['.iff'], bytes: ['0,"FORM????ILBM"'], needs: 'all' },
  ],
  [{ 'a.tar.q': 'one', 'b.tar.q': 'two' }, { suffix: ['.tar.q'] }],
  [{ a: '\x89\x01ab', b: '\x89\x01cd' }, { bytes: ['0,8901'] }],
])('samples %j give %j', (samples, wanted) => {
  const { name, ...tests } = proposeType(
    Object.entries(samples).map(([own, head]) => ({ name: own, head })),
  );
  expect(tests).toEqual(wanted);
});
