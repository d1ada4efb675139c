import type { Path } from '../../base/path.ts';
import type { Address } from '../../places/address.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import type { State } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import type { Configuration } from './configuration.ts';
import type { PictureFitter } from './pictures.ts';

export interface QuitOptions {
  /** What goes into the chooser file. */
  readonly chosen?: readonly Path[];
  /** Leave the shell in the folder that it was in. */
  readonly stay?: boolean;
  /** For standard error. Either of these makes the exit status 1. */
  readonly complaints?: readonly string[];
  readonly failed?: boolean;
  readonly status?: number | undefined;
}

/** A running Topaz, as commands see it. A feature may add a service. */
export interface Session {
  readonly store: Store<State>;
  readonly terminal: Terminal;
  readonly configuration: Configuration;
  readonly pictures: PictureFitter;
  /** Whether another program is waiting for the user to choose files. */
  readonly choosing: boolean;
  /** Reads a place again soon, or all that are open. */
  refresh(address?: Address): void;
  /** Reads a place again at once; commands that need its rows wait for that. */
  reread(address: Address): void;
  /** Counts the changes seen in an open place. */
  revisionOf(address: Address): number;
  quit(options?: QuitOptions): void;
}
