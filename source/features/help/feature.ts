import { chainItems, commandItems } from '../../app/commands/catalog.ts';
import { activeChain } from '../../app/commands/chain.ts';
import { command, type Feature, optional } from '../../app/commands/command.ts';
import { Errand } from '../../app/commands/dialog-flow.ts';
import { closeWindow, topWindow } from '../../app/state/windows.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { tell } from '../../app/windows/question.ts';
import { message, phrase } from '../../base/messages.ts';
import { abbreviateHome } from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import { versionNumber } from '../../base/version.ts';
import { buttonOf } from '../buttons/applying.ts';
import { manual } from './manual.ts';

export const help: Feature = {
  name: 'help',
  title: phrase('Help'),
  priority: 0,
  popup: 'help',
  isShown: (state) => topWindow(state, 'picker')?.purpose === 'help',
  commands: [
    command({
      name: 'help',
      title: phrase('Show the keys that work here'),
      whileWaiting: 'leaves',
      short: phrase('Help'),
      run(context) {
        const { store, features } = context;
        if (help.isShown?.(store.state)) return store.update(closeWindow);
        // The keys for the shell work everywhere, and so say least about this place.
        const chain = activeChain(store.state).toSorted(
          (first, second) => Number(first.name === 'resident') - Number(second.name === 'resident'),
        );
        const all = chainItems(features, chain).map((item) => {
          const button = item.run && buttonOf(store.state, item.run);
          return button
            ? { ...item, label: message('Button: {label}', { label: message(button.label) }) }
            : item;
        });
        const hint = message('Type to search, Enter runs, Alt-H opens the manual');
        openPicker(context, { purpose: 'help', title: message('Keys'), hint, all });
      },
    }),
    manual,
    command({
      name: 'about',
      title: phrase('Show the version, and where the files are'),
      run: (context) =>
        Errand.run(context, (errand) =>
          tell(errand, `Topaz ${versionNumber()}`, [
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

export const palette: Feature = {
  name: 'palette',
  title: phrase('Command palette'),
  priority: 0,
  popup: 'palette',
  isShown: (state) => topWindow(state, 'picker')?.purpose === 'palette',
  commands: [
    command({
      name: 'palette',
      title: phrase('Search and run any command'),
      whileWaiting: 'leaves',
      short: phrase('Commands'),
      parameters: { typed: optional(text) },
      run(context, { typed }) {
        const { features, store } = context;
        const chain = activeChain(store.state);
        const inViewer = topWindow(store.state, 'viewer') !== undefined;
        const offered = features
          .filter(({ name, inWindow }) => (inViewer ? name === 'viewer' : !inWindow))
          .flatMap(({ commands }) => commands)
          .filter(({ listed }) => listed?.(context) ?? true);
        const hint = message('Search, or type a command with its arguments');
        const all = commandItems(features, chain, offered);
        openPicker(context, { purpose: 'palette', title: message('Commands'), hint, all }, typed);
      },
    }),
  ],
};
