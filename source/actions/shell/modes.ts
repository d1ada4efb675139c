import type { Terminal } from '@xterm/headless';

const mouseTracking = [9, 1000, 1002, 1003];
const alternateScreens = [47, 1047, 1049];
/** The private modes that would get in Topaz's way, or that Topaz changes. */
const usuallyOn = [7, 25];
const usuallyOff = [1, 66, 1004, 1005, 1006, 1015, 1016, 2004, ...mouseTracking];
const deepestStack = 16;

type Switch = readonly [on: string, off: string];

/** What the programs in a shell have asked of the terminal, to take it back and to ask it again. */
export class AskedModes {
  private readonly switches = new Map<string | number, Switch>();
  /** The kitty keyboard protocol has a stack of flags for each screen. */
  private stacks = { normal: [] as number[], alternate: [] as number[] };
  private screenMode = 1049;
  private region = '';
  private readonly terminal: Terminal;

  constructor(terminal: Terminal) {
    this.terminal = terminal;
    this.followSwitches();
    this.followKeyboard();
    this.onSequence({ final: 'r' }, ([top = 1, bottom = 0]) => {
      const isWhole = top <= 1 && (bottom === 0 || bottom >= terminal.rows);
      this.region = isWhole ? '' : `\x1b[${top};${bottom}r`;
    });
    terminal.onResize(() => {
      this.region = '';
    });
    this.onEscape('c', () => {
      this.switches.clear();
      this.stacks = { normal: [], alternate: [] };
      this.region = '';
    });
  }

  /** Brings the terminal to its usual modes, on its normal screen. */
  get undoing(): string {
    const pop = ({ length }: number[]): string => '\x1b[<u'.repeat(length);
    const switches = Array.from(this.switches.values(), ([, off]) => off).join('');
    const leaving = `${this.region && '\x1b[r'}${pop(this.stacks.alternate)}\x1b[?${this.screenMode}l`;
    const screen = this.isAlternate ? leaving : this.region && '\x1b7\x1b[r\x1b8';
    return switches + screen + pop(this.stacks.normal);
  }

  get isAlternate(): boolean {
    return this.terminal.buffer.active.type === 'alternate';
  }

  /** The terminal keeps its normal screen by itself, but the other one must be given its `content`. */
  redoing(content: string): string {
    const push = (stack: number[]): string => stack.map((flags) => `\x1b[>${flags}u`).join('');
    const { cursorX, cursorY } = this.terminal.buffer.active;
    const screen = this.isAlternate
      ? `\x1b[?${this.screenMode}h\x1b[m\x1b[2J\x1b[H${content}${this.region}` +
        `\x1b[${cursorY + 1};${cursorX + 1}H${push(this.stacks.alternate)}`
      : this.region && `\x1b7${this.region}\x1b8`;
    const switches = Array.from(this.switches.values(), ([on]) => on).join('');
    return push(this.stacks.normal) + screen + switches;
  }

  private followSwitches(): void {
    for (const [final, opposite] of ['hl', 'lh'] as const) {
      const on = final === 'h';
      this.onSequence({ prefix: '?', final: final as string }, (modes) => {
        for (const mode of modes) {
          if (alternateScreens.includes(mode)) this.screenMode = mode;
          // These exclude each other, and resetting any of them ends tracking.
          if (mouseTracking.includes(mode))
            for (const other of mouseTracking) this.switches.delete(other);
          const unusual = (on ? usuallyOff : usuallyOn).includes(mode);
          this.note(mode, unusual, [`\x1b[?${mode}${final}`, `\x1b[?${mode}${opposite}`]);
        }
      });
      this.onSequence({ final: final as string }, (modes) => {
        if (modes.includes(4)) this.note('insert', on, ['\x1b[4h', '\x1b[4l']);
      });
      this.onEscape(on ? '=' : '>', () => this.note('keypad', on, ['\x1b=', '\x1b>']));
    }
  }

  private followKeyboard(): void {
    const stack = (): number[] => this.stacks[this.terminal.buffer.active.type];
    this.onSequence({ prefix: '>', final: 'm' }, ([resource, level = 0]) => {
      if (resource === 4) this.note('other keys', level > 0, [`\x1b[>4;${level}m`, '\x1b[>4m']);
    });
    this.onSequence({ prefix: '>', final: 'u' }, ([flags = 0]) => {
      if (stack().push(flags) > deepestStack) stack().shift();
    });
    this.onSequence({ prefix: '<', final: 'u' }, ([count]) => stack().splice(-(count || 1)));
    this.onSequence({ prefix: '=', final: 'u' }, ([flags = 0]) => stack().splice(-1, 1, flags));
  }

  private note(name: string | number, unusual: boolean, sequences: Switch): void {
    if (unusual) this.switches.set(name, sequences);
    else this.switches.delete(name);
  }

  /** The handlers only listen: by returning false they leave each sequence to the emulator. */
  private onSequence(
    id: { prefix?: string; final: string },
    note: (parameters: number[]) => void,
  ): void {
    this.terminal.parser.registerCsiHandler(id, (parameters) => {
      note(parameters.flat());
      return false;
    });
  }

  private onEscape(final: string, note: () => void): void {
    this.terminal.parser.registerEscHandler({ final }, () => {
      note();
      return false;
    });
  }
}
