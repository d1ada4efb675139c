import { chainItems, commandItems } from '../../app/commands/catalog.ts';
import { activeChain } from '../../app/commands/chain.ts';
import { command, type KeyTable, optional } from '../../app/commands/command.ts';
import { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { type Feature, keyTables, windowType } from '../../app/feature.ts';
import { closeWindow, topWindow } from '../../app/state/windows.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { tell } from '../../app/windows/question.ts';
import { message, phrase } from '../../base/messages.ts';
import { abbreviateHome } from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import { versionNumber } from '../../base/version.ts';
import type { Commodity } from '../../settings/keymap/chain.ts';
import { buttonOf } from '../buttons/index.ts';
import { manual } from './manual.ts';

const helpKeys: KeyTable = {
  name: 'help',
  title: phrase('Help'),
  popup: 'help',
  isShown: (state) => topWindow(state, 'picker')?.openedBy === 'help',
  commands: [
    command({
      name: 'help',
      title: phrase('Show the keys that work here'),
      whileWaiting: 'leaves',
      short: phrase('Help'),
      run(context) {
        const { store } = context;
        if (helpKeys.isShown?.(store.state)) return store.update(closeWindow);
        // Keys that work everywhere say least about this place.
        const rank = (own: Commodity): number =>
          Number(keyTables.some(({ name, everywhere }) => everywhere && name === own.name));
        const chain = activeChain(store.state).toSorted(
          (first, second) => rank(first) - rank(second),
        );
        const all = chainItems(chain).map((item) => {
          const button = item.run && buttonOf(store.state, item.run);
          return button
            ? { ...item, label: message('Button: {label}', { label: message(button.label) }) }
            : item;
        });
        const hint = message('Type to search, Enter runs, Alt-H opens the manual');
        openPicker(context, { openedBy: 'help', title: message('Keys'), hint, all });
      },
    }),
    manual,
    command({
      name: 'about',
      title: phrase('Show the version, and where the files are'),
      run: (context) =>
        DialogFlow.run(context, (flow) =>
          tell(flow, `Topaz ${versionNumber()}`, [
            message('Configuration: {folder}', {
              folder: abbreviateHome(context.configuration.folder),
            }),
            message('Control port: {name}', { name: process.env.TOPAZ_PORT ?? '–' }),
            `Node ${process.version}`,
          ]),
        ),
    }),
  ],
};

const paletteKeys: KeyTable = {
  name: 'palette',
  title: phrase('Command palette'),
  popup: 'palette',
  isShown: (state) => topWindow(state, 'picker')?.openedBy === 'palette',
  commands: [
    command({
      name: 'palette',
      title: phrase('Search and run any command'),
      whileWaiting: 'leaves',
      short: phrase('Commands'),
      parameters: { typed: optional(text) },
      run(context, { typed }) {
        const { store } = context;
        const chain = activeChain(store.state);
        const { paletteTable } = windowType(store.state.windows.at(-1));
        const offered = keyTables
          .filter(({ name, inWindow }) => (paletteTable ? name === paletteTable : !inWindow))
          .flatMap(({ commands }) => commands)
          .filter(({ listed }) => listed?.(context) ?? true);
        const hint = message('Search, or type a command with its arguments');
        const all = commandItems(chain, offered, (start) => ['palette', start]);
        openPicker(
          context,
          { openedBy: 'palette', takesLine: true, title: message('Commands'), hint, all },
          typed,
        );
      },
    }),
  ],
};

export const help: Feature = {
  keyTables: [helpKeys, paletteKeys],
  windows: { palette: { topic: 'commands' } },
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    help: 'about' | 'help' | 'manual' | 'palette';
  }
}
