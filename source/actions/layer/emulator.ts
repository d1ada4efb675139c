import { Unicode11Addon } from '@xterm/addon-unicode11';
import { type IBufferCell, Terminal } from '@xterm/headless';
import type { Point, Size } from '../../base/geometry.ts';
import { textWidth } from '../../base/text-width.ts';
import type { Canvas } from '../../terminal/canvas.ts';
import { type Color, channelsOf, paletteColor, rgbColor } from '../../terminal/color.ts';
import { attributes, type Style } from '../../terminal/style.ts';

const cursorMode = 25;
/** These sequences loop as often as their parameter says, which could take minutes. */
const repeating = { finals: 'bILMSTZ', most: 9999 };

function colorOf(value: number, isDefault: boolean, isRgb: boolean): Color | undefined {
  if (isDefault) return undefined;
  return isRgb ? rgbColor(value >> 16, value >> 8, value) : paletteColor(value);
}

function styleOf(cell: IBufferCell): Style {
  return {
    foreground: colorOf(cell.getFgColor(), cell.isFgDefault(), cell.isFgRGB()),
    background: colorOf(cell.getBgColor(), cell.isBgDefault(), cell.isBgRGB()),
    attributes:
      (cell.isBold() && attributes.bold) |
      (cell.isDim() && attributes.dim) |
      (cell.isItalic() && attributes.italic) |
      (cell.isUnderline() && attributes.underline) |
      (cell.isInverse() && attributes.inverse) |
      (cell.isStrikethrough() && attributes.strike),
  };
}

/** Turns a program's output into cells, and answers its queries. */
export class Emulator {
  readonly terminal: Terminal;
  private cursorShown = true;

  constructor(
    { width, height }: Size,
    colors: Style,
    reply: (text: string) => void,
    scrollback = 5000,
  ) {
    this.terminal = new Terminal({
      cols: width,
      rows: height,
      scrollback,
      allowProposedApi: true,
      // It would complain of odd output on the real terminal.
      logLevel: 'off',
      windowOptions: { getWinSizeChars: true },
    });
    this.terminal.loadAddon(new Unicode11Addon());
    this.terminal.unicode.activeVersion = '11';
    this.terminal.onData(reply);
    this.followCursor();
    this.answerColor(10, colors.foreground, reply);
    this.answerColor(11, colors.background, reply);
    for (const final of repeating.finals) {
      this.terminal.parser.registerCsiHandler(
        { final },
        ([count]) => Number(count) > repeating.most,
      );
    }
  }

  get position(): { top: number; shown: number; length: number } {
    const { viewportY, baseY } = this.terminal.buffer.active;
    return { top: viewportY, shown: this.terminal.rows, length: baseY + this.terminal.rows };
  }

  /** As after a pager, which takes its text along. */
  get isBlank(): boolean {
    const { active } = this.terminal.buffer;
    for (let y = 0; y < active.length; y++)
      if (active.getLine(y)?.translateToString(true)) return false;
    return true;
  }

  get cursor(): Point | undefined {
    const { cols, rows, buffer } = this.terminal;
    const { cursorX, cursorY, baseY, viewportY } = buffer.active;
    const y = baseY + cursorY - viewportY;
    return this.cursorShown && y < rows ? { x: Math.min(cursorX, cols - 1), y } : undefined;
  }

  /** Draws the cells in view, but for plain blanks. */
  paint(canvas: Canvas): void {
    const { cols, rows, buffer } = this.terminal;
    const cell = buffer.active.getNullCell();
    for (let y = 0; y < rows; y++) {
      const line = buffer.active.getLine(buffer.active.viewportY + y);
      for (let x = 0; x < cols && line?.getCell(x, cell); x++) {
        const text = (!cell.isInvisible() && cell.getChars()) || ' ';
        const width = cell.getWidth();
        if (width === 0 || (text === ' ' && cell.isAttributeDefault())) continue;
        // An emoji that is wider here than in the emulator would be wiped out by the next cell.
        const [base = text] = text.length > 1 && textWidth(text) > width ? text : [];
        canvas.text(x, y, base, styleOf(cell));
      }
    }
  }

  private followCursor(): void {
    const { parser } = this.terminal;
    const show = (shown: boolean): false => {
      this.cursorShown = shown;
      return false;
    };
    for (const final of 'hl') {
      parser.registerCsiHandler(
        { prefix: '?', final },
        (modes) => modes.includes(cursorMode) && show(final === 'h'),
      );
    }
    parser.registerEscHandler({ final: 'c' }, () => show(true));
    parser.registerCsiHandler({ intermediates: '!', final: 'p' }, () => show(true));
  }

  /** A colour that the theme leaves to the real terminal is not known, so it gets no answer. */
  private answerColor(code: number, color: Color | undefined, reply: (text: string) => void): void {
    if (!color) return;
    const digits = channelsOf(color).map((value) => value.toString(16).padStart(2, '0').repeat(2));
    this.terminal.parser.registerOscHandler(code, (request) => {
      if (request === '?') reply(`\x1b]${code};rgb:${digits.join('/')}\x1b\\`);
      return true;
    });
  }
}
