// Random keys, mouse events and resizes, for the short test and the long benchmark.
import { once } from 'node:events';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { connect } from 'node:net';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';

const checkout = fileURLToPath(new URL('../..', import.meta.url));
const batch = 25;
const patience = 30_000;

/** Without `>`, a shell line that is typed by chance can write to no file. */
const printable = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index)).filter(
  (own) => own !== '>',
);
/** Ctrl-Z would stop the program, with no shell there to bring it back. */
const controls = [...'abcdefhklnoptuwxy'].map((letter) =>
  String.fromCharCode(letter.charCodeAt(0) & 31),
);
const keyGroups = [
  [30, printable],
  [12, [...'jjjkllhy ']],
  [12, [...'ABCD'].map((letter) => `\x1b[${letter}`)],
  [10, ['\r']],
  [4, ['\t', '\x1b[Z', '\x7f']],
  [9, ['\x03', '\x1b[27u']],
  [4, controls],
  [4, [...'123456789abcdehijlnopqrstuxz'].map((letter) => `\x1b${letter}`)],
  [
    4,
    [1, 2, 3, 4, 5, 6, 11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24].map(
      (code) => `\x1b[${code}~`,
    ),
  ],
  [2, [2, 3, 5].flatMap((held) => [...'ABCD'].map((letter) => `\x1b[1;${held}${letter}`))],
  [1, ['é', '日', '\x1b[200~pasted\ntext\x1b[201~', '\x1b[99;99x']],
].flatMap(([weight, keys]) => Array.from({ length: weight }, () => keys));

function randomFrom(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

function mouseEvent(random, { cols, rows }) {
  const at = () => `${1 + random(cols)};${1 + random(rows)}`;
  const [from, to] = [at(), at()];
  const click = (button) => `\x1b[<${button};${from}M\x1b[<${button};${from}m`;
  const drag = `\x1b[<0;${from}M\x1b[<32;${to}M\x1b[<0;${to}m`;
  const kinds = [
    click(0),
    click(0),
    click(0) + click(0),
    click(1),
    click(2),
    drag,
    `\x1b[<64;${from}M`,
    `\x1b[<65;${from}M`,
  ];
  return kinds[random(kinds.length)];
}

function fill(top) {
  const files = {
    'notes.md': '# Notes\n\nsome *words*\n'.repeat(200),
    'deep/er/still/code.py': 'print("hello")\n',
    'log.gz': gzipSync('line\n'.repeat(5000)),
    'odd \n\x1b[31m 日本': Buffer.from([0, 1, 2, 255]),
    ...Object.fromEntries(
      Array.from({ length: 60 }, (_, index) => [`many/${index}.txt`, `${index}`]),
    ),
  };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(`${top}/${name}`), { recursive: true });
    writeFileSync(`${top}/${name}`, content, { flag: 'wx' });
  }
  cpSync(`${checkout}/docs/picture.png`, `${top}/picture.png`);
  symlinkSync('nowhere', `${top}/broken`);
}

/** Every program that Topaz could start by name is one that does nothing. */
function prepare(scratch) {
  mkdirSync(`${scratch}/bin`, { recursive: true });
  for (const name of ['harmless', 'less', 'xdg-open', 'python3']) {
    writeFileSync(`${scratch}/bin/${name}`, '#!/bin/sh\necho harmless\n');
    chmodSync(`${scratch}/bin/${name}`, 0o755);
  }
  mkdirSync(`${scratch}/run`, { recursive: true, mode: 0o700 });
  mkdirSync(`${scratch}/home/.config/topaz`, { recursive: true });
  // Quitting would make it many short runs.
  writeFileSync(`${scratch}/home/.config/topaz/keys.toml`, '[application]\nq = ""\nQ = ""\n');
  writeFileSync(`${scratch}/home/.config/topaz/buttons.toml`, '[f10]\nremove = true\n');
  const harmless = `${scratch}/bin/harmless`;
  return {
    PATH: `${scratch}/bin`,
    HOME: `${scratch}/home`,
    TMPDIR: `${scratch}/run`,
    XDG_RUNTIME_DIR: `${scratch}/run`,
    SHELL: harmless,
    EDITOR: harmless,
    LANG: 'C.UTF-8',
    TERM: 'xterm-256color',
    TOPAZ_DEBUG: '1',
  };
}

/** One Topaz, confined to a fresh folder by the `root` setting. */
class Run {
  tail = '';
  isClosed = false;
  ending;

  constructor(scratch, number, env) {
    this.top = `${scratch}/top-${number}`;
    this.socket = `${scratch}/run/topaz/ports/SOAK${number}`;
    fill(this.top);
    const words = [
      `${checkout}/dist/topaz.cjs`,
      '--set',
      `root=${this.top}`,
      '--port',
      `SOAK${number}`,
    ];
    this.screen = new xterm.Terminal({
      cols: 100,
      rows: 30,
      allowProposedApi: true,
      scrollback: 0,
    });
    this.child = pty.spawn(process.execPath, words, { cols: 100, rows: 30, cwd: this.top, env });
    this.child.onData((data) => {
      this.tail = (this.tail + data).slice(-3000);
      this.screen.write(data);
    });
    for (const event of ['end', 'error', 'close'])
      this.child.on(event, () => {
        this.isClosed = true;
      });
    this.screen.onData((reply) => this.type(reply));
    this.exited = new Promise((resolve) => this.child.onExit(resolve)).then(async (ending) => {
      this.ending = ending;
      await new Promise((resolve) => this.screen.write('', resolve));
    });
  }

  /** The package's own writing spins while the input is full, and reads no output meanwhile. */
  async type(text) {
    const since = Date.now();
    for (let unsent = Buffer.from(text); unsent.length > 0 && !this.isClosed; ) {
      try {
        unsent = unsent.subarray(writeSync(this.child.fd, unsent));
      } catch (error) {
        if (error.code !== 'EAGAIN') return;
        if (Date.now() - since > patience) throw new Error(`Topaz reads no keys:\n${this.tail}`);
        await sleep(5);
      }
    }
  }

  /** Nothing once it has ended. */
  async ask(command) {
    const socket = connect(this.socket).on('error', () => {});
    socket.end(`${JSON.stringify({ command })}\n`);
    const answer = once(socket, 'data').then(
      ([line]) => JSON.parse(line),
      () => undefined,
    );
    const stuck = sleep(patience, undefined, { ref: false }).then(() => ({ error: 'stuck' }));
    const reply = await Promise.race([answer, this.exited, stuck]);
    if (reply?.error === 'stuck') throw new Error(`Topaz does not answer:\n${this.tail}`);
    return reply;
  }

  async begin() {
    while (!this.ending && !(existsSync(this.socket) && this.tail.includes('notes.md')))
      await sleep(10);
    return this;
  }

  /** Fails unless it has ended of its own accord, and has given the terminal back. */
  checkEnding(statuses) {
    const { buffer, modes } = this.screen;
    const isRestored =
      buffer.active.type === 'normal' &&
      modes.mouseTrackingMode === 'none' &&
      !modes.bracketedPasteMode;
    if (!statuses.includes(this.ending.exitCode) || this.ending.signal || !isRestored)
      throw new Error(`Topaz ended with ${JSON.stringify(this.ending)}:\n${this.tail}`);
  }

  async end() {
    if (!this.ending) this.child.kill('SIGTERM');
    await this.exited;
    this.checkEnding([0, 143]);
  }
}

/** `onProgress` gets the number of events so far and the process id. Gives the number of starts. */
export async function soak({ scratch, seed, events, onProgress }) {
  const [random, env] = [randomFrom(seed), prepare(scratch)];
  let [run, starts] = [undefined, 0];
  try {
    for (let sent = 0; sent < events; sent += batch) {
      run ??= await new Run(scratch, ++starts, env).begin();
      for (let count = 0; count < batch && !run.ending; count++) {
        const [dice, keys] = [random(200), keyGroups[random(keyGroups.length)]];
        if (dice === 0) {
          const size =
            random(5) === 0
              ? [2 + random(30), 1 + random(10)]
              : [60 + random(160), 20 + random(40)];
          run.child.resize(...size);
          run.screen.resize(...size);
        } else
          await run.type(dice < 25 ? mouseEvent(random, run.screen) : keys[random(keys.length)]);
        // Without a pause most keys would only queue behind a command, and be dropped by an Esc.
        await sleep(random(6));
      }
      // Random edits of the preferences must not set it free.
      const { message = '' } = (await run.ask('set root')) ?? {};
      if (message.includes(run.top)) onProgress?.(sent + batch, run.child.pid);
      else {
        await run.end();
        run = undefined;
      }
    }
    await run?.end();
    return starts;
  } finally {
    if (run && !run.ending) run.child.kill('SIGKILL');
  }
}
