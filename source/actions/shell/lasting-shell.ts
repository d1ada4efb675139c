import { stripVTControlCharacters } from 'node:util';
import type { Size } from '../../base/geometry.ts';
import type { Path } from '../../base/path.ts';
import { encodePaste } from '../../terminal/key-encoder.ts';
import type { Output } from '../../terminal/output.ts';
import { PseudoTerminal } from '../layer/pseudo-terminal.ts';
import type { ExitStatus, Script } from '../spawn.ts';
import { Mirror } from './mirror.ts';
import { hasStoppedChild, isInForeground, workingFolderOf } from './processes.ts';
import { quoteWord, type ShellKind } from './quoting.ts';

export interface ShellOptions {
  readonly kind: ShellKind;
  readonly size: Size;
  readonly environment: NodeJS.ProcessEnv;
  readonly output: Output;
  changed(): void;
  ended(ending: ExitStatus): void;
}

/** With this much waiting under the popup, the program is held up, as by Ctrl-S. */
const mostHeld = 8 << 20;
const restPatience = 20;
const brokenOff =
  /\x1b(?:\[[ -?]*|[ -/]*|\][^\x07\x1b]*\x1b?)$|(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

/** What shells show by default while a quote, a pipe or a loop is open. */
const continuation =
  /^(?:(?:[bd]?quote|cmd\w+|pipe|heredoc|for|while|if|then|else|case|function) ?)*> /;
/** A backslash before Enter; Esc, which may be vi's; a key that takes the cursor off the end. */
const unsettling = /\\\r|\x1b(?![[O\]P_])|[\x01\x02\x12]|\x1b[[O](?:[\d;]*[DH]|1~)/;

/** A shell whose output goes to the real terminal untouched, and waits while Topaz covers it. */
export class LastingShell {
  readonly mirror: Mirror;
  private readonly line: PseudoTerminal;
  private readonly options: ShellOptions;
  private held: Buffer[] | undefined;
  private heldLength = 0;
  private restoring = '';
  /** The start of a sequence or a character, which the popup must not come in the middle of. */
  private begun: Buffer | undefined;
  private restTimer: NodeJS.Timeout | undefined;
  /** The keys since the last finished line, as far as the shell itself has read them. */
  private typed = '';
  /** The end of what the shell wrote before the first Enter, which tells what its own prompt is like. */
  private opening = '';
  private hasEntered = false;
  private closed = false;
  private readonly stopDraining: () => void;

  constructor(script: Script, options: ShellOptions) {
    this.options = options;
    this.mirror = new Mirror(options.size, () => {
      this.regulate();
      options.changed();
    });
    this.stopDraining = options.output.onDrain(() => this.regulate());
    const listener = {
      output: (bytes: Buffer) => this.receive(bytes),
      ended: (ending: ExitStatus) => this.mirror.afterOutput(() => options.ended(ending)),
    };
    this.line = new PseudoTerminal(script, options.size, listener, options.environment);
  }

  get folder(): Path | undefined {
    return workingFolderOf(this.line.id);
  }

  /** Whether the shell itself reads the keys, and no program that it has started. */
  get isIdle(): boolean {
    return isInForeground(this.line.id);
  }

  get runsPrograms(): boolean {
    return !this.isIdle || hasStoppedChild(this.line.id);
  }

  get takesPaste(): boolean {
    return this.mirror.emulator.terminal.modes.bracketedPasteMode;
  }

  /** Whether a command that is typed now would not stand alone at the shell's own prompt. */
  get isMidLine(): boolean {
    // A line editor that takes pastes is off while `read` waits.
    if (this.opening.includes('\x1b[?2004h') && !this.takesPaste) return true;
    const first = stripVTControlCharacters(this.opening).split(/[\r\n]/);
    const continues =
      continuation.test(this.cursorLine) && !first.some((line) => continuation.test(line));
    return continues || unsettling.test(this.typed);
  }

  private get cursorLine(): string {
    const screen = this.mirror.emulator.terminal.buffer.active;
    return screen.getLine(screen.baseY + screen.cursorY)?.translateToString() ?? '';
  }

  press(bytes: Buffer): void {
    this.line.write(bytes);
    this.hasEntered ||= bytes.includes(0x0d);
    const keys = this.typed + bytes.toString('latin1');
    const line = keys.replace(/^.*((?<!\\)\r|\x03)/s, '').slice(-200);
    // Asking the system takes longer than the echo, so only a line's first key does.
    const counts = line === '' || this.typed !== '' || process.platform !== 'linux';
    if (counts || this.isIdle) this.typed = line;
  }

  typeWords(words: readonly string[]): void {
    const text = words.map((word) => `${quoteWord(word, this.options.kind)} `).join('');
    this.line.write(encodePaste(text, this.takesPaste));
    this.typed += ' ';
  }

  /** What stands in the command line is cut first, and put back afterwards. */
  changeFolder(folder: Path): void {
    const { kind } = this.options;
    // With a letter added there is always something to cut, so an earlier cut never comes back.
    // The Backspace keeps bash from joining this cut to one just before it.
    const [cut, putBack] = kind === 'plain' ? ['\x15', ''] : ['xx\x7f\x15', '\x19\x7f'];
    // Not as a paste, which in zsh would take the place of what was cut.
    this.line.write(`${cut} cd ${quoteWord(folder, kind)}\r${putBack}`);
  }

  resize(size: Size): void {
    const { cols, rows } = this.mirror.emulator.terminal;
    if (size.width === cols && size.height === rows) return;
    this.mirror.resize(size);
    this.line.resize(size);
  }

  /** Holds the output back, and calls when the terminal is in its usual modes. */
  cover(covered: () => void): void {
    [this.held, this.restoring] = [[], ''];
    this.mirror.afterOutput(() => {
      this.restoring = this.mirror.restoring;
      this.options.output.write(this.mirror.modes.undoing);
      covered();
    });
  }

  uncover(): void {
    const { held } = this;
    if (!held) return;
    this.options.output.write(Buffer.concat([Buffer.from(this.restoring), ...held]));
    [this.held, this.heldLength] = [undefined, 0];
    this.regulate();
  }

  /** Writes what is still held, and leaves the terminal in its usual modes. */
  close(): void {
    if (this.closed) return;
    this.passBegun();
    this.uncover();
    this.closed = true;
    this.stopDraining();
    this.options.output.write(this.mirror.modes.undoing);
    this.line.hangUp();
  }

  private receive(fresh: Buffer): void {
    clearTimeout(this.restTimer);
    const bytes = this.begun ? Buffer.concat([this.begun, fresh]) : fresh;
    const tail = brokenOff.exec(bytes.toString('latin1', Math.max(0, bytes.length - 64)))?.[0];
    const whole = bytes.length - (tail?.length ?? 0);
    this.begun = tail ? bytes.subarray(whole) : undefined;
    if (tail) this.restTimer = setTimeout(() => this.passBegun(), restPatience);
    this.pass(bytes.subarray(0, whole));
  }

  private passBegun(): void {
    if (this.begun) this.pass(this.begun);
    this.begun = undefined;
  }

  private pass(bytes: Buffer): void {
    if (this.closed) return;
    if (!this.hasEntered) this.opening = (this.opening + bytes.toString('latin1')).slice(-4096);
    if (this.held) {
      this.held.push(bytes);
      this.heldLength += bytes.length;
    } else this.options.output.write(bytes);
    this.mirror.write(bytes);
    this.regulate();
  }

  private regulate(): void {
    const blocked = this.held ? this.heldLength > mostHeld : this.options.output.congested;
    this.line.setReading(!blocked && !this.mirror.behind);
  }
}
