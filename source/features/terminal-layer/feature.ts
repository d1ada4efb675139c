import { command, type Feature } from '../../app/commands/command.ts';
import { movementTitles } from '../../app/commands/titles.ts';
import { distanceOf, movements } from '../../app/state/cursor.ts';
import { closeWindow } from '../../app/state/windows.ts';
import { phrase } from '../../base/messages.ts';
import { choice } from '../../base/value-kinds.ts';
import { focusedProgram } from './programs.ts';

export const runningLayer: Feature = {
  name: 'layer',
  title: phrase('In a layer, while its program runs'),
  priority: 127,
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

export const endedLayer: Feature = {
  name: 'layer-ended',
  title: phrase('In a layer, when its program has ended'),
  priority: 127,
  inWindow: true,
  commands: [],
};
