import { clamp, type Size } from '../../base/geometry.ts';
import type { KeyInput } from '../../terminal/input.ts';
import { encodeKey, encodePaste } from '../../terminal/key-encoder.ts';
import type { Style } from '../../terminal/style.ts';
import { Emulator } from '../layer/emulator.ts';
import { PseudoTerminal } from '../layer/pseudo-terminal.ts';
import type { ExitStatus, Script } from '../spawn.ts';

// It shares the emulator, and so the bundle.
export { LastingShell } from '../shell/lasting-shell.ts';

export interface LayerOptions {
  readonly size: Size;
  readonly colors: Style;
  changed(): void;
  /** Called when the last of the output is on the screen. */
  ended(ending: ExitStatus): void;
}

/** With this many bytes waiting for the emulator, the program is held up. */
const mostUnparsed = 16 << 10;
const frameTime = 30;

/** A program joined to an emulated terminal. */
export class LayerProgram {
  readonly emulator: Emulator;
  private readonly line: PseudoTerminal;
  private readonly options: LayerOptions;
  private unparsed = 0;
  private frame: NodeJS.Timeout | undefined;
  private shownAt = 0;

  constructor(script: Script, options: LayerOptions) {
    this.options = options;
    this.emulator = new Emulator(options.size, options.colors, (reply) => {
      // A program that keeps asking and never reads would pile answers up.
      if (!this.line.behind) this.line.write(reply);
    });
    this.line = new PseudoTerminal(script, options.size, {
      output: (bytes) => this.receive(bytes),
      ended: (ending) => this.emulator.terminal.write('', () => options.ended(ending)),
    });
  }

  press(key: KeyInput): void {
    this.type(encodeKey(key, this.emulator.terminal.modes.applicationCursorKeysMode));
  }

  paste(text: string): void {
    this.type(encodePaste(text, this.emulator.terminal.modes.bracketedPasteMode));
  }

  scroll(rows: number): void {
    const { length } = this.emulator.position;
    this.emulator.terminal.scrollLines(clamp(rows, -length, length));
    this.requestFrame();
  }

  resize(size: Size): void {
    const { terminal } = this.emulator;
    if (size.width === terminal.cols && size.height === terminal.rows) return;
    terminal.resize(size.width, size.height);
    this.line.resize(size);
    this.requestFrame();
  }

  hangUp(): void {
    this.line.hangUp();
  }

  private type(text: string): void {
    if (!text) return;
    const { top, shown, length } = this.emulator.position;
    if (top + shown < length) this.scroll(length);
    this.line.write(text);
  }

  private receive(bytes: Uint8Array): void {
    this.unparsed += bytes.length;
    if (this.unparsed > mostUnparsed) this.line.setReading(false);
    this.emulator.terminal.write(bytes, () => {
      this.unparsed -= bytes.length;
      if (this.unparsed === 0) this.line.setReading(true);
      this.requestFrame();
    });
  }

  private requestFrame(): void {
    this.frame ??= setTimeout(
      () => {
        this.frame = undefined;
        this.shownAt = performance.now();
        this.options.changed();
      },
      Math.max(0, this.shownAt + frameTime - performance.now()),
    );
  }
}
