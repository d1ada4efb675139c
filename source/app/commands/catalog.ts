import { message } from '../../base/messages.ts';
import type { Binding, Commodity } from '../../settings/keymap/chain.ts';
import { sequenceLabel } from '../../settings/keymap/labels.ts';
import type { CommandLine, Invocation } from '../state/invocation.ts';
import type { State } from '../state/state.ts';
import type { Item } from '../state/windows.ts';
import type { Command } from './command.ts';
import { parseLine, titleOf, usageOf } from './command-line.ts';

// Help, the palette, hints and the page of keys are all made from these lists.

/** One item for each command line that is bound, with all its keys. `skip` leading keys are left out. */
export function boundItems(bindings: readonly Binding[], skip = 0): Item[] {
  const keysByLine = new Map<string, string[]>();
  const taken = new Set<string>();
  for (const { sequence, command } of bindings) {
    const label = sequenceLabel(sequence.slice(skip));
    if (!taken.has(label)) keysByLine.set(command, [...(keysByLine.get(command) ?? []), label]);
    taken.add(label);
  }
  return [...keysByLine].map(([line, labels]) => {
    const run = parseLine(line);
    return { label: titleOf(run), detail: run.join(' '), keys: labels.join('  '), run };
  });
}

export function chainItems(chain: readonly Commodity[]): Item[] {
  return boundItems(chain.flatMap(({ bindings }) => bindings));
}

/** Each of these commands and of their variants. One that needs arguments shows its usage, and runs `complete`. */
export function commandItems(
  chain: readonly Commodity[],
  offered: readonly Command[],
  complete: (start: string) => Invocation | undefined,
): Item[] {
  const keys = new Map(chainItems(chain).map((item) => [item.detail, item.keys]));
  const item = (run: Invocation): Item => {
    const detail = run.join(' ');
    return { label: titleOf(run), detail, keys: keys.get(detail), run };
  };
  return offered.flatMap((command) => {
    const { name, title, variants = {}, parameters = {} } = command;
    const own = Object.keys(variants).map((words) => item(parseLine(`${name} ${words}`)));
    if (Object.values(parameters).every(({ optional }) => optional)) return [item([name]), ...own];
    const open: Item = {
      label: `${message(title)}…`,
      detail: usageOf(command),
      run: complete(`${name} `),
    };
    return own.length > 0 ? own : [open];
  });
}

/** The first key that runs this command line, for a hint. */
export function keysFor({ keymap }: Pick<State, 'keymap'>, line: CommandLine): string | undefined {
  const bindings = keymap.flatMap((own) => (own.enabled && !own.inWindow ? own.bindings : []));
  const binding = bindings.find(({ command }) => command === line);
  return binding && sequenceLabel(binding.sequence);
}
