import type { ExitStatus } from '../../actions/spawn.ts';

/** A program in a pseudo-terminal. Its screen is kept outside the store, under `id`. */
export interface TerminalLayer {
  readonly kind: 'terminal';
  readonly id: number;
  readonly title: string;
  /** Grows whenever the screen has changed. */
  readonly revision: number;
  readonly ending: ExitStatus | undefined;
}

declare module '../../app/state/windows.ts' {
  interface WindowKinds {
    terminal: TerminalLayer;
  }
}
