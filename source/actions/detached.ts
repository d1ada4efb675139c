import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { attempt } from '../base/errors.ts';
import { type Ending, ending, type Script, spawnScript } from './spawn.ts';

const tailLength = 1000;

/** A file with no name, since a pipe would end the program when Topaz quits. */
function namelessFile(): number {
  const folder = mkdtempSync(`${tmpdir()}/topaz-`);
  const descriptor = openSync(`${folder}/output`, 'a+');
  rmSync(folder, { recursive: true });
  return descriptor;
}

function lastLine(descriptor: number): string {
  const buffer = Buffer.alloc(tailLength);
  const length = readSync(
    descriptor,
    buffer,
    0,
    tailLength,
    Math.max(0, fstatSync(descriptor).size - tailLength),
  );
  return buffer.toString('utf8', 0, length).trim().split('\n').at(-1) ?? '';
}

/** Starts a program that outlives Topaz. If it ends sooner, this gives its last words. */
export async function runDetached(script: Script): Promise<Ending & { readonly output: string }> {
  const log = attempt(namelessFile);
  try {
    const child = spawnScript(script, {
      stdio: ['ignore', log ?? 'ignore', log ?? 'ignore'],
      detached: true,
    });
    return { ...(await ending(child)), output: log === undefined ? '' : lastLine(log) };
  } finally {
    if (log !== undefined) closeSync(log);
  }
}
