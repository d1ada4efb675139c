// Every text that can be translated: those in the source, and the names in the shipped files.
import { readdirSync, readFileSync } from 'node:fs';
import { parseSync, Visitor } from 'oxc-parser';
import { parse } from 'smol-toml';
import { iconKinds } from '../../source/amiga/icons/icon.ts';
import { shippedPath } from '../../source/base/folders.ts';
import { itemFields } from '../../source/features/start-menu/menu.ts';
import { actionFields, typeFields } from '../../source/file-types/entry.ts';
import { testFields } from '../../source/file-types/file-type.ts';
import { settingLabel, settingsSchema } from '../../source/settings/schema.ts';
import { userFiles } from '../../source/settings/user-files.ts';

function textsIn(node) {
  if (node?.type === 'Literal') return [node.value];
  if (node?.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap(textsIn);
  return node?.type === 'LogicalExpression' ? [node.left, node.right].flatMap(textsIn) : [];
}

function shippedNames() {
  const read = (name) => parse(readFileSync(shippedPath(`config/${name}.toml`), 'utf8'));
  const { type: types } = read('types');
  const labelled = [
    ...types.flatMap(({ action = [] }) => action),
    ...Object.values(read('buttons')),
    ...read('start').item,
  ];
  const kinds = [
    ...Object.values(settingsSchema).map(({ kind }) => kind),
    ...Object.values({ ...actionFields, ...typeFields, ...itemFields }),
  ];
  return {
    'config/types.toml': types.flatMap(({ name, menu_title }) => [name, menu_title]),
    'labels of actions, buttons and Start': labelled.map(({ label }) => label),
    'names of settings': Object.keys(settingsSchema).map(settingLabel),
    'choices in forms': [
      ...kinds.flatMap(({ choices = [] }) => choices),
      ...testFields,
      ...userFiles,
      ...iconKinds,
    ],
  };
}

/** Each by the place where it first appears. */
export function translatableTexts() {
  const [messages, plurals] = [new Map(), new Map()];
  const note = (place, text) =>
    /[a-z]/i.test(text ?? '') && !messages.has(text) && messages.set(text, place);
  const files = readdirSync(shippedPath('source'), { recursive: true }).filter((name) =>
    /\.tsx?$/.test(name),
  );
  for (const file of files.sort()) {
    const { program } = parseSync(file, readFileSync(shippedPath(`source/${file}`), 'utf8'));
    new Visitor({
      CallExpression({ callee: { name }, arguments: [first, one, many] }) {
        if (name === 'message' || name === 'phrase')
          for (const text of textsIn(first)) note(file, text);
        if (name !== 'plural') return;
        if (one.type !== 'Literal' || many.type !== 'Literal')
          throw new Error(`${file}: a plural needs two literal texts`);
        plurals.set(`${one.value} | ${many.value}`, { single: one.value, other: many.value });
      },
    }).visit(program);
  }
  for (const [place, texts] of Object.entries(shippedNames()))
    for (const text of texts) note(place, text);
  return { messages, plurals };
}
