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
import { type Control, LeftOut } from './control.ts';
import { refuseMountPoint } from './remove.ts';
import type { Workshop } from './workshop.ts';

export interface Found {
  readonly path: Path;
  readonly status: Status;
}

/** Another name to try, or leave to replace. */
export type Resolution = { readonly path: Path } | Required<Pick<Placement, 'replaces'>>;

type Clash = Omit<Conflict, 'renaming'>;

/** FAT keeps times to two seconds, and its copies must not seem older than their sources. */
const coarsestClock = 2000;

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

/** Servers and archives keep whole seconds at best. */
function isNewer({ modified: own }: Side, { modified: other }: Side): boolean {
  const clock = [coarsestClock, 1000].find((step) => other % step === 0) ?? 1;
  return own - other >= clock;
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

async function answerFor(control: Control, clash: Clash): Promise<Answer> {
  const standing = control.standingAnswer(clash.kind);
  if (standing && standing.choice !== 'rename') return standing;
  const answer = await control.ask({ ...clash, renaming: standing !== undefined });
  if (answer) return answer;
  control.failUnasked(clash.target.path, message('It exists already'));
  throw new LeftOut();
}

/** Gives another name to try, or nothing for leave to replace. It throws if the entry is skipped. */
export async function decideConflict(control: Control, clash: Clash): Promise<string | undefined> {
  const { kind, source, target, suggestion } = clash;
  const { choice, name } = await answerFor(control, clash);
  if (choice === 'keep-both' || choice === 'rename') return name ?? suggestion;
  const wanted = choice === 'newer' ? isNewer(source, target) : choice === 'overwrite';
  if (wanted && kind !== 'same') return undefined;
  const { tally, progress } = control;
  tally.skipped++;
  // Far jobs count only what is left after the questions.
  if (progress.totalFiles > 0) progress.files++;
  if (source.kind === 'file' && progress.totalBytes > 0) progress.bytes += source.size;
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
  const clash = { kind, source: sideOf(source), target: sideOf(target), suggestion } as const;
  const name = await decideConflict(workshop.control, clash);
  if (name !== undefined) return { path: childPath(parentPath(target.path), name) };
  if (isWithin(source.path, target.path)) {
    throw new Refusal(message('It would replace a folder that it is in'));
  }
  refuseMountPoint(target.path);
  return { replaces: { status: target.status, bin: await binForReplaced(workshop, target, kind) } };
}
