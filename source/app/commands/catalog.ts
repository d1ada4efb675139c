import type { Buttons } from '../../actions/buttons-file.ts';
import { message, type Phrase, phrase } from '../../base/messages.ts';
import { buttonOf } from '../../features/buttons/applying.ts';
import type { Action } from '../../file-types/file-type.ts';
import { type Binding, type Commodity, passDown } from '../../settings/keymap/chain.ts';
import { sequenceLabel } from '../../settings/keymap/labels.ts';
import type { State } from '../state/state.ts';
import type { Invocation, Item } from '../state/windows.ts';
import type { Command, Feature } from './command.ts';
import { findCommand, parseLine, titleOf, usageOf } from './command-line.ts';

// Help, the palette, hints, the bottom bar and the page of keys are all made from these lists.

/** One item for each command line that is bound, with all its keys. `skip` leading keys are left out. */
export function boundItems(
  features: readonly Feature[],
  bindings: readonly Binding[],
  skip = 0,
): Item[] {
  const keysByLine = new Map<string, string[]>();
  const taken = new Set<string>();
  for (const { sequence, command } of bindings) {
    const label = sequenceLabel(sequence.slice(skip));
    if (!taken.has(label)) keysByLine.set(command, [...(keysByLine.get(command) ?? []), label]);
    taken.add(label);
  }
  return [...keysByLine].map(([line, labels]) => {
    const run = parseLine(features, line);
    return { label: titleOf(features, run), detail: run.join(' '), keys: labels.join('  '), run };
  });
}

export function chainItems(features: readonly Feature[], chain: readonly Commodity[]): Item[] {
  return boundItems(
    features,
    chain.flatMap(({ bindings }) => bindings),
  );
}

/** Each of these commands and of their variants. One that needs arguments shows its usage. */
export function commandItems(
  features: readonly Feature[],
  chain: readonly Commodity[],
  offered: readonly Command[],
): Item[] {
  const keys = new Map(chainItems(features, chain).map((item) => [item.detail, item.keys]));
  const item = (run: Invocation): Item => {
    const detail = run.join(' ');
    return { label: titleOf(features, run), detail, keys: keys.get(detail), run };
  };
  return offered.flatMap((command) => {
    const { name, title, variants = {}, parameters = {} } = command;
    const own = Object.keys(variants).map((words) => item(parseLine(features, `${name} ${words}`)));
    if (Object.values(parameters).every(({ optional }) => optional)) return [item([name]), ...own];
    const open: Item = {
      label: `${message(title)}…`,
      detail: usageOf(command),
      run: ['palette', `${name} `],
    };
    return own.length > 0 ? own : [open];
  });
}

export interface Button {
  readonly key: string;
  readonly label: string;
  /** For a narrow screen. */
  readonly brief?: string | undefined;
  readonly run: Invocation;
  /** If the key presses one of the twelve buttons. */
  readonly action?: Action;
}

/** A word that is merely cut may become another, so a language can give its own short forms. */
const briefLabels: readonly Phrase[] = [
  phrase('Rename (short)'),
  phrase('View (short)'),
  phrase('Edit (short)'),
  phrase('Copy (short)'),
  phrase('Move (short)'),
  phrase('Folder (short)'),
  phrase('Trash (short)'),
  phrase('Quit (short)'),
  phrase('Unpack (short)'),
  phrase('Actions (short)'),
];

function briefFor(label: string): string | undefined {
  const original = briefLabels.find((own) => own === `${label} (short)`);
  return original && message(original) !== original ? message(original) : undefined;
}

/** What the plain function keys do. */
export function functionKeyButtons(
  features: readonly Feature[],
  chain: readonly Commodity[],
  twelve: Buttons,
): Button[] {
  // Matching every binding twelve times would delay the first frame.
  const relevant = chain.map(({ name, priority, enabled, bindings }) => ({
    name,
    priority,
    enabled,
    bindings: bindings.filter(({ sequence: [first] }) => /^(f\d|$)/.test(first?.key ?? '')),
  }));
  const buttons = Array.from({ length: 12 }, (_, index) => String(index + 1)).flatMap(
    (key): Button | Button[] => {
      const binding = passDown(relevant, [
        { eventClass: 'rawkey', key: `f${key}`, qualifiers: 0, released: false },
      ]);
      if (!binding || binding === 'more') return [];
      const run = parseLine(features, binding.command);
      const action = buttonOf({ buttons: twelve }, run);
      if (run[0] === 'button')
        return action
          ? { key, label: message(action.label), brief: briefFor(action.label), run, action }
          : [];
      const { short } = findCommand(features, run[0]).command;
      return { key, label: short ? message(short) : titleOf(features, run), run };
    },
  );
  return buttons.filter(
    ({ label, action }, index) =>
      action || buttons.findIndex((other) => other.label === label) === index,
  );
}

/** The first key that runs this command line, for a hint. */
export function keysFor({ keymap }: Pick<State, 'keymap'>, line: string): string | undefined {
  const bindings = keymap.flatMap((own) => (own.enabled && !own.inWindow ? own.bindings : []));
  const binding = bindings.find(({ command }) => command === line);
  return binding && sequenceLabel(binding.sequence);
}
