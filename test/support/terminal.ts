import { chmodSync } from 'node:fs';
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
  insert: '\x1b[2~', shiftTab: '\x1b[Z', altUp: '\x1b[1;3A', altDown: '\x1b[1;3B',
  f5: '\x1b[15~', f6: '\x1b[17~', f7: '\x1b[18~',
  f1: '\x1bOP', f3: '\x1bOR', f4: '\x1bOS', f10: '\x1b[21~',
  // As the kitty protocol sends it, so that it cannot join the next key to make an Alt key.
  escape: '\x1b[27u',
  control: (letter) => String.fromCharCode(letter.charCodeAt(0) & 31),
  alt: (letter) => `\x1b${letter}`,
};

/** Button 0 is the left one, 1 the middle and 2 the right. */
export const wheel = { up: 64, down: 65 };

function mouseReport(button, { x, y }, ending = 'M') {
  return `\x1b[<${button};${x + 1};${y + 1}${ending}`;
}

/** Only a limit for a test that fails; PATIENCE shortens it while one is being written. */
const patience = Number(process.env.PATIENCE ?? 20_000);
/** The default theme's cursor colour. */
const cursorBackground = 214;

/** An environment whose home, and so every XDG folder, is a scratch folder. */
export function environment(home, extra = {}) {
  const { PATH } = process.env;
  return {
    PATH,
    HOME: home,
    XDG_RUNTIME_DIR: `${home}/.cache/run`,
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
  #withinFrame = false;

  constructor(program, words, { columns = 100, rows = 30, answers = true, ...options }) {
    this.screen = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    this.screen.loadAddon(new unicode11.Unicode11Addon());
    this.screen.unicode.activeVersion = '11';
    // Like a real terminal, this one shows nothing of a synchronized frame until it is whole.
    for (const final of ['h', 'l']) {
      this.screen.parser.registerCsiHandler({ prefix: '?', final }, ([mode]) => {
        if (mode === 2026) this.#withinFrame = final === 'h';
        return false;
      });
    }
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

  paste(text) {
    this.press(`\x1b[200~${text}\x1b[201~`);
  }

  resize(columns, rows) {
    this.screen.resize(columns, rows);
    this.child.resize(columns, rows);
  }

  /** Types a command line into the palette. */
  run(line) {
    this.press(':', line, key.enter);
  }

  /** Clicks on a cell, or where a text first stands. */
  click(target, { button = 0, times = 1 } = {}) {
    const cell = typeof target === 'string' ? this.find(target) : target;
    const release = button < wheel.up ? mouseReport(button, cell, 'm') : '';
    this.press(`${mouseReport(button, cell)}${release}`.repeat(times));
  }

  drag(from, to) {
    this.grab(from, to);
    this.letGo(to);
  }

  /** Begins a drag, and keeps the button down. */
  grab(from, to) {
    this.press(mouseReport(0, from), mouseReport(32, to));
  }

  letGo(at) {
    this.press(mouseReport(32, at), mouseReport(0, at, 'm'));
  }

  /** The first cell of a text, for its colours and attributes. */
  cellOf(text) {
    const { x, y } = this.find(text);
    return this.cells(y)[x];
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

  /** The inside of the pane or window that has the cursor, row by row. */
  get rows() {
    const grid = this.lines.map((_, y) => this.cells(y));
    const isCursor = (cell) => cell.getBgColor() === cursorBackground;
    const cursor = grid.findIndex((cells, y) => y > 0 && cells.some(isCursor));
    // The label of a prompt has the cursor's colour too.
    if (cursor < 0 || isCursor(grid[cursor][0])) return [];
    const [left, right] = [grid[cursor].findIndex(isCursor), grid[cursor].findLastIndex(isCursor)];
    const top = grid.findLastIndex((cells, y) => y < cursor && cells[left - 1].getChars() === '╭');
    const bottom = grid.findIndex((cells, y) => y > cursor && cells[left - 1].getChars() === '╰');
    return grid.slice(top + 1, bottom).map((cells) =>
      cells
        .slice(left, right + 1)
        .map((cell) => cell.getChars() || (cell.getWidth() ? ' ' : ''))
        .join('')
        .trim(),
    );
  }

  /** Waits until the pane with the cursor lists just these names, each marked one after a "✓ ". */
  lists(...names) {
    const nameIn = (row) => row.replace(/^[▸×] /, '').split(/ {2}| → /)[0];
    return this.until(
      `the list ${names.join(', ')}`,
      () => this.rows.map(nameIn).join('\n') === names.join('\n'),
    );
  }

  /** A question that comes by itself takes no risky answer at first, so the key is pressed until it does. */
  async answer(question, letter) {
    await this.shows(question);
    const isGone = () => !this.text.includes(question);
    for (let tries = 0; tries < 20 && !isGone(); tries++) {
      this.press(letter);
      await this.until('an answer', isGone, 1000).catch(() => {});
    }
    await this.hides(question);
  }

  until(description, condition, limit = patience) {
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
      const check = () => {
        if (this.#withinFrame && !this.ending) return;
        if (condition()) finish(resolve);
        else if (this.ending) fail();
      };
      const timer = setTimeout(fail, limit);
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

/** A home two levels into a scratch folder, so that its parent panes show nothing of the machine. */
export function scratchHome(files = {}) {
  const folder = scratchFolder({ 'users/ana/': '' });
  chmodSync(folder, 0o755);
  makeFiles(`${folder}/users/ana`, files);
  return `${folder}/users/ana`;
}

/** Starts the built Topaz in a new home that holds `files`, with `config` in its config folder. */
export function startTopaz({
  files = {},
  config = {},
  words = [],
  env = {},
  home = scratchHome(),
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
