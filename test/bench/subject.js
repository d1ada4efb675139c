import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';

const size = { cols: 160, rows: 48 };
const timeLimit = 300_000;

/** A program under measurement. Output is stamped as it arrives and interpreted afterwards. */
export class Subject {
  bytes = 0;
  #chunks = [];
  #wake = () => {};

  constructor([program, ...words], folder, scratch, variables = {}) {
    // Each run has a new home, so that none resumes where the last one was; only caches are kept.
    const home = mkdtempSync(join(scratch, 'home-'));
    this.home = home;
    // Nothing is inherited: variables such as NODE_EXTRA_CA_CERTS would flatter every ratio to Node.
    const env = {
      PATH: process.env.PATH,
      HOME: home,
      XDG_CACHE_HOME: join(scratch, 'cache'),
      XDG_RUNTIME_DIR: home,
      LANG: 'C.UTF-8',
      TERM: 'xterm-256color',
      SHELL: '/bin/sh',
      ...variables,
    };
    this.screen = new xterm.Terminal({ ...size, allowProposedApi: true, scrollback: 0 });
    this.started = performance.now();
    this.child = pty.spawn(program, words, { ...size, cwd: folder, env });
    this.exited = new Promise((resolve) => this.child.onExit(resolve));
    this.child.onData((data) => {
      this.#chunks.push({ data, time: performance.now() });
      this.bytes += Buffer.byteLength(data);
      this.#wake();
    });
    this.screen.onData((reply) => this.child.write(reply));
    this.screen.parser.registerOscHandler(11, () => {
      this.child.write('\x1b]11;rgb:0000/0000/0000\x1b\\');
      return true;
    });
  }

  /** When the output arrived that first made `condition` true. */
  async until(condition) {
    const deadline = performance.now() + timeLimit;
    while (performance.now() < deadline) {
      const chunk = this.#chunks.shift();
      if (!chunk) {
        await this.#output(1000);
        continue;
      }
      await new Promise((resolve) => this.screen.write(chunk.data, resolve));
      if (condition()) return chunk.time;
    }
    throw new Error(`Gave up waiting. The screen:\n${this.lines().join('\n')}`);
  }

  /** Takes in output until there has been none for a while. */
  async quiet(milliseconds) {
    while (this.#chunks.length > 0 || (await this.#output(milliseconds))) {
      const data = this.#chunks.splice(0).map((chunk) => chunk.data);
      await new Promise((resolve) => this.screen.write(data.join(''), resolve));
    }
  }

  #output(milliseconds) {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds, false);
      this.#wake = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  /** Sends a key, and returns the milliseconds until `condition` holds. */
  async press(key, condition) {
    const start = performance.now();
    this.child.write(key);
    // Interpreting output takes a core, so the program first gets time to finish undisturbed.
    await sleep(6);
    return (await this.until(condition)) - start;
  }

  /** The same, until a large frame has arrived whole. Nothing is interpreted before that. */
  async frame(key) {
    const start = performance.now();
    this.child.write(key);
    const tail = () =>
      this.#chunks
        .slice(-2)
        .map(({ data }) => data)
        .join('');
    while (!tail().endsWith('\x1b[?2026l'))
      if (!(await this.#output(5000))) throw new Error(`No frame after ${key}`);
    const { time } = this.#chunks.at(-1);
    await this.quiet(15);
    return time - start;
  }

  /** Milliseconds until the output holds `sign`. None of it is interpreted, as in a terminal of endless speed. */
  async drain(keys, sign) {
    const start = performance.now();
    this.child.write(keys);
    for (let tail = ''; await this.#output(timeLimit); ) {
      for (const { data, time } of this.#chunks.splice(0)) {
        tail = tail.slice(-sign.length) + data;
        if (tail.includes(sign)) return time - start;
      }
    }
    throw new Error(`Gave up waiting for ${sign}`);
  }

  lines() {
    const buffer = this.screen.buffer.active;
    return Array.from({ length: size.rows }, (_, y) => buffer.getLine(y).translateToString());
  }

  shows(text) {
    return this.lines().some((line) => line.includes(text));
  }

  /** The background of each place where the text stands. */
  backgroundsOf(text) {
    return this.lines().flatMap((line, y) => {
      const cell =
        line.includes(text) && this.screen.buffer.active.getLine(y).getCell(line.indexOf(text));
      if (!cell) return [];
      return cell.isInverse() ? 'inverse' : cell.getBgColor();
    });
  }

  #processes(id = this.child.pid) {
    const children = readdirSync(`/proc/${id}/task`).flatMap((task) =>
      readFileSync(`/proc/${id}/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
    );
    return [id, ...children.flatMap((child) => this.#processes(child))];
  }

  /** Resident megabytes (of 10^6 bytes) of the program with all its threads and children. */
  memory() {
    const resident = (id) =>
      Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1] ?? 0);
    return (this.#processes().reduce((sum, id) => sum + resident(id), 0) * 1024) / 1e6;
  }

  /** Milliseconds that its threads have spent on a processor. */
  processorTime() {
    const folder = `/proc/${this.child.pid}/task`;
    const spent = (task) =>
      Number(readFileSync(`${folder}/${task}/schedstat`, 'utf8').split(' ')[0]);
    return readdirSync(folder).reduce((sum, task) => sum + spent(task), 0) / 1e6;
  }

  async stop() {
    this.child.kill('SIGTERM');
    const timer = setTimeout(() => this.child.kill('SIGKILL'), 2000);
    await this.exited;
    clearTimeout(timer);
    this.screen.dispose();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 3 });
  }
}
