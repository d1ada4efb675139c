import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { decodeBytes, encodeBytes } from '../../source/base/bytes.ts';
import { selectionOf } from '../../source/jobs/selection.ts';
import { describeTask } from '../../source/jobs/words.ts';
import { canMount, fakeDiskEnvironment, mountMemoryDisk } from './mounts.ts';
import { makeFiles, needPrograms, scratchFolder } from './scratch.ts';

const script = fileURLToPath(new URL('../../dist/job-runner.cjs', import.meta.url));
const faults = fileURLToPath(new URL('faults.cjs', import.meta.url));

const nobody = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};

/** Gives a folder to a user whom permissions bind, and returns the options that run as that user. */
export function asOrdinaryUser(context, folder) {
  if (!nobody.uid) return {};
  if (spawnSync(process.execPath, ['--check', script], nobody).status !== 0) {
    context.skip('Another user cannot read Node or this checkout');
  }
  spawnSync('chown', ['-R', '-h', '65534:65534', folder]);
  return nobody;
}

/** A tree in the form that `makeFiles` takes. Trash folders are left out. */
export function treeOf(folder, describe = (_, content) => content, prefix = '') {
  const tree = {};
  const names = readdirSync(encodeBytes(folder), 'buffer').map(decodeBytes);
  for (const name of names.filter((own) => !own.startsWith('.Trash')).sort()) {
    const path = encodeBytes(`${folder}/${name}`);
    const status = lstatSync(path, { bigint: true });
    if (status.isDirectory()) {
      const inside = treeOf(`${folder}/${name}`, describe, `${prefix}${name}/`);
      const shown = describe(status, '');
      if (shown || Object.keys(inside).length === 0) tree[`${prefix}${name}/`] = shown;
      Object.assign(tree, inside);
    } else if (status.isSymbolicLink()) {
      tree[prefix + name] = describe(status, { link: decodeBytes(readlinkSync(path, 'buffer')) });
    } else {
      tree[prefix + name] = describe(
        status,
        status.isFile() ? readFileSync(path, 'latin1') : 'special',
      );
    }
  }
  return tree;
}

/** With modes and owners, and the times of all but folders. */
export function exactTreeOf(folder) {
  return treeOf(folder, (status, content) => {
    const time = status.isDirectory() ? '' : status.mtimeNs;
    return `${status.mode.toString(8)} ${status.uid}:${status.gid} ${time} ${JSON.stringify(content)}`;
  });
}

/** Does jobs in the built program's own process for them. Paths are relative to `top`. */
export class JobBench {
  /** The questions of the latest job. */
  asked = [];
  options = {};
  env = {};
  /** A program and its options, through which the process is started. */
  wrapper = [];
  #child;

  constructor(files = {}) {
    this.scratch = scratchFolder({ 'home/': '', 'top/': '' });
    chmodSync(this.scratch, 0o755);
    this.home = `${this.scratch}/home`;
    this.top = `${this.scratch}/top`;
    makeFiles(this.top, files);
    onTestFinished(() => this.stop());
  }

  /** With `B/` on another file system: a real one where tests can mount, and a faked one elsewhere. */
  static withSecondDisk(context, files, size) {
    const bench = canMount() ? new JobBench() : new FakeDiskBench(size);
    if (canMount()) mountMemoryDisk(context, bench.at('B'), size);
    makeFiles(bench.top, files);
    return bench;
  }

  at = (name) => `${this.top}/${name}`.replace(/\/\.?$/, '');

  /** The path by which jobs reach a name. */
  address = this.at;

  get tree() {
    return treeOf(this.top);
  }

  get homeTrash() {
    return treeOf(`${this.home}/.local/share/Trash/files`);
  }

  get child() {
    const [execPath, ...execArgv] = [...this.wrapper, process.execPath, '--require', faults];
    this.#child ??= fork(script, {
      env: { HOME: this.home, ...this.env },
      execPath,
      execArgv,
      ...this.options,
    });
    return this.#child;
  }

  /** Root reads and writes everything, unless it gives up the right to. */
  bindByPermissions(context) {
    if (process.getuid() !== 0) return;
    needPrograms(context, 'setpriv');
    this.wrapper = ['setpriv', '--bounding-set=-dac_override,-dac_read_search'];
  }

  async stop() {
    const child = this.#child;
    this.#child = undefined;
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }

  /** For the next job: `{ at: 3 }` or `{ matching: 'fsync' }`, with an error's `code` or KILL. */
  plan(fault = {}) {
    this.child.send({ order: 'fault', ...fault });
  }

  async calls() {
    this.child.send({ order: 'calls' });
    return (await once(this.child, 'message'))[0].calls;
  }

  /**
   * Answers come from a function or, in turn, from words such as "skip" and "overwrite all".
   * Gives the outcome, or nothing if the process has died.
   */
  run(task, answers = [], extra = {}) {
    const { child } = this;
    this.asked = [];
    return new Promise((resolve, reject) => {
      const finish = (outcome) => {
        child.off('message', receive).off('exit', died);
        resolve(outcome);
      };
      const died = () => {
        this.#child = undefined;
        finish(undefined);
      };
      const receive = ({ report, question, outcome }) => {
        if (report === 'outcome') finish(outcome);
        if (report !== 'question') return;
        const count = this.asked.push(question);
        const given = Array.isArray(answers) ? answers[count - 1] : answers(question);
        if (!given) return reject(new Error(`Unexpected question: ${JSON.stringify(question)}`));
        const [choice, all] = typeof given === 'string' ? given.split(' ') : [];
        child.send({ order: 'answer', ...(choice ? { choice, all: Boolean(all) } : given) });
      };
      child.on('message', receive).on('exit', died);
      child.send({ order: 'start', task, title: describeTask(task), alone: false, ...extra });
    });
  }

  select(names) {
    return selectionOf([names].flat().map(this.address));
  }

  transfer(kind, names, folder, ...rest) {
    const task = {
      kind,
      sources: this.select(names),
      destination: this.address(folder),
      isFolder: true,
    };
    return this.run(task, ...rest);
  }

  copy = (...values) => this.transfer('copy', ...values);
  move = (...values) => this.transfer('move', ...values);
  act = (kind, names, ...rest) => this.run({ kind, sources: this.select(names) }, ...rest);
  undo = (...rest) => this.run({ kind: 'undo' }, ...rest);
  redo = (...rest) => this.run({ kind: 'redo' }, ...rest);
  recover = () => this.run({ kind: 'recover' });

  rename(pairs, ...rest) {
    const renames = Object.entries(pairs).map((pair) => pair.map(this.address));
    return this.run({ kind: 'rename', renames }, ...rest);
  }

  create(name) {
    return this.run({ kind: 'create', path: this.at(name), isFolder: name.endsWith('/') });
  }
}

class FakeDiskBench extends JobBench {
  #disk;

  constructor(size) {
    super({ 'B/': '' });
    this.#disk = fakeDiskEnvironment(this.at('B'), size);
  }

  // The disk is added this late because a test may replace `env`.
  get child() {
    this.env = { ...this.env, ...this.#disk };
    return super.child;
  }
}

export const done = { status: 'done', failed: 0 };

export const causesOf = ({ problems }) => problems.map(({ cause }) => cause).join('\n');
