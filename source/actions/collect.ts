import { decodeBytes } from '../base/bytes.ts';
import { attempt, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { describeFailure } from './run.ts';
import { ending, type Script, spawnScript } from './spawn.ts';

export interface Bounds {
  readonly seconds: number;
  readonly mebibytes: number;
  readonly signal?: AbortSignal | undefined;
}

/** Without the shell's own name and line number, which say nothing about the user's command. */
function lastComplaint(text: string): string {
  const line = text.trim().split('\n').at(-1) ?? '';
  return line.replace(/^topaz: (line )?\d+: (exec: )?/, '');
}

/** What a script prints. It cannot reach the terminal, and is ended with all its children at either bound. */
export function collectOutput(
  script: Script,
  { seconds, mebibytes, signal }: Bounds,
): Promise<string> {
  const child = spawnScript(script, { stdio: ['ignore', 'pipe', 'pipe'], detached: true });
  const chunks: Buffer[] = [];
  let [length, complaints] = [0, ''];
  const kill = (): unknown => attempt(() => child.pid && process.kill(-child.pid, 'SIGKILL'));
  return new Promise<string>((resolve, reject) => {
    const giveUp = (reason: unknown): void => {
      kill();
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
      reject(reason);
    };
    const abort = (): void => giveUp(signal?.reason);
    const slow = new Refusal(message('No answer within {seconds} seconds', { seconds }));
    const timer = setTimeout(giveUp, seconds * 1000, slow);
    signal?.addEventListener('abort', abort);
    process.on('exit', kill);
    child.stdout?.on('data', (chunk: Buffer) => {
      length += chunk.length;
      if (length <= mebibytes << 20) chunks.push(chunk);
      else giveUp(new Refusal(message('It prints more than {mebibytes} MiB', { mebibytes })));
    });
    child.stderr?.on('data', (chunk: Buffer) => {
      complaints = (complaints + chunk.toString()).slice(-500);
    });
    ending(child)
      .then((result) => {
        const failure = describeFailure(result);
        if (failure) reject(new Refusal(lastComplaint(complaints) || failure));
        else resolve(decodeBytes(Buffer.concat(chunks)));
      }, reject)
      .finally(() => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
        process.off('exit', kill);
      });
  });
}
