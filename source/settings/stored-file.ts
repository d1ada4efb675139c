import { copyFile, mkdir, rmdir, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import * as schema from 'valibot';
import { writeAtomically } from '../base/atomic-write.ts';
import { attempt, errorCode, failureAt, isMissing, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { abbreviateHome, type Path, parentPath } from '../base/path.ts';
import { readUserFile, refuseNewer } from './config-file.ts';

const staleLockAge = 5000;

/** Another instance may have taken the lock for stale and removed it first. */
async function unlock(lock: string): Promise<void> {
  await rmdir(lock).catch((error: unknown) =>
    isMissing(error) ? undefined : Promise.reject(error),
  );
}

/** Keeps two instances from each saving over the other's change. */
export async function withLock<Result>(path: Path, work: () => Promise<Result>): Promise<Result> {
  const lock = `${path}.lock`;
  await mkdir(parentPath(path), { recursive: true, mode: 0o700 });
  for (;;) {
    try {
      await mkdir(lock);
      break;
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
      const held = await stat(lock).catch(() => undefined);
      if (held && Math.abs(Date.now() - held.mtimeMs) > staleLockAge) await unlock(lock);
      // Also after removing it: whoever saw it stale as well would otherwise remove the new one.
      await sleep(15);
    }
  }
  try {
    return await work();
  } finally {
    await unlock(lock);
  }
}

/** A versioned JSON file that Topaz itself writes. JSON keeps names that are not UTF-8 exact. */
export class StoredFile<Content extends object> {
  private readonly path: () => Path;
  private readonly version: number;
  private readonly shape: schema.GenericSchema<unknown, Content>;

  /** `shape` must give defaults for an empty object. */
  constructor(path: () => Path, version: number, shape: schema.GenericSchema<unknown, Content>) {
    this.path = path;
    this.version = version;
    this.shape = shape;
  }

  read(): Content {
    try {
      const content = this.parse();
      if (content) return content;
      throw new Refusal(
        message('The file is damaged; the next change keeps a copy and starts anew'),
      );
    } catch (error) {
      throw failureAt(abbreviateHome(this.path()), error);
    }
  }

  /** Applies a change to what is on disk now, which another instance may have written. */
  async change(edit: (content: Content) => Content): Promise<Content> {
    const path = this.path();
    try {
      return await withLock(path, async () => {
        const stored = this.parse();
        if (!stored) await copyFile(path, `${path}.damaged-${Date.now()}`);
        const content = edit(stored ?? schema.parse(this.shape, {}));
        const json = JSON.stringify({ version: this.version, ...content }, undefined, 2);
        await writeAtomically(path, `${json}\n`);
        return content;
      });
    } catch (error) {
      throw failureAt(abbreviateHome(path), error);
    }
  }

  private parse(): Content | undefined {
    const text = readUserFile(this.path()) ?? '{}';
    const data: unknown = attempt(() => JSON.parse(text));
    if (schema.is(schema.object({ version: schema.number() }), data)) {
      refuseNewer(data.version, this.version);
    }
    const result = schema.safeParse(this.shape, data);
    return result.success && !Array.isArray(data) ? result.output : undefined;
  }
}
