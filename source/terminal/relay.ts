import { Decoder } from './decoder/decoder.ts';
import type { Dialect } from './decoder/legacy-keys.ts';
import type { Input, KeyInput, Reply } from './input.ts';

export interface RelayListener {
  pass(bytes: Buffer): void;
  /** Returns whether the key is Topaz's, and so is not passed on. */
  takes(key: KeyInput): boolean;
  /** Whether replies to Topaz's own queries are still on their way. */
  expectsReplies(): boolean;
  reply(reply: Reply): void;
}

const esc = '\x1b';
const unfinished = /^\x1b(\[[ -?]*|O[\d;]*|[\]P_][^\x07\x1b]*\x1b?)?$/;
const longestSequence = 256;
const replyPatience = 100;

/** Passes the terminal's bytes on as they are, less the hotkeys. Nothing waits for the rest of an Esc. */
export class Relay {
  private readonly dialect: Dialect;
  private readonly listener: RelayListener;
  private whole = '';
  private begun = '';
  private pasting = false;
  private quietRounds = 0;
  private round: NodeJS.Immediate | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(dialect: Dialect, listener: RelayListener) {
    this.dialect = dialect;
    this.listener = listener;
  }

  feed(byte: string): void {
    this.quietRounds = 0;
    if (byte === esc && !unfinished.test(this.begun + byte)) this.finishKey();
    this.begun += byte;
    if (this.begun.length > longestSequence || !unfinished.test(this.begun)) this.finishKey();
    // A typed key goes at once; only what follows it in the same round is gathered.
    if (!this.round) this.flush();
    clearTimeout(this.timer);
    this.round ??= setImmediate(() => this.endRound());
  }

  /** A sequence may straddle two rounds of reading, so a begun one waits until a round brings nothing. */
  private endRound(): void {
    this.round = undefined;
    this.flush();
    if (this.begun === '') return;
    const giveUp = (): void => {
      this.finishKey();
      this.flush();
    };
    if (this.quietRounds++ === 0) this.round = setImmediate(() => this.endRound());
    else if (this.listener.expectsReplies()) this.timer = setTimeout(giveUp, replyPatience);
    else giveUp();
  }

  private finishKey(): void {
    const bytes = this.begun;
    this.begun = '';
    if (/^\x1b\[20[01]~$/.test(bytes)) this.pasting = bytes.endsWith('0~');
    else if (bytes !== '' && bytes < ' ' && !this.pasting && this.intercept(bytes)) return;
    this.whole += bytes;
  }

  private intercept(bytes: string): boolean {
    const input = this.decode(bytes);
    if (input?.kind === 'reply' && this.listener.expectsReplies()) {
      this.listener.reply(input);
      return true;
    }
    return input?.kind === 'key' && !input.text && this.listener.takes(input);
  }

  private decode(bytes: string): Input | undefined {
    const decoder = new Decoder(this.dialect);
    decoder.expectsPosition = true;
    return [...decoder.feed(bytes), ...decoder.expire()][0];
  }

  private flush(): void {
    if (this.whole !== '') this.listener.pass(Buffer.from(this.whole, 'latin1'));
    this.whole = '';
  }
}
