import type { Path } from '../../base/path.ts';
import type { Resident } from '../../features/shell/resident.ts';
import type { JobQueue } from '../../jobs/queue.ts';
import type { Address } from '../../places/address.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import type { Configuration } from '../configuration/configuration.ts';
import type { State } from '../state/state.ts';
import type { Store } from '../state/store.ts';

export interface Farewell {
  /** What goes into the chooser file. */
  readonly chosen?: readonly Path[];
  /** Leave the shell in the folder that it was in. */
  readonly stay?: boolean;
  /** For standard error. Either of these makes the exit status 1. */
  readonly complaints?: readonly string[];
  readonly failed?: boolean;
  readonly status?: number | undefined;
}

/** A running Topaz, as commands see it. */
export interface Session {
  readonly store: Store<State>;
  readonly terminal: Terminal;
  readonly configuration: Configuration;
  readonly jobs: JobQueue;
  readonly resident: Resident;
  /** Whether another program is waiting for the user to choose files. */
  readonly choosing: boolean;
  /** Reads a place again soon, or all that are open. */
  refresh(address?: Address): void;
  /** Reads a place again at once; commands that need its rows wait for that. */
  reread(address: Address): void;
  quit(farewell?: Farewell): void;
}
