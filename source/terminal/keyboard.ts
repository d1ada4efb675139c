import type { SocketConstructorOpts } from 'node:net';
import { ReadStream } from 'node:tty';
import { Decoder } from './decoder/decoder.ts';
import type { Dialect } from './decoder/legacy-keys.ts';
import type { Input, MouseInput } from './input.ts';
import type { Relay } from './relay.ts';

const sequencePatience = 4000;
const doubleClickTime = 400;

export interface KeyboardListener {
  input(input: Input): void;
  closed(): void;
}

/**
 * Reads the terminal one byte at a time. While it is paused, whatever the user types ahead stays
 * in the kernel, where it belongs to whoever reads next: Topaz, an editor, or the shell.
 */
export class Keyboard {
  escapeDelay = 50;
  /** While it is set, it gets the bytes in place of the decoder. */
  relay: Relay | undefined;
  private readonly stream: ReadStream;
  private readonly decoder: Decoder;
  private readonly listener: KeyboardListener;
  private readonly pauses = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private lastPress: (MouseInput & { time: number }) | undefined;

  constructor(descriptor: number, dialect: Dialect, listener: KeyboardListener) {
    this.decoder = new Decoder(dialect);
    this.listener = listener;
    const buffer = Buffer.alloc(1);
    const callback = (): boolean => {
      const byte = buffer.toString('latin1');
      if (this.relay) this.relay.feed(byte);
      else this.deliver(this.decoder.feed(byte));
      return true;
    };
    this.stream = new ReadStream(descriptor, {
      onread: { buffer, callback },
    } as SocketConstructorOpts);
    this.stream.on('end', listener.closed).on('error', listener.closed);
  }

  expectPosition(expected: boolean): void {
    this.decoder.expectsPosition = expected;
  }

  setRaw(raw: boolean): void {
    this.stream.setRawMode(raw);
  }

  /** Reading goes on when every reason to pause has been taken back. */
  pause(reason: string): void {
    this.pauses.add(reason);
    this.stream.pause();
  }

  resume(reason: string): void {
    this.pauses.delete(reason);
    if (this.pauses.size === 0) this.stream.resume();
  }

  /** After a stop in the middle of a sequence, its start would join the next key. */
  startAfresh(): void {
    this.decoder.abandon();
    this.awaitRest();
  }

  private deliver(inputs: readonly Input[]): void {
    this.awaitRest();
    for (const input of inputs) {
      this.listener.input(input.kind === 'mouse' ? this.noteDoubleClick(input) : input);
    }
  }

  private awaitRest(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { waiting } = this.decoder;
    if (waiting === 'no') return;
    // Timers run before reads, so after a busy moment the rest may be there, still unread.
    const timer = setTimeout(
      () => setImmediate(() => this.timer === timer && this.expire()),
      waiting === 'briefly' ? this.escapeDelay : sequencePatience,
    );
    this.timer = timer;
  }

  private expire(): void {
    if (this.pauses.size > 0) {
      this.awaitRest();
      return;
    }
    this.deliver(this.decoder.expire());
    this.timer = setTimeout(() => this.decoder.forget(), sequencePatience);
  }

  private noteDoubleClick(mouse: MouseInput): MouseInput {
    if (mouse.action === 'drag') this.lastPress = undefined;
    if (mouse.action !== 'press') return mouse;
    const last = this.lastPress;
    const time = Date.now();
    const double =
      last?.x === mouse.x &&
      last.y === mouse.y &&
      last.button === mouse.button &&
      time - last.time < doubleClickTime;
    this.lastPress = double ? undefined : { ...mouse, time };
    return { ...mouse, double };
  }
}
