import type { LayerProgram } from '../../actions/lazy/layer-program.ts';
import type { State } from '../../app/state/state.ts';
import { topWindow } from '../../app/state/windows.ts';

/** The program of each open layer, by its id. They are no plain data, so the store cannot hold them. */
export const layerPrograms = new Map<number, { program: LayerProgram; closed(): void }>();

export function focusedProgram(state: State): LayerProgram | undefined {
  const window = topWindow(state, 'terminal');
  return window && layerPrograms.get(window.id)?.program;
}

/** The program that the keys go to. */
export function runningProgram(state: State): LayerProgram | undefined {
  return topWindow(state, 'terminal')?.ending ? undefined : focusedProgram(state);
}
