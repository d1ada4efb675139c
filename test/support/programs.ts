import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { decodeBytes } from '../../source/base/bytes.ts';
import { makeFiles, scratchFolder } from './scratch.ts';
import { environment, key, TestTerminal, topazPath } from './terminal.ts';

/** Every kind of character that a shell, an option parser or a decoder could trip over. */
export const awkwardName = `-n it's "$(x)" \`y\` %s\\ \udcff\n`;

/** A folder of shell scripts, by name, and a PATH that finds them first. */
export function standIns(scripts) {
  const folder = scratchFolder();
  for (const [name, code] of Object.entries(scripts)) {
    makeFiles(folder, { [name]: `#!/bin/sh\n${code}\n` });
    chmodSync(`${folder}/${name}`, 0o755);
  }
  return { folder, PATH: `${folder}:${process.env.PATH}` };
}

/** Shell code that leaves its folder and arguments in the home folder, for `recorded` to read. */
export const recording = (name) =>
  `printf '%s\\0' "$PWD" "$@" >"$HOME/.part" && mv "$HOME/.part" "$HOME/.${name}"`;

export const readBytes = (path) => decodeBytes(readFileSync(path));

export async function recorded(home, name) {
  await expect.poll(() => existsSync(`${home}/.${name}`), { message: `${name} runs` }).toBe(true);
  const [folder, ...words] = readBytes(`${home}/.${name}`).split('\0').slice(0, -1);
  return { folder, words };
}

/** Waits for a script to write its process id, and returns it. */
export async function processIdIn(path) {
  await expect.poll(() => existsSync(path) && readBytes(path)).toMatch(/^\d+\n$/);
  return Number(readBytes(path));
}

/** The kernel's letter for a process: T when stopped, and nothing when it has ended. */
export function processState(id) {
  try {
    return /.*\) ([^ZX])/s.exec(readBytes(`/proc/${id}/stat`))?.[1];
  } catch {
    return undefined;
  }
}

/** The `topaz` command for shells. It leaves its process id in `~/.pid`. */
export const topazScript = `echo $$ >"$HOME/.pid"; exec '${process.execPath}' '${topazPath}' "$@"`;

/** A program in a terminal and a new home, with `topaz` and other `scripts` on its PATH. */
export function startProgram(
  [program, ...words],
  { files = {}, scripts = {}, env = {}, home = scratchFolder(), ...options } = {},
) {
  makeFiles(home, files);
  const { PATH } = standIns({ topaz: topazScript, ...scripts });
  const settings = { cwd: home, env: environment(home, { PATH, ...env }), ...options };
  return Object.assign(new TestTerminal(program, words, settings), { home });
}

/** Runs a shell line that may start `topaz`. */
export const startLine = (line, options) => startProgram(['/bin/sh', '-c', line], options);

/** An interactive bash, with job control, in which Topaz has been started. */
export async function startTopazInBash({ env, ...options }) {
  const bash = startProgram(['bash', '--norc', '--noprofile'], {
    env: { PS1: 'bash> ', HISTFILE: '', ...env },
    ...options,
  });
  await bash.shows('bash>');
  bash.press('topaz', key.enter);
  await bash.isIn('~');
  return bash;
}

/** What the program has asked of the terminal and not yet taken back. */
export function modesOf({ screen, output }) {
  const since = (on, off) => output.lastIndexOf(on) > output.lastIndexOf(off);
  const count = (pattern) => output.match(pattern)?.length ?? 0;
  return {
    alternateScreen: screen.buffer.active.type === 'alternate',
    mouse: screen.modes.mouseTrackingMode !== 'none',
    keypad: screen.modes.applicationKeypadMode,
    noWrapping: !screen.modes.wraparoundMode,
    noCursor: since('\x1b[?25l', '\x1b[?25h'),
    modifyOtherKeys: since('\x1b[>4;2m', '\x1b[>4m'),
    kittyLevels: count(/\x1b\[>\d+u/g) - count(/\x1b\[<u/g),
  };
}

const modes = (on) => ({
  alternateScreen: on,
  mouse: on,
  keypad: on,
  noWrapping: on,
  noCursor: on,
  modifyOtherKeys: on,
  kittyLevels: Number(on),
});

export const shellModes = modes(false);
export const topazModes = modes(true);

/** The last text sent to the clipboard by OSC 52. */
export function clipboardOf({ output }) {
  const sent = [...output.matchAll(/\x1b\]52;c?;([\w+/=]*)(?:\x07|\x1b\\)/g)].at(-1);
  return sent && decodeBytes(Buffer.from(sent[1], 'base64'));
}

export const jobProcesses = ({ child: { pid } }) =>
  readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')
    .split(' ')
    .filter((id) => id && readFileSync(`/proc/${id}/cmdline`, 'utf8').includes('job-runner'))
    .map(Number);

/** Stops the process that waits for the next job. Returns a function that lets it go on. */
export async function stopJobProcess(topaz) {
  await expect.poll(() => jobProcesses(topaz)).toHaveLength(1);
  const [id] = jobProcesses(topaz);
  const resume = () => void (processState(id) && process.kill(id, 'SIGCONT'));
  process.kill(id, 'SIGSTOP');
  onTestFinished(resume);
  return resume;
}
