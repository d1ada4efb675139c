// Takes one entry to a path: merging folders, and asking where a name is taken.

import { linkSync } from 'node:fs';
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
import { isAmigaIcon } from '../../icons/files.ts';
import { childrenOf } from '../../places/local/walk.ts';
import { localItem, localTree } from '../../trees/local-tree.ts';
import { type Item, requireItem } from '../../trees/tree.ts';
import { isSameFile, makeLink, statusIfAny, statusOf } from '../disk/entries.ts';
import { likenessOf } from '../disk/likeness.ts';
import type { Rename, Transfer } from '../job.ts';
import type { Placement } from './changes.ts';
import { decideConflict, freeNameBeside, placementFor, settleName } from './conflicts.ts';
import { intoItself } from './copier.ts';
import { iconPathBeside, iconTarget } from './icons.ts';
import { refuseMountPoint } from './remove.ts';
import type { Workshop } from './workshop.ts';

export interface Manner {
  readonly kind: Transfer['kind'];
  readonly merges: boolean;
  /** The source whose inside is being merged. */
  readonly top?: Path;
}

async function link(
  { changes, control, carrier }: Workshop,
  { kind }: Manner,
  { path: from, kind: sourceKind }: Item,
  to: Path,
  how: Placement,
): Promise<void> {
  if (kind === 'hard-link' && sourceKind === 'folder') {
    throw new Refusal(message('A folder cannot have a hard link'));
  }
  if (kind === 'hard-link' && carrier.crosses(from, to))
    throw new Refusal(message('A hard link cannot lead to another disk'));
  await changes.stage(parentPath(to), async (staged) => {
    if (kind === 'link') makeLink(native(from), staged);
    else linkSync(native(from), native(staged));
    await changes.place({ step: 'make', from, to, likeness: likenessOf(staged) }, staged, how);
  });
  control.progress.files++;
}

/** Gives the entries of a folder that could not have their names in its copy. */
async function carry(
  workshop: Workshop,
  manner: Manner,
  source: Item,
  to: Path,
  how: Placement,
): Promise<readonly Rename[]> {
  const { carrier, trash } = workshop;
  const from = source.path;
  if (manner.kind === 'copy') return carrier.copy(from, to, how);
  if (manner.kind === 'move')
    return carrier.move({ from, to, leaves: trash.infoText(from) }, { ...how, postpones: true });
  await link(workshop, manner, source, to, how);
  return [];
}

/** `left` is how many entries had been left out before, so that one which has turned up since is noticed. */
async function removeIfEmptied(
  { control, changes }: Workshop,
  folder: Path,
  left: number,
): Promise<void> {
  const stayed = [...childrenOf(folder)];
  if (stayed.length === 0) return changes.removeEmptyFolder(folder);
  if (control.leftOut > left) return;
  for (const { path } of stayed)
    control.fail(path, message('It changed during the move, so it has stayed here'));
}

async function merge(workshop: Workshop, manner: Manner, from: Path, to: Path): Promise<void> {
  if (manner.kind === 'move') refuseMountPoint(from);
  const inner = { ...manner, top: manner.top ?? from };
  const left = workshop.control.leftOut;
  for (const { name, path } of childrenOf(from))
    await put(workshop, inner, path, childPath(to, name));
  if (manner.kind !== 'move') return;
  await workshop.carrier.finish();
  await removeIfEmptied(workshop, from, left);
}

/** Now that the folder's copy stands, these get the ordinary questions, and steps of their own to undo. */
async function putPostponed(
  workshop: Workshop,
  { kind }: Manner,
  top: Path,
  postponed: readonly Rename[],
): Promise<void> {
  const { carrier, control } = workshop;
  if (kind === 'move') await carrier.finish();
  for (const [from, to] of postponed) {
    const folders = (kind === 'move' ? [from, to] : [to]).map(parentPath);
    await carrier.inFolders(folders, () => put(workshop, { kind, merges: true, top }, from, to));
  }
  if (kind !== 'move') return;
  await carrier.finish();
  const above = postponed.flatMap(([from]) =>
    [...ancestorsOf(from)].filter((path) => isWithin(path, top)),
  );
  for (const folder of [...new Set(above)].sort((first, second) => second.length - first.length))
    await control.attempt(folder, () =>
      carrier.inFolders(folder === top ? [] : [parentPath(folder)], () =>
        removeIfEmptied(workshop, folder, 0),
      ),
    );
}

/** Paths alone would miss a bind mount, or another spelling on a disk that ignores case. */
function refuseNesting({ kind, top }: Manner, source: Item, to: Path): void {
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
  workshop: Workshop,
  owner: Item,
  to: Path,
  icon: Path,
): Promise<Path | Placement | undefined> {
  const path = iconPathBeside(icon, to);
  const target = isAmigaIcon(path) && localItem(path);
  if (!target) return undefined;
  const source = await requireItem(localTree, icon, false);
  const kind = (await workshop.probes.isSameEntry(source, path)) ? 'same' : 'conflict';
  const suggestion = await freeNameBeside(to, owner.kind === 'folder');
  const name = await decideConflict(workshop.control, { kind, source, target, suggestion });
  return name === undefined
    ? placementFor(workshop, source, target)
    : childPath(parentPath(to), name);
}

export async function put(
  workshop: Workshop,
  manner: Manner,
  from: Path,
  wanted: Path,
  icon?: Path,
): Promise<void> {
  const { control, changes, probes } = workshop;
  let to = wanted;
  let forIcon: Placement | undefined;
  let postponed: readonly Rename[] = [];
  const done = await control.attempt(from, async () => {
    const source = await requireItem(localTree, from, false);
    refuseNesting(manner, source, wanted);
    for (to = wanted, forIcon = undefined; ; ) {
      const settled = await settleName(workshop, source, to, manner);
      to = settled.to;
      if (settled.merges) {
        changes.placed ??= to;
        return merge(workshop, manner, from, to);
      }
      const way =
        icon && !settled.replaced ? await clearIconsWay(workshop, source, to, icon) : undefined;
      if (typeof way === 'string') {
        to = way;
        continue;
      }
      forIcon = way;
      postponed = await carry(
        workshop,
        manner,
        source,
        to,
        await placementFor(workshop, source, settled.replaced),
      );
      return probes.noteName(to);
    }
  });
  if (postponed.length > 0) await putPostponed(workshop, manner, from, postponed);
  const target = icon && done && iconTarget(workshop, icon, to);
  const how = forIcon;
  if (!target) return;
  if (!how) return put(workshop, manner, icon, target);
  await control.attempt(icon, async () =>
    carry(workshop, manner, await requireItem(localTree, icon, false), target, how),
  );
}
