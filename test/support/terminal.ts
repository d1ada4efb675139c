import { fileURLToPath } from 'node:url';
import pty from '@lydell/node-pty';
import unicode11 from '@xterm/addon-unicode11';
import xterm from '@xterm/headless';
import { onTestFinished } from 'vitest';
import { makeFiles, scratchFolder } from './scratch.ts';

export const topazPath = fileURLToPath(new URL('../../dist/topaz.cjs', import.meta.url));

// biome-ignore format: a table reads better in rows
export const key = {
  up: '\x1b[A', down: '\x1b[B', right: '\x1b[C', left: '\x1b[D', home: '\x1b[H', end: '\x1b[F',
  pageUp: '\x1b[5~', pageDown: '\x1b[6~', delete: '\x1b[3~', backspace: '\x7f', enter: '\r', tab: '\t',
  f1: '\x1bOP', f3: '\x1bOR', f4: '\x1bOS', f10: '\x1b[21~',
  // As the kitty protocol sends it, so that it cannot join the next key to make an Alt key.
  escape: '\x1b[27u',
  control: (letter) => String.fromCharCode(letter.charCodeAt(0) & 31),
};

const patience = 20_000;
/** The default theme's cursor colour. */
const cursorBackground = 214;

/** An environment whose home, and so every XDG folder, is a scratch folder. */
export function environment(home, extra = {}) {
  const { PATH } = process.env;
  return {
    PATH,
    HOME: home,
    LANG: 'C.UTF-8',
    TERM: 'xterm-256color',
    SHELL: '/bin/sh',
    TOPAZ_DEBUG: '1',
    ...extra,
  };
}

/** A program in a real pseudo-terminal, with a headless terminal reading its output. */
export class TestTerminal {
  /** Everything that the program has written. */
  output = '';
  /** Set when it has ended. */
  ending = undefined;
  #waiters = new Set();

  constructor(program, words, { columns = 100, rows = 30, answers = true, ...options }) {
    this.screen = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    this.screen.loadAddon(new unicode11.Unicode11Addon());
    this.screen.unicode.activeVersion = '11';
    this.child = pty.spawn(program, words, { cols: columns, rows, ...options });
    const wake = () => {
      for (const waiter of this.#waiters) waiter();
    };
    this.child.onData((data) => {
      this.output += data;
      this.screen.write(data, wake);
    });
    if (answers) this.screen.onData((reply) => this.ending || this.child.write(reply));
    this.exited = new Promise((resolve) =>
      this.child.onExit((ending) =>
        this.screen.write('', () => {
          this.ending = ending;
          resolve(ending);
          wake();
        }),
      ),
    );
    onTestFinished(async () => {
      if (!this.ending) this.child.kill('SIGKILL');
      await this.exited;
    });
  }

  press(...keys) {
    this.child.write(keys.join(''));
  }

  resize(columns, rows) {
    this.screen.resize(columns, rows);
    this.child.resize(columns, rows);
  }

  /** Clicks where the text first stands. Button 0 is the left one, 2 the right; 64 and 65 the wheel. */
  click(text, { button = 0, times = 1 } = {}) {
    const { x, y } = this.find(text);
    const release = button < 64 ? `\x1b[<${button};${x + 1};${y + 1}m` : '';
    this.press(`\x1b[<${button};${x + 1};${y + 1}M${release}`.repeat(times));
  }

  cells(y) {
    const buffer = this.screen.buffer.active;
    const line = buffer.getLine(buffer.baseY + y);
    return Array.from({ length: this.screen.cols }, (_, x) => line.getCell(x));
  }

  get lines() {
    const buffer = this.screen.buffer.active;
    return Array.from({ length: this.screen.rows }, (_, y) =>
      buffer.getLine(buffer.baseY + y).translateToString(true),
    );
  }

  get text() {
    return this.lines.join('\n');
  }

  /** The cell at which the text first stands below the top bar, or else in it. */
  find(text) {
    const { lines } = this;
    const below = lines.findIndex((line, y) => y > 0 && line.includes(text));
    const y = below < 0 && lines[0].includes(text) ? 0 : below;
    if (y < 0) throw new Error(`"${text}" is not on the screen:\n${this.text}`);
    const characters = this.cells(y).map((cell) => cell.getChars() || (cell.getWidth() ? ' ' : ''));
    return {
      x: characters.findIndex((own, x) => own && characters.slice(x).join('').startsWith(text)),
      y,
    };
  }

  /** The text of the row that the cursor is drawn on. */
  get cursorRow() {
    const rows = this.lines.map((_, y) =>
      this.cells(y)
        .filter((cell) => y > 0 && cell.getBgColor() === cursorBackground)
        .map((cell) => cell.getChars() || ' '),
    );
    return (
      rows
        .find((row) => row.length > 0)
        ?.join('')
        .trim() ?? ''
    );
  }

  until(description, condition) {
    return new Promise((resolve, reject) => {
      const finish = (settle) => {
        clearTimeout(timer);
        this.#waiters.delete(check);
        settle();
      };
      const fail = () =>
        finish(() =>
          reject(new Error(`Expected ${description}, but the screen is:\n${this.text}`)),
        );
      const check = () => (condition() ? finish(resolve) : this.ending && fail());
      const timer = setTimeout(fail, patience);
      this.#waiters.add(check);
      check();
    });
  }

  /** Waits until all of these texts or patterns are on the screen. */
  shows(...wanted) {
    const has = (one) => (one instanceof RegExp ? one.test(this.text) : this.text.includes(one));
    return this.until(`to see ${wanted.join(' and ')}`, () => wanted.every(has));
  }

  hides(text) {
    return this.until(`"${text}" to go`, () => !this.text.includes(text));
  }

  hasCursorOn(name) {
    return this.until(`the cursor on ${name}`, () => ` ${this.cursorRow} `.includes(` ${name} `));
  }

  /** Waits until the top bar names this folder. */
  isIn(folder) {
    return this.until(`to be in ${folder}`, () =>
      `${this.lines[0]} `.includes(`Topaz  ${folder} `),
    );
  }
}

/** Starts the built Topaz in a new home that holds `files`, with `config` in its config folder. */
export function startTopaz({
  files = {},
  config = {},
  words = [],
  env = {},
  home = scratchFolder(),
  folder = '.',
  ...options
} = {}) {
  makeFiles(home, files);
  makeFiles(`${home}/.config/topaz`, config);
  const settings = { cwd: `${home}/${folder}`, env: environment(home, env), ...options };
  return Object.assign(new TestTerminal(process.execPath, [topazPath, ...words], settings), {
    home,
  });
}
