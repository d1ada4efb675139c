import { readSync, writeSync } from 'node:fs';
import { constants } from 'node:os';
import { type IPty, spawn } from '@lydell/node-pty';
import { encodeBytes } from '../../base/bytes.ts';
import { attempt } from '../../base/errors.ts';
import type { Size } from '../../base/geometry.ts';
import { type ExitStatus, launchOf, nestedEnvironment, type Script } from '../spawn.ts';

/** What the package has on Unix but does not declare. */
interface UnixPty extends IPty {
  readonly fd: number;
  on(event: 'end' | 'close' | 'error', listener: () => void): void;
  setEncoding(encoding: BufferEncoding): void;
  destroy(): void;
}

export interface OutputListener {
  output(bytes: Buffer): void;
  ended(ending: ExitStatus): void;
}

const hangUpPatience = 2000;
const retryTime = 10;
const mostUnsent = 16 << 20;
/** More than a kernel holds for a terminal. */
const mostLeftOver = 256 << 10;
const aboutOuterTerminal =
  /^(COLUMNS|LINES|TERMCAP|TMUX(_PANE)?|STY|WINDOW(ID)?|TERM_PROGRAM(_VERSION)?|VTE_VERSION|KITTY_WINDOW_ID)$/;

function emulatedEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(nestedEnvironment()).filter(
    ([name]) => !aboutOuterTerminal.test(name),
  );
  return { ...Object.fromEntries(kept), TERM: 'xterm-256color', COLORTERM: 'truecolor' };
}

function endingOf(status: number, signal: number | undefined): ExitStatus {
  if (!signal) return { status, signal: null };
  const name = Object.entries(constants.signals).find(([, number]) => number === signal)?.[0];
  if (!name) return { status: 128 + signal, signal: null };
  return { status: null, signal: name as NodeJS.Signals };
}

/** A script on the other side of a pseudo-terminal. Nothing here ever waits for it. */
export class PseudoTerminal {
  private readonly child: UnixPty;
  private unsent = Buffer.alloc(0);
  private retry: NodeJS.Timeout | undefined;
  /** Once the descriptor is closed, its number may be another file's. */
  private open = true;
  private running = true;
  private reading = true;

  constructor(
    script: Script,
    { width, height }: Size,
    listener: OutputListener,
    environment = emulatedEnvironment(),
  ) {
    const { program, words, env, cwd } = launchOf(script, environment);
    const child = spawn(program, words, { cols: width, rows: height, env, cwd }) as UnixPty;
    this.child = child;
    // The line is set up for UTF-8, but only the emulator sees all the bytes and so can decode them.
    child.setEncoding('latin1');
    child.onData((data) => listener.output(Buffer.from(data, 'latin1')));
    child.on('end', () => this.readLeftOver(listener));
    for (const event of ['end', 'error', 'close'] as const) {
      child.on(event, () => {
        this.open = false;
      });
    }
    const hangUp = (): void => this.signal('SIGHUP');
    process.on('exit', hangUp);
    child.onExit(({ exitCode, signal }) => {
      this.running = false;
      process.off('exit', hangUp);
      listener.ended(endingOf(exitCode, signal));
    });
  }

  get id(): number {
    return this.child.pid;
  }

  write(keys: string | Buffer): void {
    if (!this.open || this.unsent.length > mostUnsent) return;
    this.unsent = Buffer.concat([this.unsent, typeof keys === 'string' ? encodeBytes(keys) : keys]);
    if (!this.retry) this.send();
  }

  get behind(): boolean {
    return this.unsent.length > 0;
  }

  resize({ width, height }: Size): void {
    if (this.open) attempt(() => this.child.resize(width, height));
  }

  setReading(reading: boolean): void {
    if (reading === this.reading) return;
    this.reading = reading;
    if (reading) this.child.resume();
    else this.child.pause();
  }

  hangUp(): void {
    if (!this.running) return;
    this.signal('SIGHUP');
    this.open = false;
    this.child.destroy();
    setTimeout(() => this.signal('SIGKILL'), hangUpPatience).unref();
  }

  private signal(name: NodeJS.Signals): void {
    if (this.running) attempt(() => process.kill(-this.child.pid, name));
  }

  /** The package's own writing would block for as long as the program does not read. */
  private send(): void {
    this.retry = undefined;
    if (!this.open) return;
    const count = attempt(() => writeSync(this.child.fd, this.unsent)) ?? 0;
    this.unsent = this.unsent.subarray(count);
    if (this.behind) this.retry = setTimeout(() => this.send(), count > 0 ? 0 : retryTime);
  }

  /** Node takes a hang-up for the end, though the last of the output may be unread. */
  private readLeftOver(listener: OutputListener): void {
    const buffer = Buffer.alloc(mostLeftOver);
    for (let at = 0; this.open && at < buffer.length; ) {
      const count = attempt(() => readSync(this.child.fd, buffer.subarray(at)));
      if (!count) return;
      listener.output(buffer.subarray(at, at + count));
      at += count;
    }
  }
}
