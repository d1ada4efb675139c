import { button, heading, remark } from '../../app/state/form-rows.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message, phrase, plural } from '../../base/messages.ts';
import { hiders } from '../../file-types/editing/hiding.ts';
import { defaultTypeId } from '../../file-types/entry.ts';
import { type FileType, testFields } from '../../file-types/file-type.ts';
import type { Control, Entry, Page } from './controls.ts';
import { chosenType } from './draft-types.ts';
import { programControls } from './program.ts';
import type { Preferences } from './state.ts';
import { trialControls } from './trial.ts';
import { expertControls } from './type-fields.ts';

const knownEntries = new WeakMap<FileType, Entry>();

const entriesOf = memoizeLast((types: readonly FileType[]): Entry[] =>
  types.map((type) => {
    const { id, name, suffix = [], mime = [] } = type;
    const entry = knownEntries.get(type) ?? {
      key: id,
      label: message(name),
      words: [id, ...suffix, ...mime].join(' '),
    };
    knownEntries.set(type, entry);
    return entry;
  }),
);

/** A type that is only a parent is not meant to win. */
const warningsFor = memoizeLast(({ types, chosen }: Preferences['settled']): Control[] => {
  const position = types.findIndex(({ id }) => id === chosen);
  const type = types[position];
  if (!type) return [];
  const hiding = hiders(type, types.slice(0, position));
  const alone = [type];
  const hidden = types.slice(position + 1).filter((other) => hiders(other, alone).length > 0);
  const names = hiding.map(({ name }) => message(name)).join(', ');
  const lines = [
    hiding.length > 0 && message('Always hidden by {names}', { names }),
    hidden[0] &&
      plural(hidden.length, 'Always hides {name}', 'Always hides {count} types, such as {name}', {
        name: message(hidden[0].name),
      }),
  ];
  return lines.flatMap((line) => (line ? remark(line, 'error') : []));
});

function warnings({ settled }: Preferences, type: FileType): Control[] {
  return settled.chosen === type.id ? warningsFor(settled) : [];
}

function summary(type: FileType): Control[] {
  const lines = testFields.flatMap((field) =>
    type[field]?.length ? `${message(field)} ${[type[field]].flat().join(' ')}` : [],
  );
  const none =
    type.id === defaultTypeId
      ? message('any file of no other type')
      : message('nothing; it only serves as a parent');
  return [
    heading(message('Known by')),
    ...(lines.length > 0 ? lines : [none]).map((line) => remark(line, 'muted')),
  ];
}

function listButtons(expert: boolean): Control[] {
  const change = (label: string, help: string, how: string): Control =>
    button(label, help, ['change-type', how], 'side');
  const forExperts = [
    change(message('Insert'), message('A new type, in front of this one (Insert)'), 'insert'),
    change(message('Duplicate'), message('A copy of this type, in front of it'), 'duplicate'),
  ];
  return [
    change(message('Up'), message('The first type that matches a file wins (Alt-Up)'), 'up'),
    change(message('Down'), message('The first type that matches a file wins (Alt-Down)'), 'down'),
    change(message('Delete'), message('Delete this type (Delete)'), 'delete'),
    ...(expert ? forExperts : []),
    button(
      message('From samples'),
      message('A new type from what the marked files have in common'),
      ['type-from-samples'],
      'side',
    ),
  ];
}

export const typesPage: Page = {
  title: phrase('File types'),
  file: 'types',
  list: {
    share: 0.33,
    help: phrase(
      'Type a name or a suffix, then Enter to set its program. Tab goes on, ? shows the manual, F1 the keys',
    ),
    onDelete: ['change-type', 'delete'],
    entries: (_, { types }) => entriesOf(types),
  },
  controls(_, preferences) {
    const type = chosenType(preferences);
    const fields = (own: FileType): Control[] =>
      preferences.expert
        ? expertControls(preferences, own).toSpliced(
            1,
            0,
            warnings(preferences, own)[0] ?? remark(''),
          )
        : [
            heading(message(own.name)),
            ...programControls(preferences, own),
            ...summary(own),
            ...warnings(preferences, own),
          ];
    return [
      ...(type ? fields(type) : []),
      ...listButtons(preferences.expert),
      ...trialControls(preferences, type),
    ];
  },
  topic({ expert, section }, control) {
    if (control === 'trial') return ['preferences', '### Trying a file'];
    if (!expert || /^(list|page|expert|change-type|type-from)/.test(control))
      return ['preferences', '## File types'];
    return section === 'actions' ? ['actions', '## Fields'] : ['file-types', '`suffix`'];
  },
};
