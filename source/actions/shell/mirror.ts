import { SerializeAddon } from '@xterm/addon-serialize';
import type { Point, Size } from '../../base/geometry.ts';
import { Emulator } from '../layer/emulator.ts';
import { AskedModes } from './modes.ts';

const stagingSize = 1 << 20;
const mostUnparsed = 256 << 10;
const longRun = 16 << 10;
/** The first output waits for the terminal to say where its cursor stood. */
const delays = { first: 1000, later: 15 };
const beforeAlternate = '\x1b[?1049h\x1b[H';

/** Leaves out those lines of plain text that would scroll out of sight before anyone could see them. */
export function withoutPassingLines(bytes: Buffer, rows: number): Buffer {
  const pieces: Buffer[] = [];
  let from = 0;
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(0x1b, start + 1);
    if (end < 0) end = bytes.length;
    if (end - start < longRun) continue;
    const run = bytes.subarray(start, end);
    const head = run.indexOf('\r\n');
    let tail = run.length;
    // One screenful brings the cursor to the bottom, and another scrolls the rest away.
    for (let line = 0; line <= 2 * rows && tail > head; line++)
      tail = run.subarray(0, tail).lastIndexOf('\r\n');
    if (tail <= head) continue;
    pieces.push(bytes.subarray(from, start + head));
    from = start + tail;
  }
  return Buffer.concat([...pieces, bytes.subarray(from)]);
}

/** Follows a little behind what the real terminal is sent, and so knows what it shows. */
export class Mirror {
  readonly emulator: Emulator;
  readonly modes: AskedModes;
  private readonly serializer = new SerializeAddon();
  private readonly staging = Buffer.allocUnsafeSlow(stagingSize);
  private readonly changed: () => void;
  private staged = 0;
  private unparsed = 0;
  private begun = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(size: Size, changed: () => void) {
    // The real terminal answers the queries.
    this.emulator = new Emulator(size, {}, () => {}, 100);
    this.modes = new AskedModes(this.emulator.terminal);
    this.emulator.terminal.loadAddon(this.serializer);
    this.changed = changed;
  }

  get behind(): boolean {
    return this.unparsed > mostUnparsed;
  }

  /** What brings back the screen and the modes as they are now. */
  get restoring(): string {
    const both = this.modes.isAlternate
      ? this.serializer.serialize({ scrollback: 0, excludeModes: true })
      : '';
    return this.modes.redoing(both.split(beforeAlternate)[1] ?? '');
  }

  startAt({ x, y }: Point): void {
    if (this.begun) return;
    this.emulator.terminal.write(`\x1b[${y + 1};${x + 1}H`);
    this.parse();
  }

  write(bytes: Uint8Array): void {
    if (this.staged + bytes.length > stagingSize) this.parse();
    this.staging.set(bytes, this.staged);
    this.staged += bytes.length;
    this.timer ??= setTimeout(() => this.parse(), this.begun ? delays.later : delays.first);
  }

  /** Calls back when all that was written so far has been taken in; at once if it has. */
  afterOutput(act: () => void): void {
    if (this.staged > 0) this.parse();
    if (this.unparsed === 0) act();
    else this.emulator.terminal.write('', act);
  }

  resize({ width, height }: Size): void {
    this.afterOutput(() => {
      this.emulator.terminal.resize(width, height);
      this.changed();
    });
  }

  private parse(): void {
    const { terminal } = this.emulator;
    clearTimeout(this.timer);
    const bytes = withoutPassingLines(this.staging.subarray(0, this.staged), terminal.rows);
    [this.timer, this.staged, this.begun] = [undefined, 0, true];
    this.unparsed += bytes.length;
    terminal.write(bytes, () => {
      this.unparsed -= bytes.length;
      this.changed();
    });
  }
}
