// What happens when the name that an entry is to get is taken.
import { statSync } from 'node:fs';
import { attempt, causeOf, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { childPath, isWithin, native, type Path, parentPath } from '../../base/path.ts';
import { kindOf } from '../../places/local/describe.ts';
import type { Bin } from '../../places/trash/bins.ts';
import { freeName, isSameFile, type Status, statusOf } from '../disk/entries.ts';
import type { Answer, Conflict, Side } from '../job.ts';
import type { Placement } from './changes.ts';
import { LeftOut } from './control.ts';
import { refuseMountPoint } from './remove.ts';
import type { Workshop } from './workshop.ts';

export interface Found {
  readonly path: Path;
  readonly status: Status;
}

/** Another name to try, or leave to replace. */
export type Resolution = { readonly path: Path } | Required<Pick<Placement, 'replaces'>>;

/** FAT keeps times to two seconds, and its copies must not seem older than their sources. */
const coarsestClock = 2000n;

function sideOf({ path, status }: Found): Side {
  return {
    path,
    kind: kindOf(status),
    size: Number(status.size),
    modified: Number(status.mtimeMs),
  };
}

/** Also where the source is a link to the target, which would then lead to itself. */
export function isOneFile(source: Found, target: Found): boolean {
  if (isSameFile(source.status, target.status)) return true;
  const behind = (): Status => statSync(native(source.path), { bigint: true });
  return source.status.isSymbolicLink() && isSameFile(attempt(behind), target.status);
}

function isNewer({ mtimeMs: own }: Status, { mtimeMs: other }: Status): boolean {
  return own - other >= (other % coarsestClock === 0n ? coarsestClock : 1n);
}

export async function binForReplaced(
  { trash, control }: Workshop,
  { path }: Found,
  kind: Conflict['kind'],
): Promise<Bin | undefined> {
  try {
    const bin = trash.binFor(path);
    // A subvolume of Btrfs has no mount, and so no trash, of its own.
    if (statusOf(bin.path).dev === statusOf(parentPath(path)).dev) return bin;
    throw new Refusal(message('There is no trash on this part of the disk'));
  } catch (error) {
    // A folder cannot be replaced in one step, and is never deleted before its successor stands.
    if (kind === 'mismatch') throw error;
    await control.insist({ kind: 'no-trash', path, cause: causeOf(error) });
    return undefined;
  }
}

async function answerFor(
  { control }: Workshop,
  kind: Conflict['kind'],
  source: Found,
  target: Found,
  suggestion: string,
): Promise<Answer> {
  const standing = control.standingAnswer(kind);
  if (standing && standing.choice !== 'rename') return standing;
  const answer = await control.ask({
    kind,
    source: sideOf(source),
    target: sideOf(target),
    suggestion,
    renaming: standing !== undefined,
  });
  if (answer) return answer;
  control.failUnasked(target.path, message('It exists already'));
  throw new LeftOut();
}

/** Where two icons meet, another name is the `owner`'s, so that it and its icon stay together. */
export async function resolveConflict(
  workshop: Workshop,
  source: Found,
  target: Found,
  owner: Found = { path: target.path, status: source.status },
): Promise<Resolution> {
  const isFolder = source.status.isDirectory();
  const suggestion = freeName(owner.path, owner.status.isDirectory());
  const differing = isFolder || target.status.isDirectory() ? 'mismatch' : 'conflict';
  const kind = isOneFile(source, target) ? 'same' : differing;
  const { choice, name } = await answerFor(workshop, kind, source, target, suggestion);
  if (choice === 'keep-both' || choice === 'rename') {
    return { path: childPath(parentPath(target.path), name ?? suggestion) };
  }
  const wanted =
    choice === 'newer' ? isNewer(source.status, target.status) : choice === 'overwrite';
  if (!wanted || kind === 'same') {
    const { tally, progress } = workshop.control;
    tally.skipped++;
    progress.files++;
    if (source.status.isFile() && progress.totalBytes > 0)
      progress.bytes += Number(source.status.size);
    throw new LeftOut();
  }
  if (isWithin(source.path, target.path)) {
    throw new Refusal(message('It would replace a folder that it is in'));
  }
  refuseMountPoint(target.path);
  return { replaces: { status: target.status, bin: await binForReplaced(workshop, target, kind) } };
}
