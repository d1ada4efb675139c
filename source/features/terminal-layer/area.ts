import { desktopArea } from '../../app/state/layout.ts';
import type { State } from '../../app/state/state.ts';
import type { Rectangle, Size } from '../../base/geometry.ts';

/** A program's window leaves a rim of the panes in view, if the screen can spare it. */
export function terminalArea(state: State): Rectangle {
  const desktop = desktopArea(state);
  if (desktop.height < 8) return { x: 0, y: 0, ...state.size };
  const across = desktop.width > 86 ? 2 : 0;
  const down = desktop.height > 24 ? 1 : 0;
  return {
    x: across,
    y: desktop.y + down,
    width: desktop.width - 2 * across,
    height: desktop.height - 2 * down,
  };
}

/** The inside of the frame, but no less than the emulator can work with. */
export function terminalSize(state: State): Size {
  const { width, height } = terminalArea(state);
  return { width: Math.max(2, width - 2), height: Math.max(1, height - 2) };
}
