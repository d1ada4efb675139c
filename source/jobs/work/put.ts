// Takes one entry to a path: merging folders, and asking where a name is taken.

import { linkSync } from 'node:fs';
import { isAmigaIcon } from '../../amiga/icons/files.ts';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import {
  ancestorsOf,
  childPath,
  isWithin,
  native,
  type Path,
  parentPath,
} from '../../base/path.ts';
import { isAmigaIcon } from '../../amiga/icons/files.ts';
import { childrenOf } from '../../file-systems/local/walk.ts';
import { localItem, localFileSystem } from '../../file-systems/local/local-file-system.ts';
import { type Item, requireItem } from '../../file-systems/file-system.ts';
import { isSameFile, makeLink, statusIfAny, statusOf } from '../disk/entries.ts';
import { fileIdentityOf } from '../disk/file-identity.ts';
import type { Rename, Transfer } from '../job.ts';
import type { Placement } from './changes.ts';
import { decideConflict, freeNameBeside, placementFor, settleName } from './conflicts.ts';
import { intoItself } from './copier.ts';
import { iconPathBeside, iconTarget } from './icons.ts';
import { refuseMountPoint } from './remove.ts';
import type { JobContext } from './job-context.ts';

export interface PutOptions {
  readonly kind: Transfer['kind'];
  readonly merges: boolean;
  /** The source whose inside is being merged. */
  readonly top?: Path;
}

async function link(
  { changes, control, mover }: JobContext,
  { kind }: PutOptions,
  { path: from, kind: sourceKind }: Item,
  to: Path,
  how: Placement,
): Promise<void> {
  if (kind === 'hard-link' && sourceKind === 'folder') {
    throw new Refusal(message('A folder cannot have a hard link'));
  }
  if (kind === 'hard-link' && mover.crosses(from, to))
    throw new Refusal(message('A hard link cannot lead to another disk'));
  await changes.stage(parentPath(to), async (staged) => {
    if (kind === 'link') makeLink(native(from), staged);
    else linkSync(native(from), native(staged));
    await changes.place({ step: 'make', from, to, likeness: fileIdentityOf(staged) }, staged, how);
  });
  control.progress.files++;
}

/** Gives the entries of a folder that could not have their names in its copy. */
async function carry(
  job: JobContext,
  options: PutOptions,
  source: Item,
  to: Path,
  how: Placement,
): Promise<readonly Rename[]> {
  const { mover, trash } = job;
  const from = source.path;
  if (options.kind === 'copy') return mover.copy(from, to, how);
  if (options.kind === 'move')
    return mover.move({ from, to, leaves: trash.infoText(from) }, { ...how, postpones: true });
  await link(job, options, source, to, how);
  return [];
}

/** `left` is how many entries had been left out before, so that one which has turned up since is noticed. */
async function removeIfEmptied(
  { control, changes }: JobContext,
  folder: Path,
  left: number,
): Promise<void> {
  const stayed = [...childrenOf(folder)];
  if (stayed.length === 0) return changes.removeEmptyFolder(folder);
  if (control.leftOut > left) return;
  for (const { path } of stayed)
    control.fail(path, message('It changed during the move, so it has stayed here'));
}

async function merge(job: JobContext, options: PutOptions, from: Path, to: Path): Promise<void> {
  if (options.kind === 'move') refuseMountPoint(from);
  const inner = { ...options, top: options.top ?? from };
  const left = job.control.leftOut;
  for (const { name, path } of childrenOf(from)) await put(job, inner, path, childPath(to, name));
  if (options.kind !== 'move') return;
  await job.mover.finish();
  await removeIfEmptied(job, from, left);
}

/** Now that the folder's copy stands, these get the ordinary questions, and steps of their own to undo. */
async function putPostponed(
  job: JobContext,
  { kind }: PutOptions,
  top: Path,
  postponed: readonly Rename[],
): Promise<void> {
  const { mover, control } = job;
  if (kind === 'move') await mover.finish();
  for (const [from, to] of postponed) {
    const folders = (kind === 'move' ? [from, to] : [to]).map(parentPath);
    await mover.inFolders(folders, () => put(job, { kind, merges: true, top }, from, to));
  }
  if (kind !== 'move') return;
  await mover.finish();
  const above = postponed.flatMap(([from]) =>
    [...ancestorsOf(from)].filter((path) => isWithin(path, top)),
  );
  for (const folder of [...new Set(above)].sort((first, second) => second.length - first.length))
    await control.attempt(folder, () =>
      mover.inFolders(folder === top ? [] : [parentPath(folder)], () =>
        removeIfEmptied(job, folder, 0),
      ),
    );
}

/** Paths alone would miss a bind mount, or another spelling on a disk that ignores case. */
function refuseNesting({ kind, top }: PutOptions, source: Item, to: Path): void {
  if (top && isWithin(to, top))
    throw new Refusal(message('Its name is taken by the folder that it comes from'));
  if (top || source.kind !== 'folder' || kind.endsWith('link')) return;
  const status = statusOf(source.path);
  for (const above of ancestorsOf(to)) {
    if (isSameFile(statusIfAny(above), status)) throw new Refusal(intoItself());
  }
}

/**
 * Settles first what becomes of an icon that has no owner yet where this one would arrive. Gives
 * another path for the owner, so that the two stay together, or leave to replace that icon.
 */
async function clearIconsWay(
  job: JobContext,
  owner: Item,
  to: Path,
  icon: Path,
): Promise<Path | Placement | undefined> {
  const path = iconPathBeside(icon, to);
  const target = isAmigaIcon(path) && localItem(path);
  if (!target) return undefined;
  const source = await requireItem(localFileSystem, icon, false);
  const kind = (await job.probes.isSameEntry(source, path)) ? 'same' : 'conflict';
  const suggestion = await freeNameBeside(to, owner.kind === 'folder');
  const name = await decideConflict(job.control, { kind, source, target, suggestion });
  return name === undefined ? placementFor(job, source, target) : childPath(parentPath(to), name);
}

export async function put(
  job: JobContext,
  options: PutOptions,
  from: Path,
  wanted: Path,
  icon?: Path,
): Promise<void> {
  const { control, changes, probes } = job;
  let to = wanted;
  let forIcon: Placement | undefined;
  let postponed: readonly Rename[] = [];
  const done = await control.attempt(from, async () => {
    const source = await requireItem(localFileSystem, from, false);
    refuseNesting(options, source, wanted);
    for (to = wanted, forIcon = undefined; ; ) {
      const settled = await settleName(job, source, to, options);
      to = settled.to;
      if (settled.merges) {
        changes.placed ??= to;
        return merge(job, options, from, to);
      }
      const way =
        icon && !settled.replaced ? await clearIconsWay(job, source, to, icon) : undefined;
      if (typeof way === 'string') {
        to = way;
        continue;
      }
      forIcon = way;
      postponed = await carry(
        job,
        options,
        source,
        to,
        await placementFor(job, source, settled.replaced),
      );
      return probes.noteName(to);
    }
  });
  if (postponed.length > 0) await putPostponed(job, options, from, postponed);
  const target = icon && done && iconTarget(job, icon, to);
  const how = forIcon;
  if (!target) return;
  if (!how) return put(job, options, icon, target);
  await control.attempt(icon, async () =>
    carry(job, options, await requireItem(localFileSystem, icon, false), target, how),
  );
}
