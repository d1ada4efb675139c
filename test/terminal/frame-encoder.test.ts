import unicode11 from '@xterm/addon-unicode11';
import xterm from '@xterm/headless';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asciiFor } from '../../source/terminal/ascii.ts';
import { Canvas } from '../../source/terminal/canvas.ts';
import { paletteColor, reduceColor, rgbColor } from '../../source/terminal/color.ts';
import { Compositor } from '../../source/terminal/compositor.ts';
import { FrameEncoder } from '../../source/terminal/frame-encoder.ts';
import { continuation, textOf } from '../../source/terminal/grid.ts';
import { attributes } from '../../source/terminal/style.ts';

const size = { width: 24, height: 12 };
const whole = { x: 0, y: 0, ...size };
const fullColor = { depth: '24-bit', ascii: false };

async function terminalAfter(output) {
  const terminal = new xterm.Terminal({
    cols: size.width,
    rows: size.height,
    allowProposedApi: true,
  });
  terminal.loadAddon(new unicode11.Unicode11Addon());
  terminal.unicode.activeVersion = '11';
  await new Promise((resolve) => terminal.write(`left over\x1b[41m\x1b[?7l${output}`, resolve));
  return terminal;
}

/** The ink of a space cannot be seen, so the encoder is free to leave it. */
function look(text, foreground, background, bits) {
  const inked =
    text !== ' ' || bits & (attributes.underline | attributes.inverse | attributes.strike);
  return inked ? `${text} ${foreground} ${background} ${bits}` : `blank ${background}`;
}

const eachCell = (describe) =>
  Array.from({ length: size.height }, (_, y) =>
    Array.from({ length: size.width }, (_, x) => describe(x, y)).join('|'),
  );

function shownCells(terminal) {
  const colorOf = (isRgb, isPalette, value) =>
    isRgb ? rgbColor(value >> 16, value >> 8, value) : isPalette ? paletteColor(value) : 0;
  return eachCell((x, y) => {
    const cell = terminal.buffer.active.getLine(y).getCell(x);
    if (cell.getWidth() === 0) return '';
    const flags = [
      cell.isBold(),
      cell.isDim(),
      cell.isItalic(),
      cell.isUnderline(),
      cell.isInverse(),
      cell.isStrikethrough(),
    ];
    return look(
      cell.getChars() || ' ',
      colorOf(cell.isFgRGB(), cell.isFgPalette(), cell.getFgColor()),
      colorOf(cell.isBgRGB(), cell.isBgPalette(), cell.getBgColor()),
      flags.reduce((bits, flag, index) => (flag ? bits | (1 << index) : bits), 0),
    );
  });
}

function wantedCells(grid, { depth, ascii }) {
  return eachCell((x, y) => {
    const half = grid.glyphAt(x, y) === continuation;
    if (half && !ascii) return '';
    const [glyph, foreground, background, bits] = grid.words.subarray(
      grid.offset(half ? x - 1 : x, y),
    );
    const text = ascii ? asciiFor(textOf(glyph)) : textOf(glyph);
    return look(text, reduceColor(foreground, depth), reduceColor(background, depth), bits);
  });
}

const color = fc.constantFrom(
  undefined,
  0,
  0,
  paletteColor(1),
  paletteColor(12),
  paletteColor(214),
  rgbColor(0, 85, 170),
);
const style = fc.record({
  foreground: color,
  background: color,
  attributes: fc.oneof(fc.constant(0), fc.nat(63)),
});
const text = fc.string({
  unit: fc.constantFrom(...'ab 日本─😀⌚𝐀\x1b', 'e\u0301', 'ที่', 'か\u3099', 'word', ' '.repeat(9)),
  maxLength: 10,
});
const lines = fc.array(fc.tuple(fc.integer({ min: -3, max: 6 }), text, style), {
  minLength: 30,
  maxLength: 30,
});
const area = fc.record({ x: fc.nat(23), y: fc.nat(11), width: fc.nat(20), height: fc.nat(8) });
const frame = fc.record({
  step: fc.constantFrom(0, 1, -1, 1, -1, 2, 3, -3, 5),
  popups: fc.array(
    fc.record({ area, style, top: fc.nat(20), shadow: fc.option(style, { nil: undefined }) }),
    { maxLength: 2 },
  ),
  caret: fc.option(fc.record({ x: fc.nat(23), y: fc.nat(11) }), { nil: undefined }),
});

function sheet(place, background, content, top, shadow) {
  const grid = new Canvas(place, background);
  for (const [y, [x, words, own]] of content.slice(top).entries()) grid.text(x, y, words, own);
  return { area: place, grid, canvases: [], shadow };
}

test.each([
  ['24-bit', false, 80],
  ['256', false, 30],
  ['16', false, 30],
  ['none', false, 30],
  ['256', true, 30],
])(
  'a terminal shows exactly the last frame (colours %s, ASCII %s)',
  async (depth, ascii, numRuns) => {
    const list = fc.constantFrom(
      whole,
      { x: 0, y: 1, width: 24, height: 10 },
      { x: 3, y: 2, width: 19, height: 10 },
    );
    let scrolls = 0;
    await fc.assert(
      fc.asyncProperty(
        lines,
        list,
        style,
        fc.array(frame, { minLength: 1, maxLength: 8 }),
        async (content, scrolling, desktop, frames) => {
          const compositor = new Compositor(size);
          const encoder = new FrameEncoder({ depth, ascii });
          let [output, top] = ['', 10];
          for (const { step, popups, caret } of frames) {
            top = Math.max(0, top + step);
            compositor.compose(desktop, [
              sheet(scrolling, {}, content, top),
              ...popups.map((popup) =>
                sheet(popup.area, popup.style, content, popup.top, popup.shadow),
              ),
            ]);
            output += encoder.encode({ grid: compositor.grid, caret, scrolling });
          }
          if (output.includes('\x1b[r')) scrolls++;
          if (ascii) expect(output).toMatch(/^[\0-~]*$/);
          const terminal = await terminalAfter(output);
          expect(shownCells(terminal)).toEqual(wantedCells(compositor.grid, { depth, ascii }));
          const { cursorX: x, cursorY: y } = terminal.buffer.active;
          const { caret } = frames.at(-1);
          if (caret) expect({ x, y }).toEqual({ ...caret });
          expect(output.lastIndexOf('\x1b[?25h') > output.lastIndexOf('\x1b[?25l')).toBe(
            Boolean(caret),
          );
          terminal.dispose();
        },
      ),
      { numRuns },
    );
    expect(scrolls).toBeGreaterThan(0);
  },
);

function canvasOf(...rows) {
  const grid = new Canvas(size, {});
  for (const [y, row] of rows.entries()) grid.text(0, y, row);
  return grid;
}

test.each(['👩\u200d🔬', '👍🏽', '❤\ufe0f', '🇳🇴', '🫠', 'น้ำ', '👨\u200d👩\u200d👧\u200d👦'])(
  'a terminal that measures %s differently keeps the rest of the row in place',
  async (cluster) => {
    const encoder = new FrameEncoder(fullColor);
    const grids = [canvasOf('|xy|0123456789日本|'), canvasOf(`|${cluster}|0123456789日本|`)];
    const terminal = await terminalAfter(grids.map((grid) => encoder.encode({ grid })).join(''));
    expect(shownCells(terminal)[0]).not.toMatch(/[xy]/);
    expect(terminal.buffer.active.getLine(0).translateToString(true, 3).trimEnd()).toBe(
      '|0123456789日本|',
    );
  },
);

test('only what changed is written', () => {
  const encoder = new FrameEncoder(fullColor);
  encoder.encode({ grid: canvasOf('first', 'second') });
  expect(encoder.encode({ grid: canvasOf('first', 'second') }).toString()).toBe('');
  expect(encoder.encode({ grid: canvasOf('first', 'seconD') }).toString()).toBe('\bD');
});

test('a list that moved by a row is scrolled, not drawn again', () => {
  const rows = [...'abcdefghijklm'].map((letter) => letter.repeat(20));
  const encoder = new FrameEncoder(fullColor);
  encoder.encode({ grid: canvasOf(...rows) });
  const output = encoder.encode({ grid: canvasOf(...rows.slice(1)), scrolling: whole }).toString();
  expect(output.match(/([a-m])\1+/g)).toEqual([rows[12]]);
});
