import { command, type KeyTable } from '../../app/commands/command.ts';
import { movementTitles } from '../../app/commands/titles.ts';
import type { Feature } from '../../app/feature.ts';
import { distanceOf, movements } from '../../app/state/cursor.ts';
import { closeWindow } from '../../app/state/windows.ts';
import { phrase } from '../../base/messages.ts';
import { choice } from '../../base/value-kinds.ts';
import { focusedProgram, runningProgram } from './programs.ts';
import type { TerminalLayer } from './state.ts';

const runningLayer: KeyTable = {
  name: 'layer',
  title: phrase('In a layer, while its program runs'),
  inWindow: true,
  commands: [
    command({
      name: 'layer-stop',
      title: phrase('End the program and close'),
      run({ store }) {
        if (focusedProgram(store.state)) store.update(closeWindow);
      },
    }),
    command({
      name: 'layer-scroll',
      title: phrase('Scroll the output'),
      parameters: { where: choice(...movements) },
      variants: movementTitles,
      run({ store }, { where }) {
        const program = focusedProgram(store.state);
        program?.scroll(distanceOf(where, program.emulator.position.shown));
      },
    }),
  ],
};

const endedLayer: KeyTable = {
  name: 'layer-ended',
  title: phrase('In a layer, when its program has ended'),
  inWindow: true,
  commands: [],
};

export const terminalLayer: Feature = {
  keyTables: [runningLayer, endedLayer],
  windows: {
    terminal: {
      keyTables: ({ ending }: TerminalLayer) =>
        ending ? [endedLayer.name, 'window'] : [runningLayer.name],
      topic: 'viewing# In a layer',
      take(state, input) {
        const program = runningProgram(state);
        if (input.kind === 'key') program?.press(input);
        else program?.paste(input.text);
        return program !== undefined;
      },
      resistsClick: (_, { ending }: TerminalLayer) => !ending,
    },
  },
  view: () => import('./view.tsx'),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    terminalLayer: 'layer-scroll' | 'layer-stop';
  }
}
