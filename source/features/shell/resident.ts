import { loadLayer } from '../../actions/load-layer.ts';
import type { LastingShell } from '../../actions/shell/lasting-shell.ts';
import { shellKindOf } from '../../actions/shell/quoting.ts';
import { type ExitStatus, nestedEnvironment } from '../../actions/spawn.ts';
import { parseLine } from '../../app/commands/command-line.ts';
import type { Run } from '../../app/state/invocation.ts';
import { goTo, isAllowed } from '../../app/state/navigation.ts';
import type { State } from '../../app/state/state.ts';
import type { Store } from '../../app/state/store.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import type { Path } from '../../base/path.ts';
import { byPriority, passDown } from '../../settings/keymap/chain.ts';
import { Canvas } from '../../terminal/canvas.ts';
import type { KeyInput } from '../../terminal/input.ts';
import { queries } from '../../terminal/modes.ts';
import type { Terminal } from '../../terminal/terminal.ts';

/** While hidden, the popup is made ready whenever the shell has been quiet for this long. */
const quietTime = 40;

/** Switches the terminal between Topaz and a shell that lasts. */
export class Resident {
  shell: LastingShell | undefined;
  /** Set once the shell of `topaz shell` has ended. */
  ending: ExitStatus | undefined;
  private readonly store: Store<State>;
  private readonly terminal: Terminal;
  private readonly run: Run;
  /** The shell's folder when Topaz last followed it. */
  private followed: Path | undefined;
  private timer: NodeJS.Timeout | undefined;
  private stale = false;
  private showing: Promise<void> | undefined;

  constructor(store: Store<State>, terminal: Terminal, run: Run) {
    this.store = store;
    this.terminal = terminal;
    this.run = run;
    terminal.on('reset', () => this.shell?.resize(terminal.size()));
    terminal.on(
      'reply',
      (reply) => reply.about === 'position' && this.shell?.mirror.startAt(reply),
    );
    let open = 0;
    // A command from the port may have something to show or to ask.
    store.subscribe(() => {
      const { windows, hidden } = store.state;
      if (hidden && windows.length > open) void this.show();
      open = windows.length;
    });
  }

  /** Whether Topaz is a popup over a shell that still runs. */
  get isPopup(): boolean {
    return this.store.state.resident && this.shell !== undefined;
  }

  /** Starts the shell and goes to it. Returns false where there are no pseudo-terminals to be had. */
  start(program: string, folder: Path, greeting = ''): boolean {
    const layer = loadLayer();
    if (!layer) return false;
    const { store, terminal } = this;
    const code = `[ -z "$2" ] || printf '%s\\n' "$2"; export TOPAZ_SHELL=$$; exec "$1"`;
    this.shell = new layer.LastingShell(
      { code, values: [program, greeting], folder },
      {
        kind: shellKindOf(program),
        size: terminal.size(),
        environment: store.state.resident ? process.env : nestedEnvironment(),
        output: terminal.output,
        changed: () => this.noteChange(),
        ended: (ending) => this.end(ending),
      },
    );
    this.hide();
    terminal.ask(queries.position, 'now');
    return true;
  }

  /** Does it at once, so that the very next key is the shell's. */
  hide(): void {
    const { shell, store, terminal } = this;
    if (!shell || terminal.lent) return;
    terminal.passTo({
      pass: (bytes) => shell.press(bytes),
      takes: (key) => this.takes(key),
      recall: () => this.show(),
    });
    shell.uncover();
    store.set({ hidden: true, pendingKeys: [], notice: undefined, drag: undefined });
  }

  /** Hides, and leaves the folder that was browsed for that of the shell. */
  dismiss(): void {
    this.hide();
    this.followed = undefined;
    this.follow();
  }

  /** Hides, and types the command that takes the shell to the folder that Topaz is in. */
  lead(folder: Path): void {
    this.hide();
    this.shell?.changeFolder(folder);
    this.followed = this.realFolder();
  }

  show(): Promise<void> {
    const { shell, store, terminal } = this;
    if (!shell && store.state.hidden) this.appear();
    if (this.showing || !shell || !store.state.hidden) return this.showing ?? Promise.resolve();
    terminal.keyboard.pause('showing');
    this.showing = new Promise<void>((shown) =>
      shell.cover(() => {
        this.prepare();
        this.appear();
        terminal.keyboard.resume('showing');
        shown();
      }),
    ).finally(() => {
      this.showing = undefined;
    });
    return this.showing;
  }

  /** Whether the user has gone to another folder since Topaz followed the shell. */
  hasLeft(folder: Path): boolean {
    return folder !== this.followed && this.realFolder() !== this.followed;
  }

  isShellKey(key: KeyInput): boolean {
    return !key.text && this.commandIn('shell', key) === 'shell';
  }

  close(): void {
    this.shell?.close();
    this.shell = undefined;
    this.terminal.output.flush();
  }

  private appear(): void {
    this.store.set({ hidden: false });
    this.terminal.enter();
  }

  private commandIn(commodity: string, key: KeyInput): string | undefined {
    const chain = byPriority(this.store.state.keymap.filter(({ name }) => name === commodity));
    const taken = passDown(chain, [{ ...key, eventClass: 'rawkey' }]);
    return taken === 'more' ? undefined : taken?.command;
  }

  /** The keys of `resident` count at any time; that of `shell` only while the shell itself reads. */
  private takes(key: KeyInput): boolean {
    const line = this.commandIn('resident', key);
    if (!line && !(this.isShellKey(key) && this.shell?.isIdle)) return false;
    const shown = this.show();
    if (line && !/^(popup|shell)$/.test(line)) void shown.then(() => this.run(parseLine(line)));
    return true;
  }

  private noteChange(): void {
    this.stale = true;
    if (this.store.state.hidden) clearTimeout(this.timer);
    else if (this.timer) return;
    this.timer = setTimeout(() => this.prepare(), quietTime);
  }

  private prepare(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.store.state.hidden) this.follow();
    const emulator = this.stale && this.shell?.mirror.emulator;
    if (!emulator) return;
    this.stale = false;
    const { cols: width, rows: height } = emulator.terminal;
    const shellScreen = new Canvas({ width, height }, {});
    emulator.paint(shellScreen);
    shellScreen.selection = emulator.cursor;
    this.store.set({ shellScreen });
  }

  private realFolder(): Path | undefined {
    const { state } = this.store;
    return state.folders.get(focusedPane(state).address)?.contents?.disk?.realPath;
  }

  /** An open window belongs to the folder that it was opened in. */
  private follow(): void {
    const { store } = this;
    const folder = this.shell?.folder;
    if (!folder || folder === this.followed || store.state.windows.length > 0) return;
    this.followed = folder;
    if (folder !== this.realFolder() && isAllowed(store.state, folder))
      store.update((state) => goTo(state, folder));
  }

  private end(ending: ExitStatus): void {
    const { store, terminal } = this;
    if (!this.shell) return;
    if (terminal.lent && !store.state.hidden)
      return void terminal.once('reset', () => setImmediate(() => this.end(ending)));
    // The last output belongs on the shell's screen, so a popup makes way for it.
    this.hide();
    this.close();
    this.followed = undefined;
    if (store.state.resident) {
      this.ending = ending;
      this.run(['exit']);
    } else this.appear();
  }
}

declare module '../../app/session/session.ts' {
  interface Session {
    readonly resident: Resident;
  }
}
