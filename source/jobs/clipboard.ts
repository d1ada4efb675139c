// The clipboard is a file, so that every instance has the same one.
import { readFile } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import * as schema from 'valibot';
import { writeAtomically } from '../base/atomic-write.ts';
import { attempt, isMissing, withContext } from '../base/errors.ts';
import { userFolder } from '../base/folders.ts';
import { abbreviateHome, childPath, native, type Path } from '../base/path.ts';
import { refuseNewer } from '../settings/config-file.ts';
import { storedPath } from '../settings/stored.ts';
import type { Transfer } from './job.ts';

export type Held = Pick<Transfer, 'kind' | 'sources'>;

const version = 1;
const file = (): Path => childPath(userFolder('STATE'), 'clipboard.json');

/** It may be far larger than a file of settings, and if it is damaged it is only empty. */
export async function readClipboard(): Promise<Held | undefined> {
  const text = await readFile(native(file()), 'utf8').catch((error: unknown) =>
    isMissing(error) ? '' : withContext(abbreviateHome(file()))(error),
  );
  const data: unknown = attempt(() => JSON.parse(text));
  if (schema.is(schema.object({ version: schema.number() }), data))
    refuseNewer(data.version, version);
  const names = schema.pipe(
    schema.string(),
    schema.check((joined) => !/(^|\/)\.{0,2}(\/|$)/.test(joined)),
  );
  const group = schema.object({ folder: storedPath, names, count: schema.number() });
  const shape = schema.object({
    kind: schema.picklist(['copy', 'move']),
    sources: schema.array(group),
  });
  const result = schema.safeParse(shape, data);
  return result.success ? result.output : undefined;
}

/** With `expected`, only if the clipboard still holds that. */
export async function writeClipboard(held: Held | undefined, expected?: Held): Promise<void> {
  const present = await readClipboard();
  if (expected && !isDeepStrictEqual(present, expected)) return;
  await writeAtomically(file(), `${JSON.stringify({ version, ...held })}\n`).catch(
    withContext(abbreviateHome(file())),
  );
}
