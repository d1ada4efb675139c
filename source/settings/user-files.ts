// The files that the preferences edit, and the edits that are in force without being saved.

import { lstatSync, mkdirSync, readFileSync } from 'node:fs';
import { uptime } from 'node:os';
import * as schema from 'valibot';
import { attempt } from '../base/errors.ts';
import { runtimeFolder } from '../base/folders.ts';
import { childPath, native, type Path } from '../base/path.ts';
import { requirePrivate } from '../base/private-folder.ts';
import type { Edit } from './merge-data.ts';
import { StoredFile } from './stored-file.ts';
import { isTable, type Table } from './toml.ts';

export const userFiles = ['types', 'buttons', 'keys', 'settings'] as const;
export type UserFile = (typeof userFiles)[number];
export type UserData = Readonly<Record<UserFile, Table>>;
export type Edits = Partial<Record<UserFile, Edit | undefined>>;

export function userFilePath(configFolder: Path, file: UserFile): Path {
  return childPath(configFolder, `${file}.toml`);
}

export function eachFile<Value>(make: (file: UserFile) => Value): Record<UserFile, Value> {
  return Object.fromEntries(userFiles.map((file) => [file, make(file)])) as Record<UserFile, Value>;
}

export const usedPath = (): Path => childPath(runtimeFolder(), 'use.json');

const table = schema.custom<Table>(isTable);
const usedFile = new StoredFile(
  usedPath,
  1,
  schema.object({
    boot: schema.optional(schema.string(), ''),
    folders: schema.optional(
      schema.record(
        schema.string(),
        schema.record(schema.picklist(userFiles), schema.object({ base: table, mine: table })),
      ),
      {},
    ),
  }),
);

/** A temporary folder may outlast a restart. Where the system gives no id, the time of boot serves. */
function thisBoot(): string {
  const id = attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  return id?.trim() ?? String(Math.round(Date.now() / 1000 - uptime()));
}

const isThisBoot = (boot: string): boolean =>
  boot === thisBoot() || Math.abs(Number(boot) - Number(thisBoot())) < 30;

export function readUsed(configFolder: Path): Edits {
  if (!attempt(() => lstatSync(native(usedPath()), { throwIfNoEntry: false }))) return {};
  // What is kept there decides which programs run.
  requirePrivate(runtimeFolder());
  const { boot, folders } = usedFile.read();
  return (isThisBoot(boot) && folders[configFolder]) || {};
}

export async function writeUsed(configFolder: Path, edits: Edits): Promise<void> {
  mkdirSync(native(runtimeFolder()), { recursive: true, mode: 0o700 });
  requirePrivate(runtimeFolder());
  await usedFile.change(({ boot, folders }) => ({
    boot: thisBoot(),
    folders: { ...(isThisBoot(boot) && folders), [configFolder]: edits as Record<UserFile, Edit> },
  }));
}
