import { commandItems } from '../../app/commands/catalog.ts';
import type { Context, KeyTable } from '../../app/commands/command.ts';
import { findCommand, parseLine, titleOf } from '../../app/commands/command-line.ts';
import { keyTables } from '../../app/feature.ts';
import { button, heading, remark } from '../../app/state/form-rows.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message, phrase } from '../../base/messages.ts';
import { ConfigFile } from '../../settings/config-file.ts';
import type { KeymapOf } from '../../settings/keymap/editing.ts';
import {
  type Keymap,
  type KeyVocabulary,
  type LoadedBinding,
  loadKeymap,
} from '../../settings/keymap/keymap.ts';
import { sequenceLabel } from '../../settings/keymap/labels.ts';
import type { Table } from '../../settings/toml.ts';
import type { Entry, Page } from './controls.ts';
import { settingIn } from './settings-page.ts';
import type { Preferences } from './state.ts';

/** A command line in the file list, or in one kind of window. */
export interface Bindable extends Entry {
  /** The commodity that new keys go into. */
  readonly table: KeyTable;
  readonly line: string;
  readonly title: string;
  readonly bindings: readonly { readonly commodity: string; readonly binding: LoadedBinding }[];
}

const keymapFrom = memoizeLast((vocabulary: KeyVocabulary, preset: string, data: Table) =>
  loadKeymap(preset, ConfigFile.holding(data), vocabulary),
);

export function keymapMaker({ configuration }: Context, { settings }: Preferences): KeymapOf {
  return (data) =>
    keymapFrom(configuration.source.vocabulary, settingIn(settings, 'key_preset'), data);
}

export function bindableFor(written: string, window?: KeyTable): Bindable {
  const run = parseLine(written);
  const [line, title] = [run.join(' '), titleOf(run)];
  const table = window ?? findCommand(run[0]).table;
  const key = `${table.inWindow ? table.name : ''} ${line}`;
  const label = table.inWindow ? `${table.name}: ${title}` : title;
  return { key, label, words: line, table, line, title, bindings: [] };
}

const bindables = memoizeLast((keymap: Keymap): Bindable[] => {
  const all = new Map<string, Bindable>();
  for (const table of keyTables) {
    const window = table.inWindow ? table : undefined;
    for (const binding of keymap
      .find(({ name }) => name === table.name)
      ?.bindings.toSorted(
        (first, second) => Number(second.file.shipped) - Number(first.file.shipped),
      ) ?? []) {
      const blank = bindableFor(binding.command, window);
      const known = all.get(blank.key) ?? blank;
      const bindings = [...known.bindings, { commodity: table.name, binding }];
      const keys = bindings.map((own) => sequenceLabel(own.binding.sequence)).join('  ');
      all.set(blank.key, { ...known, bindings, keys, words: `${known.line} ${keys}` });
    }
    const offered = table.commands.filter(({ listed }) => !listed);
    for (const { run, detail } of commandItems([], offered, () => undefined)) {
      const blank = run && run.join(' ') === detail ? bindableFor(detail, window) : undefined;
      if (blank && !all.has(blank.key)) all.set(blank.key, blank);
    }
  }
  return [...all.values()];
});

function entriesOf(context: Context, preferences: Preferences): Bindable[] {
  return bindables(keymapMaker(context, preferences)(preferences.keys));
}

export function chosenBindable(context: Context, preferences: Preferences): Bindable | undefined {
  return entriesOf(context, preferences).find(({ key }) => key === preferences.chosen.keys);
}

export const keysPage: Page = {
  title: phrase('Keys'),
  file: 'keys',
  list: {
    share: 0.6,
    help: phrase(
      'Search for a command or a key. Enter binds the key that you press next; Delete unbinds',
    ),
    onEnter: ['bind-key', 'press'],
    onDelete: ['unbind-key'],
    entries: entriesOf,
  },
  controls(context, preferences) {
    const chosen = chosenBindable(context, preferences);
    const other = button(
      message('Other command…'),
      message('Bind a command with arguments, such as go-to ~/music'),
      ['bind-key', 'other'],
      'side',
    );
    if (!chosen) return [other];
    const { table, line, bindings } = chosen;
    return [
      remark(`:${line}`),
      remark(table.inWindow ? message(table.title) : message('In the file list'), 'muted'),
      heading(message('Bind')),
      button(message('Press a key…'), message('Binds the key that you press next'), [
        'bind-key',
        'press',
      ]),
      button(
        message('Type one…'),
        message('For a sequence, or Esc: "g then d", "ctrl alt x", "esc"'),
        ['bind-key', 'type'],
      ),
      ...(bindings.length > 0 ? [heading(message('Unbind'))] : []),
      ...bindings.map(({ binding }, index) =>
        button(sequenceLabel(binding.sequence), message('Takes this key away'), [
          'unbind-key',
          String(index + 1),
        ]),
      ),
      other,
    ];
  },
  topic: () => ['preferences', '## Keys'],
};
