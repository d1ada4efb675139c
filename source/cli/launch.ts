import type { Callback } from '../app/commands/command.ts';
import { InputDispatcher } from '../app/commands/input-dispatcher.ts';
import { features } from '../app/feature.ts';
import type { Configuration } from '../app/session/configuration.ts';
import { clearCopiesAtExit } from '../app/session/copies.ts';
import { loadTypesSoon } from '../app/session/reconfigure.ts';
import { type Opening, startSession } from '../app/session/start-session.ts';
import type { Invocation } from '../app/state/invocation.ts';
import { withNotice } from '../app/state/state.ts';
import { causeOf, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import type { Path } from '../base/path.ts';
import { portHandler } from '../features/control-port/handler.ts';
import { Port } from '../features/control-port/server.ts';
import { listPiped } from '../features/finder/searches.ts';
import { showResults } from '../features/finder/state.ts';
import { beginHeadStart } from '../file-systems/local/head-start.ts';
import { capabilitiesAt } from '../file-systems/registry.ts';
import { queries } from '../terminal/modes.ts';
import { handleSignals } from '../terminal/signals.ts';
import { Terminal } from '../terminal/terminal.ts';
import { setVirtualOptions, useVirtualSettings } from '../workers/virtual-options.ts';
import { noOutputs, type Outputs, Shutdown } from './shutdown.ts';

export interface Launch {
  /** Makes Topaz a popup over this shell. */
  readonly shell?: { readonly program: string; readonly folder: Path };
  /** The name that the control port must have. */
  readonly port?: string | undefined;
  readonly configuration: Configuration;
  readonly openings: readonly Opening[];
  readonly outputs: Outputs;
  /** The folder that paths on standard input start from, if they are to be listed. */
  readonly pipedIn?: Path | undefined;
  /** Takes what the user chooses, in place of quitting with it. */
  readonly onChosen?: ((chosen: readonly Path[]) => void) | undefined;
}

/** Puts Topaz on the screen. Returns a function that runs commands there. */
export async function launch({
  configuration,
  openings,
  outputs,
  onChosen,
  pipedIn,
  shell,
  port: portName,
}: Launch): Promise<(...steps: (Invocation | Callback)[]) => void> {
  const port = new Port();
  // A shell or ssh must find the port in its environment, and a name that is taken is better refused at once.
  const asks = shell || openings.some(({ path }) => capabilitiesAt(path).remote);
  const early = portName !== undefined || asks ? port.open(portName) : undefined;
  await (portName === undefined ? early?.catch(() => {}) : early);
  useVirtualSettings(configuration.current.settings);
  setVirtualOptions({ asksOnScreen: true });
  clearCopiesAtExit();
  const terminal = new Terminal();
  const shutdown = new Shutdown(terminal, outputs);
  handleSignals(terminal, (signal) => shutdown.signal(signal));
  // Keys stay with the kernel until there is someone to take them.
  terminal.keyboard.pause('starting');
  // Ink's layout engine is compiled in the background while the first folders are read.
  const loadingScreen = Promise.all([
    import('../app/ui/screen.ts'),
    Promise.all(features.flatMap(({ view }) => view?.() ?? [])),
  ]);
  const ready = loadingScreen.then(() => new Promise((resolve) => setImmediate(resolve)));
  const endHeadStart = beginHeadStart();
  const session = startSession({
    terminal,
    configuration,
    openings,
    choosing: Boolean(outputs.chooserFile ?? onChosen),
    quit: (options = {}) =>
      onChosen && options.chosen ? onChosen(options.chosen) : void shutdown.quit(options),
    announce: (event) => dispatcher.announce(event),
    run: (...invocations) => void ready.then(() => run(...invocations)),
    state: { resident: shell !== undefined },
  });
  if (shell) session.resident.start(shell.program, shell.folder);
  else terminal.enter();
  if (session.store.state.theme.display.depth !== 'none') terminal.ask(queries.background, 'now');
  shutdown.session = session;
  if (pipedIn) {
    const search = listPiped(session, pipedIn, process.stdin);
    session.store.update((state) => showResults(state, search));
  }

  const [{ Screen }, views] = await loadingScreen;
  const run = (...steps: (Invocation | Callback)[]): void => {
    for (const step of steps) dispatcher.run(step);
  };
  const stage = { session, run };
  const screen = new Screen(
    stage,
    views.map(({ createView }) => createView(stage)),
  );
  const dispatcher = new InputDispatcher(session, screen);
  terminal.on('input', (input) => dispatcher.receive(input));
  endHeadStart();
  port.handle(portHandler(session, screen));
  // After the first frame, but before any key can start a program.
  await (early ?? ready.then(() => port.open(undefined))).catch((error: unknown) =>
    session.store.update((state) =>
      state.notice ? state : withNotice(state, causeOf(error), 'error'),
    ),
  );
  if (shell && configuration.current.settings.popup_at_start) await session.resident.show();
  terminal.keyboard.resume('starting');
  loadTypesSoon(session);
  for (const { started } of features) started?.(session, run);
  return run;
}

/** For a subcommand that opens one window of a feature, and quits once that is done. */
export async function launchWindow(
  name: string,
  start: Pick<Launch, 'configuration' | 'openings'>,
  word?: string,
): Promise<void> {
  const { subcommand } = features.find((own) => own.subcommand?.name === name) ?? {};
  if (!subcommand) throw new Refusal(message('There is no command "{name}"', { name }));
  const invocations = subcommand.opening(word);
  const run = await launch({ ...start, outputs: noOutputs });
  run(
    ...invocations,
    ({ store, next }) => void store.until(subcommand.isDone).then(() => next(['quit'])),
  );
}
