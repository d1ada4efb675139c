import { loadLayer } from '../../actions/load-layer.ts';
import { runInTerminal } from '../../actions/run.ts';
import type { ExitStatus, Script } from '../../actions/spawn.ts';
import type { Context } from '../../app/commands/command.ts';
import type { State } from '../../app/state/state.ts';
import type { Store } from '../../app/state/store.ts';
import { openWindow, reviseWindow } from '../../app/state/windows.ts';
import { terminalSize } from './area.ts';
import { layerPrograms } from './programs.ts';
import type { TerminalLayer } from './state.ts';

const followed = new WeakSet<Store<State>>();
let latestId = 0;

function layerOf({ windows }: State, id: number): TerminalLayer | undefined {
  return windows.filter((window) => window.kind === 'terminal').find((window) => window.id === id);
}

/** Watches the store, so that it does not matter which command has closed a window. */
function followWindows(store: Store<State>): void {
  if (followed.has(store)) return;
  followed.add(store);
  store.subscribe(() => {
    for (const [id, { program, closed }] of layerPrograms) {
      if (layerOf(store.state, id)) {
        program.resize(terminalSize(store.state));
        continue;
      }
      layerPrograms.delete(id);
      program.hangUp();
      closed();
    }
  });
}

async function run(
  { store, terminal }: Context,
  script: Script,
  title: string,
  pauses: boolean,
): Promise<ExitStatus> {
  const layer = loadLayer();
  if (!layer) return runInTerminal(terminal, script, true);
  const id = ++latestId;
  let ending: ExitStatus | undefined;
  const changed = (): void =>
    store.update((state) => {
      const window = layerOf(state, id);
      return window
        ? reviseWindow(state, window, { revision: window.revision + 1, ending })
        : state;
    });
  const program = new layer.LayerProgram(script, {
    size: terminalSize(store.state),
    colors: store.state.theme.styles.pane,
    changed,
    ended(result) {
      ending = result;
      const isSpent = result.status === 0 && !pauses && program.emulator.isBlank;
      if (!isSpent) return changed();
      store.update((state) => ({
        ...state,
        windows: state.windows.filter((window) => window !== layerOf(state, id)),
      }));
    },
  });
  followWindows(store);
  await new Promise<void>((closed) => {
    layerPrograms.set(id, { program, closed });
    store.update((state) =>
      openWindow(state, { kind: 'terminal', id, title, revision: 0, ending }),
    );
  });
  return ending ?? { status: null, signal: 'SIGHUP' };
}

/**
 * Opens a window for a script at once, and settles when the user has closed it; a script that was
 * still running counts as ended by SIGHUP. A command must not return this promise, since the keys
 * for the window would wait for it.
 */
export function runInLayer(
  context: Context,
  script: Script,
  title: string,
  pauses: boolean,
): Promise<ExitStatus> {
  return run(context, script, title, pauses).finally(() => context.refresh());
}
