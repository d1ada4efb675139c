// What the workers do for paths on any file system.
import { chmodSync } from 'node:fs';
import { native, type Path } from '../base/path.ts';
import type { Call } from '../workers/protocol.ts';
import { makeCopy } from './copies.ts';
import { digestOf } from './digest.ts';
import * as items from './item-operations.ts';
import { fileInfoOperations } from './local/file-info.ts';
import { localOperations as local } from './local/operations.ts';
import { regularFileAt } from './open-file.ts';
import { checkPassword, isNative, throughArchives } from './registry.ts';

export interface Borrowed {
  readonly copy: Path;
  /** On a server: the file itself, behind any link. */
  readonly origin: Path;
  readonly digest: string;
}

/** `fast` uses system calls directly, and must give what `general` would. */
function withFastPath<Progress, Input, Result>(
  fast: (call: Call<Progress>, input: Input) => Result,
  general: (call: Call<Progress>, input: Input) => Promise<Result>,
): (call: Call<Progress>, input: Input) => Result | Promise<Result> {
  return (call, input) => (isNative(call.path) ? fast : general)(call, input);
}

async function digest({ path }: Pick<Call, 'path'>): Promise<string> {
  const { fileSystem, item } = await regularFileAt(path);
  return digestOf(fileSystem.read(item));
}

export async function borrow({ path }: Pick<Call, 'path'>): Promise<Borrowed> {
  const { fileSystem, item } = await regularFileAt(path);
  const origin = (await fileSystem.realPath?.(path)) ?? path;
  const copy = await makeCopy(fileSystem, item, 'open-');
  // An editor then says at once that the file cannot be saved.
  if (!fileSystem.capabilities.writable) chmodSync(native(copy), (item.mode & 0o100) | 0o400);
  return { copy, origin, digest: await digest({ path: copy }) };
}

export const fileSystemOperations = {
  ...local,
  ...fileInfoOperations,
  list: withFastPath(local.list, items.list),
  describe: withFastPath(local.describe, items.describe),
  describeChildren: withFastPath(local.describeChildren, items.describeChildren),
  reach: withFastPath(local.reach, items.reach),
  totalSize: withFastPath(local.totalSize, items.totalSize),
  fileInfos: withFastPath(fileInfoOperations.fileInfos, items.fileInfos),
  digest,
  borrow,

  checkPassword: (_: Call, file: Path): Promise<void> => checkPassword(file),

  /** The path with its archives marked. With `enters`, the last step may be one too. */
  locateInArchives: async (
    _: Call,
    { path, enters }: { path: Path; enters: boolean },
  ): Promise<Path> => items.speltOut(await throughArchives(path, enters)),
};

declare module '../workers/protocol.ts' {
  interface WorkerOperations extends Readonly<typeof fileSystemOperations> {}
}
