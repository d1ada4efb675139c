import type { State } from '../../app/state/state.ts';
import type { Canvas } from '../../terminal/canvas.ts';
import type { Sheet } from '../../terminal/compositor.ts';

declare module '../../app/state/state.ts' {
  interface State {
    /** Whether Topaz is a popup over a shell. */
    readonly resident: boolean;
    readonly shellScreen: Canvas | undefined;
  }
}

export function shellBackdrop({ shellScreen: canvas }: State, dimmed: boolean): Sheet | undefined {
  if (!canvas) return undefined;
  const area = { x: 0, y: 0, width: canvas.width, height: canvas.height };
  return { area, grid: canvas, canvases: [{ canvas, x: 0, y: 0 }], dimmed };
}
