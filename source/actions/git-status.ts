import { decodeBytes } from '../base/bytes.ts';
import { attempt } from '../base/errors.ts';
import { type Path, rootPath } from '../base/path.ts';
import { findProgram, safeSearchPath } from './programs.ts';
import { ending, spawnScript } from './spawn.ts';

/** From the least to the most pressing; a folder shows the most pressing one inside it. */
const marksByRank = ['ignored', 'untracked', 'staged', 'changed', 'conflict'] as const;
export type GitMark = (typeof marksByRank)[number];

/** Marks by path within the repository. A key that ends in `/` holds for all below it. */
export type GitStatus = ReadonlyMap<string, GitMark>;

const mostOutput = 4 << 20;
const timeLimit = 30_000;

function markOf(code: string): GitMark {
  if (code === '!!') return 'ignored';
  if (code === '??') return 'untracked';
  if (/U|AA|DD/.test(code)) return 'conflict';
  return code[1] === ' ' ? 'staged' : 'changed';
}

function parseStatus(output: string): GitStatus {
  const marks = new Map<string, GitMark>();
  for (const record of output.split('\0').slice(0, -1)) {
    const mark = markOf(record.slice(0, 2));
    let path = record.slice(3);
    marks.set(path, mark);
    while (mark !== 'ignored' && path.includes('/')) {
      path = path.slice(0, path.lastIndexOf('/'));
      const known = marks.get(path);
      if (known && marksByRank.indexOf(known) >= marksByRank.indexOf(mark)) break;
      marks.set(path, mark);
    }
  }
  return marks;
}

export function gitMarkOf(status: GitStatus, path: string): GitMark | undefined {
  let mark = status.get(path);
  for (let end = path.length; !mark && end > 0; end = path.lastIndexOf('/', end - 1)) {
    mark = status.get(`${path.slice(0, end)}/`);
  }
  return mark;
}

async function git(
  values: readonly string[],
  signal: AbortSignal,
): Promise<{ status: number | null; output: string }> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^GIT_(?!CONFIG_(GLOBAL|SYSTEM|NOSYSTEM)$)/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    PATH: safeSearchPath(),
    GIT_OPTIONAL_LOCKS: '0',
    // A partial clone fetches missing objects, through any program that its remote names.
    GIT_NO_LAZY_FETCH: '1',
    GIT_ALLOW_PROTOCOL: 'none',
  };
  const child = spawnScript(
    { code: 'exec git "$@"', values, folder: rootPath },
    {
      env,
      signal,
      detached: true,
      timeout: timeLimit,
      killSignal: 'SIGKILL',
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  const chunks: Buffer[] = [];
  let length = 0;
  child.stdout?.on('data', (chunk: Buffer) => {
    length += chunk.length;
    if (length > mostOutput) attempt(() => child.kill('SIGKILL'));
    else chunks.push(chunk);
  });
  const { status } = await ending(child);
  return { status, output: decodeBytes(Buffer.concat(chunks)) };
}

/**
 * The state of a work tree, or nothing if it cannot be had safely. A repository's configuration
 * can name programs that `git status` would run (a monitor, hooks, content filters, and all of
 * these again in submodules), so each is switched off.
 */
export async function readGitStatus(
  repository: Path,
  signal: AbortSignal,
): Promise<GitStatus | undefined> {
  if (!findProgram('git')) return undefined;
  const base = ['-C', repository, '-c', 'core.fsmonitor=', '-c', 'core.hooksPath=/dev/null'];
  const filters = await git(
    [...base, 'config', '-z', '--name-only', '--get-regexp', '^filter\\.'],
    signal,
  );
  const drivers = new Set(
    filters.output
      .split('\0')
      .slice(0, -1)
      .map((key) => key.slice(0, key.lastIndexOf('.'))),
  );
  // `-c` cannot override a filter whose name has an equals sign.
  const listed = filters.status === 0 || filters.status === 1;
  if (!listed || filters.output.includes('=') || drivers.size > 100) return undefined;
  const disabled = [...drivers].flatMap((driver) =>
    ['clean=', 'smudge=', 'process=', 'required=false'].flatMap((rule) => [
      '-c',
      `${driver}.${rule}`,
    ]),
  );
  const options =
    '--porcelain -z --no-renames --untracked-files=normal --ignored=matching --ignore-submodules=all';
  const { output } = await git([...base, ...disabled, 'status', ...options.split(' ')], signal);
  return parseStatus(output);
}
