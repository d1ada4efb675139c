// What happens when the name that an entry is to get is taken or refused, here or on a server.
import { causeOf, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { numberedName } from '../../base/names.ts';
import { baseName, childPath, isWithin, type Path, parentPath } from '../../base/path.ts';
import { type Item, requireItem } from '../../file-systems/file-system.ts';
import { fileSystemAt } from '../../file-systems/registry.ts';
import type { Bin } from '../../file-systems/trash/bins.ts';
import { statusOf } from '../disk/entries.ts';
import type { Answer, Conflict, Side } from '../job.ts';
import type { Placement } from './changes.ts';
import { type Control, isFailure, LeftOut } from './control.ts';
import type { JobContext } from './job-context.ts';
import { refuseMountPoint } from './remove.ts';

/** Where an entry goes: to a free name, in place of what is `replaced`, or into the folder there. */
export interface Settlement {
  readonly to: Path;
  readonly replaced?: Item | undefined;
  readonly merges?: boolean;
}

export interface Settling {
  /** Whether a folder may be merged into a folder. */
  readonly merges?: boolean;
  /** The source is an edit of the target. */
  readonly edited?: boolean;
  /** For names that are free now, but that other entries of the job are about to get. */
  isReserved?(path: Path): boolean;
}

type Clash = Omit<Conflict, 'renaming'>;

/** FAT keeps times to two seconds, and its copies must not seem older than their sources. */
const coarsestClock = 2000;

/** Servers and archives keep whole seconds at best. */
function isNewer({ modified: own }: Side, { modified: other }: Side): boolean {
  const clock = [coarsestClock, 1000].find((step) => other % step === 0) ?? 1;
  return Math.floor(own) - Math.floor(other) >= clock;
}

export async function binForReplaced(
  { trash, control }: JobContext,
  path: Path,
  involvesFolder: boolean,
): Promise<Bin | undefined> {
  try {
    const bin = trash.binFor(path);
    // A subvolume of Btrfs has no mount, and so no trash, of its own.
    if (statusOf(bin.path).dev === statusOf(parentPath(path)).dev) return bin;
    throw new Refusal(message('There is no trash on this part of the disk'));
  } catch (error) {
    // A folder cannot be replaced in one step, and is never deleted before its successor stands.
    if (involvesFolder) throw error;
    await control.insist({ kind: 'no-trash', path, cause: causeOf(error) });
    return undefined;
  }
}

/** For a local entry that the user has agreed to replace: finds where it can be kept. */
export async function placementFor(
  job: JobContext,
  source: Side,
  item: Item | undefined,
): Promise<Placement> {
  if (!item) return {};
  if (isWithin(source.path, item.path))
    throw new Refusal(message('It would replace a folder that it is in'));
  refuseMountPoint(item.path);
  const involvesFolder = source.kind === 'folder' || item.kind === 'folder';
  return { replaces: { item, bin: await binForReplaced(job, item.path, involvesFolder) } };
}

/** The first of "name (2)", "name (3)" and so on that is free beside a path. */
export async function freeNameBeside(
  path: Path,
  isFolder: boolean,
  isReserved?: Settling['isReserved'],
): Promise<string> {
  const fileSystem = await fileSystemAt(parentPath(path));
  for (let number = 2; ; number++) {
    const name = numberedName(baseName(path), number, isFolder);
    const other = childPath(parentPath(path), name);
    if (!isReserved?.(other) && !(await fileSystem.stat(other))) return name;
  }
}

function obstacleOf({ kind }: Clash): string {
  if (kind === 'bad-name') return message('The destination does not take that name');
  return kind === 'same' ? message('It would replace itself') : message('Its name is taken');
}

async function answerFor(control: Control, clash: Clash): Promise<Answer> {
  const standing = control.standingAnswer(clash);
  if (standing && standing.choice !== 'rename') return standing;
  const answer = await control.ask({ ...clash, renaming: standing !== undefined });
  if (answer) return answer;
  const { source, target, spelling = baseName(target.path) } = clash;
  if (source.member !== undefined && clash.isOwn)
    control.fail(source.path, message('Another member has this name, and was unpacked instead'));
  else
    control.failUnasked(
      childPath(parentPath(target.path), spelling),
      clash.kind === 'bad-name' ? obstacleOf(clash) : message('It exists already'),
    );
  throw new LeftOut();
}

/** Gives another name to try, or undefined for leave to replace or merge. It throws if the entry is skipped. */
export async function decideConflict(control: Control, clash: Clash): Promise<string | undefined> {
  const { kind, source, target, suggestion } = clash;
  const { choice, name } = await answerFor(control, clash);
  if (choice === 'keep-both' || choice === 'rename') return name ?? suggestion;
  const merges = kind === 'conflict' && source.kind === 'folder';
  const wanted = choice === 'newer' ? merges || isNewer(source, target) : choice === 'overwrite';
  if (wanted && (kind === 'conflict' || kind === 'mismatch')) return undefined;
  control.skip(source.path, choice === 'newer' ? message('It is not newer') : obstacleOf(clash));
  const { progress } = control;
  // A transfer in batches counts only what is left after the questions.
  if (progress.totalFiles > 0) progress.files++;
  if (source.kind === 'file' && progress.totalBytes > 0) progress.bytes += source.size;
  throw new LeftOut();
}

/** Gives a fallback where a look-up fails, but lets a cancel through. */
function orElse<Value>(fallback: Value): (error: unknown) => Value {
  return (error) => {
    if (isFailure(error)) return fallback;
    throw error;
  };
}

/** Asks until the name is one that the target holds, and that is free or may be taken. */
export async function settleName(
  { control, probes, mover }: JobContext,
  source: Side,
  wanted: Path,
  { merges = false, edited = false, isReserved }: Settling = {},
): Promise<Settlement> {
  const folder = parentPath(wanted);
  const fileSystem = await fileSystemAt(folder);
  const isFolder = source.kind === 'folder';
  for (let to = wanted; ; ) {
    const substitute = await probes.substituteFor(to, isFolder);
    if (substitute !== undefined) {
      const clash = {
        kind: 'bad-name',
        source,
        target: { ...source, path: to },
        suggestion: substitute,
      } as const;
      to = childPath(folder, (await decideConflict(control, clash)) ?? substitute);
      continue;
    }
    const found = await fileSystem.stat(to);
    if (!found) return { to };
    // A folder that may be written but not read has no listing.
    const path = await probes.listedPath(to).catch(orElse(to));
    const target = path === to ? found : await requireItem(fileSystem, path, false);
    const isSame = await probes.isSameEntry(source, path).catch(orElse(undefined));
    const canMerge = merges && isFolder && target.kind === 'folder' && !isSame;
    if (canMerge && path === wanted) return { to, merges: true };
    // What stands there may be the copy of a source that is still waiting to be removed.
    if (mover.awaits(path)) await mover.finish();
    const differing = !canMerge && (isFolder || target.kind === 'folder') ? 'mismatch' : 'conflict';
    const name = await decideConflict(control, {
      kind: isSame ? 'same' : differing,
      source,
      target,
      suggestion: await freeNameBeside(to, isFolder, isReserved),
      spelling: path === to ? undefined : baseName(to),
      isOwn: probes.wasBrought(path),
      edited,
    });
    if (name !== undefined) to = childPath(folder, name);
    else if (canMerge) return { to: path, merges: true };
    // Nothing is replaced until it is known to be another file than the source.
    else if (isSame === false || !(await probes.isSameEntry(source, path)))
      return { to: path, replaced: target };
    else throw new Refusal(message('It and what it would replace are the same file'));
  }
}
