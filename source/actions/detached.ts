import { closeSync, fstatSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { attempt } from '../base/errors.ts';
import { temporaryFolder } from '../base/folders.ts';
import { readAt } from '../base/fs.ts';
import { type ExitStatus, ending, type Script, spawnScript } from './spawn.ts';

const tailLength = 1000;

/** A file with no name, since a pipe would end the program when Topaz quits. */
function namelessFile(): number {
  const folder = mkdtempSync(`${temporaryFolder()}/topaz-`);
  const descriptor = openSync(`${folder}/output`, 'a+');
  rmSync(folder, { recursive: true });
  return descriptor;
}

function lastLines(descriptor: number): string {
  const start = Math.max(0, fstatSync(descriptor).size - tailLength);
  const tail = readAt(descriptor, start, Buffer.alloc(tailLength));
  return tail.toString().trim().split('\n').slice(-3).join(' ');
}

/** Starts a program that outlives Topaz. If it ends sooner, this gives its last complaints, or else output. */
export async function runDetached(
  script: Script,
): Promise<ExitStatus & { readonly output: string }> {
  const logs = [attempt(namelessFile), attempt(namelessFile)];
  const opened = logs.filter((log) => log !== undefined);
  try {
    const child = spawnScript(script, {
      stdio: ['ignore', ...logs.map((log) => log ?? 'ignore')],
      detached: true,
    });
    return { ...(await ending(child)), output: opened.map(lastLines).findLast(Boolean) ?? '' };
  } finally {
    for (const log of opened) closeSync(log);
  }
}
