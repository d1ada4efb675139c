import { copyFile } from 'node:fs/promises';
import * as schema from 'valibot';
import { writeAtomically } from '../base/atomic-write.ts';
import { attempt, failureAt, Refusal } from '../base/errors.ts';
import { withLock } from '../base/lock.ts';
import { message } from '../base/messages.ts';
import { abbreviateHome, type Path } from '../base/path.ts';
import { readUserFile, refuseNewer } from './config-file.ts';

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
