import { type ChildProcess, spawnSync } from 'node:child_process';
import { message } from '../base/messages.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { findProgram } from './programs.ts';
import { type ExitStatus, ending, nestedEnvironment, type Script, spawnScript } from './spawn.ts';

/** What went wrong, or nothing if the program succeeded. */
export function describeFailure({ status, signal }: ExitStatus): string | undefined {
  if (signal) return message('Ended by {signal}', { signal });
  if (status === 127) return message('Program not found (status 127)');
  return status ? message('Failed with status {status}', { status }) : undefined;
}

const inForeground = new Set<ChildProcess>();

/** A program must not be left reading a terminal that has gone back to the shell. */
export function hangUpForegroundPrograms(): void {
  for (const child of inForeground) child.kill('SIGHUP');
}

/** Returns a function that brings the present line settings back, which Node itself cannot do. */
function saveLineSettings(descriptor: number): () => void {
  const program = findProgram('stty');
  const stty = (word: string): string | undefined =>
    program &&
    spawnSync(program, [word], { stdio: [descriptor, 'pipe', 'ignore'], encoding: 'utf8' }).stdout;
  const saved = stty('-g')?.trim();
  return () => void (saved && stty(saved));
}

/** Gives the terminal to a script. With `pause`, its output stays until a key is pressed. */
export function runInTerminal(
  terminal: Terminal,
  script: Script,
  pause: boolean | 'on-failure' = false,
): Promise<ExitStatus> {
  return terminal.lend(async (stdio) => {
    const restoreLineSettings = saveLineSettings(stdio[0]);
    const child = spawnScript(script, { stdio, env: nestedEnvironment() });
    inForeground.add(child);
    const result = await ending(child).finally(() => inForeground.delete(child));
    const failure = describeFailure(result);
    // A program that failed may have had no chance to leave raw mode.
    if (failure) restoreLineSettings();
    const outcome = failure ?? message('Done');
    if (pause === 'on-failure' ? result.status : pause)
      await terminal.awaitKey(message('{outcome}. Press any key', { outcome }));
    return result;
  });
}
