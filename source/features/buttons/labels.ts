import type { Buttons } from '../../actions/buttons-file.ts';
import { findCommand, parseLine, titleOf } from '../../app/commands/command-line.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import { message, type Phrase, phrase } from '../../base/messages.ts';
import type { Action } from '../../file-types/file-type.ts';
import { type Commodity, passDown } from '../../settings/keymap/chain.ts';
import { buttonOf } from './applying.ts';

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
export function functionKeyButtons(chain: readonly Commodity[], twelve: Buttons): Button[] {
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
      const run = parseLine(binding.command);
      const action = buttonOf({ buttons: twelve }, run);
      if (run[0] === 'button')
        return action
          ? { key, label: message(action.label), brief: briefFor(action.label), run, action }
          : [];
      const { short } = findCommand(run[0]).command;
      return { key, label: short ? message(short) : titleOf(run), run };
    },
  );
  return buttons.filter(
    ({ label, action }, index) =>
      action || buttons.findIndex((other) => other.label === label) === index,
  );
}
