import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { encodeBytes } from '../base/bytes.ts';
import { onlyHere, type Path } from '../base/path.ts';
import { plainPath } from '../base/virtual-path.ts';
import { isNative } from '../file-systems/registry.ts';

export interface Script {
  /** Shell code of Topaz's or the user's own. No name from the disk is ever part of it. */
  readonly code: string;
  /** Reach the code as `"$@"`, byte for byte. */
  readonly values: readonly string[];
  readonly folder: Path;
  /** Variables to set besides the inherited ones. */
  readonly variables?: Readonly<Record<string, string>>;
}

function octal(value: string): string {
  return [...encodeBytes(value)].map((byte) => `\\0${byte.toString(8).padStart(3, '0')}`).join('');
}

/**
 * Node passes only UTF-8 to a child, so other values travel as octal escapes and the shell turns
 * them back. The dot keeps the shell from stripping line ends off a value.
 */
function restoringCode(values: readonly string[]): string {
  if (values.every((value) => value.isWellFormed())) return '';
  const lines: string[] = [];
  const words = values.map((value, index) => {
    const parameter = `"\${${index + 1}}"`;
    if (value.isWellFormed()) return parameter;
    lines.push(`topaz_${index}=$(printf '%b.' ${parameter})`);
    return `"\${topaz_${index}%.}"`;
  });
  return `${lines.join('\n')}\nset -- ${words.join(' ')}\n`;
}

/** A script as the system starts it. */
export interface Launch {
  readonly program: string;
  readonly words: string[];
  readonly env: NodeJS.ProcessEnv;
  readonly cwd: string;
}

/** The shell changes folder, since Node would wait for that, and a dead mount never answers. */
export function launchOf(
  { code, values, folder, variables }: Script,
  inherited: NodeJS.ProcessEnv,
): Launch {
  if (!isNative(folder)) throw onlyHere();
  const all = [folder, ...values.map(plainPath)];
  const script = `${restoringCode(all)}cd -- "$1" || exit\nshift\n${code}`;
  const passed = all.map((value) => (value.isWellFormed() ? value : octal(value)));
  // A shell looks at both of these folders as it starts, and the inherited ones may have died.
  const env = { ...inherited, ...variables, PWD: '/', OLDPWD: '/' };
  return { program: '/bin/sh', words: ['-c', script, 'topaz', ...passed], env, cwd: '/' };
}

export function spawnScript(script: Script, options: SpawnOptions): ChildProcess {
  const { program, words, env, cwd } = launchOf(script, options.env ?? process.env);
  return spawn(program, words, { ...options, env, cwd });
}

export interface ExitStatus {
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
}

export function ending(child: ChildProcess): Promise<ExitStatus> {
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal }));
  });
}

/** As with ranger and lf, a prompt can show that its shell was started from here. */
export function nestedEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, TOPAZ_LEVEL: String((Number(process.env.TOPAZ_LEVEL) || 0) + 1) };
}
