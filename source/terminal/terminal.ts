import { spawnSync } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { closeSync, constants, openSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isatty, WriteStream } from 'node:tty';
import { attempt, Refusal } from '../base/errors.ts';
import type { Size } from '../base/geometry.ts';
import { shallowEqual } from '../base/memo.ts';
import { message } from '../base/messages.ts';
import { dialectOf } from './decoder/legacy-keys.ts';
import type { Input, Reply, UserInput } from './input.ts';
import { Keyboard } from './keyboard.ts';
import { enterSequence, leaveSequence, type Modes, pointerSequence, queries } from './modes.ts';
import { Output } from './output.ts';
import { Relay, type RelayListener } from './relay.ts';

const slowestLink = 2000;

interface Events {
  input: [UserInput];
  reply: [Reply];
  /** The screen's content is unknown, and its size may have changed. */
  reset: [];
  closed: [];
}

/** A program whose bytes Topaz only passes on. */
export interface Guest extends Pick<RelayListener, 'pass' | 'takes'> {
  /** Takes the terminal back from it. */
  recall(): Promise<void>;
}

/** Opens the controlling terminal, so that standard input and output may be pipes. */
function openTerminal(flags: number, standardStream: number): number {
  const descriptor = attempt(() => openSync('/dev/tty', flags));
  if (descriptor !== undefined) return descriptor;
  // A program started by `su -c` or `setsid` has a terminal, but not a controlling one.
  if (isatty(0) && isatty(1)) return standardStream;
  throw new Refusal(message('There is no terminal to draw on. Over SSH, use "ssh -t".'));
}

/** At exit Node resets the standard streams that were terminals, and aborts if one has hung up. */
function closeHungUpStreamsAtExit(): void {
  const streams = [0, 1, 2].filter((stream) => isatty(stream));
  process.on('exit', () => {
    for (const stream of streams) if (!isatty(stream)) attempt(() => closeSync(stream));
  });
}

/** The user's terminal: its modes, and lending it to other programs. */
export class Terminal extends EventEmitter<Events> {
  readonly keyboard: Keyboard;
  readonly output: Output;
  /** When the latest key or click was read, by `performance.now()`. */
  lastInput = Number.NEGATIVE_INFINITY;
  private readonly sizer: WriteStream & { _refreshSize?: () => void };
  private modes: Modes = { mouse: false, everyKeyEvent: false };
  /** Takes away a picture that the terminal keeps apart from its cells. */
  cleanUp = '';
  private followsPointer = false;
  private entered = false;
  private finished = false;
  private unanswered = 0;
  private answers = false;
  private catchingUp: Promise<void> | undefined;
  private askedAt = Number.NEGATIVE_INFINITY;
  private postponed: string[] = [];
  private borrowed = false;
  private guest: Guest | undefined;
  /** Even in raw mode, the driver turns a line feed into two bytes. */
  private translatesOutput = true;
  private returnedAt = Number.NEGATIVE_INFINITY;

  constructor() {
    super();
    closeHungUpStreamsAtExit();
    const name = process.env.TERM ?? '';
    this.output = new Output(openTerminal(constants.O_WRONLY | constants.O_NONBLOCK, 1));
    this.sizer = new WriteStream(openTerminal(constants.O_WRONLY, 1)).on('error', () => {});
    this.keyboard = new Keyboard(openTerminal(constants.O_RDONLY, 0), dialectOf(name), {
      input: (input) => this.receive(input),
      closed: () => this.emit('closed'),
    });
    if (name === 'dumb') {
      throw new Refusal(message('This terminal cannot draw a full screen (TERM is "dumb").'));
    }
  }

  /** Whether the screen is Topaz's to draw on. */
  get active(): boolean {
    return this.entered;
  }

  get lent(): boolean {
    return this.borrowed || this.guest !== undefined;
  }

  /** Whether it is lent, or was within this many milliseconds. */
  lentWithin(time: number): boolean {
    return this.lent || performance.now() - this.returnedAt < time;
  }

  size(): Size {
    // Node refreshes the size by itself only for standard output.
    this.sizer._refreshSize?.();
    return { width: this.sizer.columns || 80, height: this.sizer.rows || 24 };
  }

  setModes(modes: Modes): void {
    if (shallowEqual(modes, this.modes)) return;
    const leaving = this.leaveSequence();
    this.modes = modes;
    if (this.entered) this.output.write(leaving + this.enterSequence());
    this.emit('reset');
  }

  /** Asks for the mouse's every move, which is too much traffic to have for longer than needed. */
  followPointer(wanted: boolean): void {
    if (wanted === this.followsPointer) return;
    this.followsPointer = wanted;
    if (this.entered && this.modes.mouse) this.output.write(pointerSequence(wanted));
  }

  enter(): void {
    if (this.entered || this.finished) return;
    this.entered = true;
    this.guest = this.keyboard.relay = undefined;
    this.keyboard.setRaw(true);
    this.output.write(this.enterSequence());
    for (const query of this.postponed.splice(0)) this.ask(query);
    this.keyboard.resume('away');
    this.emit('reset');
  }

  leave(): void {
    if (this.entered) this.output.write(this.leaveSequence());
    this.entered = false;
    this.keyboard.pause('away');
    this.output.flush();
    this.keyboard.setRaw(false);
    this.translatesOutput = true;
  }

  /** Leaves the screen to a guest until the next `enter`. */
  passTo(guest: Guest): void {
    if (this.finished) return;
    if (this.entered) this.output.write(this.leaveSequence());
    this.entered = false;
    this.guest = guest;
    this.keyboard.setRaw(true);
    if (this.translatesOutput) this.stopTranslating();
    this.keyboard.relay = new Relay(dialectOf(process.env.TERM ?? ''), {
      ...guest,
      expectsReplies: () => this.unanswered > 0 && performance.now() - this.askedAt < slowestLink,
      reply: (reply) => this.receive(reply),
    });
    this.keyboard.resume('away');
  }

  /** After a stop, during which the outer shell has changed the modes and the screen. */
  recover(): void {
    const { guest } = this;
    if (!guest && !this.entered) return;
    this.leave();
    this.keyboard.startAfresh();
    if (guest) this.passTo(guest);
    else this.enter();
  }

  /** Leaves for good: a program that ends after this does not bring the screen back. */
  finish(): void {
    this.finished = true;
    this.leave();
  }

  /** Sends queries, whose replies come as events, at any time or never. */
  ask(query: string, when: 'now' | 'once-shown' = 'once-shown'): void {
    if (this.lent && when !== 'now') return void this.postponed.push(query);
    this.unanswered++;
    this.askedAt = performance.now();
    if (query === queries.position) this.keyboard.expectPosition(true);
    this.output.write(query + queries.last);
  }

  /** Waits a moment for outstanding replies, which would otherwise be typed into the shell. */
  async awaitReplies(patience: number): Promise<void> {
    if (this.unanswered === 0) return;
    await new Promise<void>((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.off('reply', check);
        this.unanswered = 0;
        resolve();
      };
      const check = (): unknown => this.unanswered === 0 && finish();
      const timer = setTimeout(finish, patience);
      this.on('reply', check);
    });
  }

  /**
   * Resolves when every key has been read that was typed before the user could see the next frame.
   * A reply travels in line with the keys, so it marks that moment even on a slow link.
   */
  async catchUp(): Promise<void> {
    if (!this.answers && this.unanswered === 0) return this.readWhatHasCome();
    this.ask('');
    const replied = this.awaitReplies(slowestLink);
    // The first reply, which shows that the terminal gives any, may still lie behind keys typed ahead.
    this.catchingUp = this.answers
      ? replied
      : Promise.race([
          replied,
          this.readWhatHasCome().then(() => (this.answers ? replied : undefined)),
        ]);
    await this.catchingUp;
  }

  private async readWhatHasCome(): Promise<void> {
    for (let seen: number | undefined; seen !== this.lastInput; ) {
      seen = this.lastInput;
      await nextTurn();
      await nextTurn();
    }
  }

  /** Gives the terminal to a program for as long as `use` takes, as its three standard streams. */
  async lend<Result>(use: (streams: [number, number, number]) => Promise<Result>): Promise<Result> {
    if (this.guest) await this.guest.recall();
    // The reply would otherwise be typed into the program.
    if (this.unanswered > 0) await this.catchingUp;
    if (this.lent) throw new Refusal(message('Another program has the terminal'));
    const descriptor = openTerminal(constants.O_RDWR, 0);
    this.borrowed = true;
    this.leave();
    try {
      return await use(descriptor === 0 ? [0, 1, 1] : [descriptor, descriptor, descriptor]);
    } finally {
      if (descriptor !== 0) closeSync(descriptor);
      this.borrowed = false;
      this.returnedAt = performance.now();
      this.enter();
    }
  }

  /** While the terminal is lent: leaves its output on the screen until a key is pressed. */
  async awaitKey(prompt: string): Promise<void> {
    if (this.finished) return;
    this.keyboard.setRaw(true);
    this.output.write(`\r\n\x1b[7m ${prompt} \x1b[m`);
    this.keyboard.resume('away');
    await new Promise((resolve) => this.once('input', resolve));
    this.output.write('\r\x1b[K');
  }

  /** Node has no call for this. */
  private stopTranslating(): void {
    const descriptor = openTerminal(constants.O_RDWR, 0);
    const code = 'command -p stty -opost || stty -opost';
    spawnSync('/bin/sh', ['-c', code], { cwd: '/', stdio: [descriptor, 'ignore', 'ignore'] });
    if (descriptor !== 0) closeSync(descriptor);
    this.translatesOutput = false;
  }

  private enterSequence(): string {
    return (
      enterSequence(this.modes) +
      (this.followsPointer && this.modes.mouse ? pointerSequence(true) : '')
    );
  }

  private leaveSequence(): string {
    const pointer = this.followsPointer && this.modes.mouse ? pointerSequence(false) : '';
    return this.cleanUp + pointer + leaveSequence(this.modes);
  }

  private receive(input: Input): void {
    if (input.kind !== 'reply') {
      const released =
        input.kind === 'key'
          ? input.released
          : input.kind === 'mouse' && /^(release|move)$/.test(input.action);
      if (!released) this.lastInput = performance.now();
      this.emit('input', input);
      return;
    }
    if (input.about === 'position') this.keyboard.expectPosition(false);
    if (input.about === 'attributes') {
      this.answers = true;
      this.unanswered = Math.max(0, this.unanswered - 1);
    }
    this.emit('reply', input);
  }
}
