import { phrase } from '../../base/messages.ts';
import { choice } from '../../base/value-kinds.ts';
import { distanceOf, movements } from '../../state/cursor.ts';
import { closeWindow } from '../../state/windows.ts';
import { command, type Feature } from '../command.ts';
import { movementTitles } from '../titles.ts';
import { focusedProgram } from './layer-programs.ts';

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
