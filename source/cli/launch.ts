import { command, type Feature } from '../app/commands/command.ts';
import { parseLine } from '../app/commands/command-line.ts';
import { Broker } from '../app/commands/input-dispatcher.ts';
import type { Configuration } from '../app/configuration/configuration.ts';
import { clearCopiesAtExit } from '../app/session/copies.ts';
import { loadTypesSoon } from '../app/session/reconfigure.ts';
import { type Opening, type SessionOptions, startSession } from '../app/session/start-session.ts';
import { type State, withNotice } from '../app/state/state.ts';
import type { Invocation } from '../app/state/windows.ts';
import { causeOf } from '../base/errors.ts';
import { phrase } from '../base/messages.ts';
import type { Path } from '../base/path.ts';
import { isOnServer } from '../base/virtual-path.ts';
import { portHandler } from '../features/control-port/handler.ts';
import { Port } from '../features/control-port/server.ts';
import { listPiped } from '../features/finder/searches.ts';
import { showResults } from '../features/finder/state.ts';
import { followQuestions } from '../features/jobs/attend.ts';
import { recoverJobs } from '../features/jobs/queue.ts';
import { beginHeadStart } from '../file-systems/local/head-start.ts';
import { handleSignals } from '../terminal/signals.ts';
import { Terminal } from '../terminal/terminal.ts';
import { setVirtualOptions, useVirtualSettings } from '../workers/virtual-options.ts';
import { features } from './features.ts';
import { Ending, noOutputs, type Outputs } from './shutdown.ts';

export interface Launch extends Pick<SessionOptions, 'shell'> {
  /** The name that the control port must have. */
  readonly port?: string | undefined;
  readonly configuration: Configuration;
  readonly openings: readonly Opening[];
  readonly outputs: Outputs;
  /** The folder that paths on standard input start from, if they are to be listed. */
  readonly pipedIn?: Path | undefined;
  readonly extraFeatures?: readonly Feature[];
  /** Takes what the user chooses, in place of quitting with it. */
  readonly onChosen?: ((chosen: readonly Path[]) => void) | undefined;
}

/** Puts Topaz on the screen. Returns a function that runs commands there. */
export async function launch({
  configuration,
  openings,
  outputs,
  extraFeatures = [],
  onChosen,
  pipedIn,
  shell,
  port: portName,
}: Launch): Promise<(...invocations: Invocation[]) => void> {
  const port = new Port();
  // A shell or ssh must find the port in its environment, and a name that is taken is better refused at once.
  const asks = shell || openings.some(({ path }) => isOnServer(path));
  const early = portName !== undefined || asks ? port.open(portName) : undefined;
  await (portName === undefined ? early?.catch(() => {}) : early);
  useVirtualSettings(configuration.current.settings);
  setVirtualOptions({ asksOnScreen: true });
  clearCopiesAtExit();
  const terminal = new Terminal();
  const ending = new Ending(terminal, outputs);
  handleSignals(terminal, (signal) => ending.signal(signal));
  // Keys stay with the kernel until there is someone to take them.
  terminal.keyboard.pause('starting');
  // Ink's layout engine is compiled in the background while the first folders are read.
  const loadingScreen = import('../app/ui/screen.ts');
  const ready = loadingScreen.then(() => new Promise((resolve) => setImmediate(resolve)));
  const endHeadStart = beginHeadStart();
  const session = startSession({
    terminal,
    configuration,
    openings,
    choosing: Boolean(outputs.chooserFile ?? onChosen),
    quit: (farewell = {}) =>
      onChosen && farewell.chosen ? onChosen(farewell.chosen) : void ending.quit(farewell),
    announce: (event) => broker.announce(event),
    run: (line) => void ready.then(() => broker.run(parseLine(features, line))),
    shell,
  });
  ending.session = session;
  if (pipedIn) {
    const search = listPiped(session, pipedIn, process.stdin);
    session.store.update((state) => showResults(state, search));
  }

  const { Screen } = await loadingScreen;
  const run = (...invocations: Invocation[]): void => {
    for (const invocation of invocations) broker.run(invocation);
  };
  const screen = new Screen(session, { features, run });
  const broker = new Broker(session, [...features, ...extraFeatures], screen);
  terminal.on('input', (input) => broker.receive(input));
  endHeadStart();
  port.handle(portHandler(session, features, screen));
  // After the first frame, but before any key can start a program.
  await (early ?? ready.then(() => port.open(undefined))).catch((error: unknown) =>
    session.store.update((state) =>
      state.notice ? state : withNotice(state, causeOf(error), 'error'),
    ),
  );
  if (shell && configuration.current.settings.popup_at_start) await session.resident.show();
  terminal.keyboard.resume('starting');
  loadTypesSoon(session);
  session.store.subscribe(followQuestions(session, run));
  recoverJobs(session);
  return run;
}

/** For a subcommand that opens one window: runs its commands, and quits once the work is `done`. */
export async function launchUntil(
  start: Pick<Launch, 'configuration' | 'openings'>,
  invocations: readonly Invocation[],
  done: (state: State) => boolean,
): Promise<void> {
  const title = phrase('Quit when the window closes');
  const quitting = command({
    name: 'quit-when-done',
    title,
    listed: () => false,
    run: ({ store, next }) => void store.until(done).then(() => next(['quit'])),
  });
  const run = await launch({
    ...start,
    outputs: noOutputs,
    extraFeatures: [
      { name: 'one-window', title, priority: 0, inWindow: true, commands: [quitting] },
    ],
  });
  run(...invocations, [quitting.name]);
}
