// Takes one entry to a path: merging folders, and asking where a name is taken.

import { linkSync, symlinkSync } from 'node:fs';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { childPath, isWithin, native, type Path, parentPath } from '../../base/path.ts';
import { isAmigaIcon } from '../../icons/files.ts';
import { childrenOf } from '../../places/local/walk.ts';
import { isSameFile, statusIfAny, statusOf } from '../disk/entries.ts';
import { likenessOf } from '../disk/likeness.ts';
import type { Transfer } from '../job.ts';
import type { Placement } from './changes.ts';
import { type Found, type Resolution, resolveConflict } from './conflicts.ts';
import { iconPathBeside, iconTarget } from './icons.ts';
import { refuseMountPoint } from './remove.ts';
import { ancestorsOf, type Workshop } from './workshop.ts';

export interface Manner {
  readonly kind: Transfer['kind'];
  readonly merges: boolean;
  /** The source whose inside is being merged. */
  readonly top?: Path;
}

export function intoItself(): string {
  return message('A folder cannot go into itself');
}

async function link(
  { changes, control, carrier }: Workshop,
  { kind }: Manner,
  { path: from, status }: Found,
  to: Path,
  how: Placement,
): Promise<void> {
  if (kind === 'hard-link' && status.isDirectory()) {
    throw new Refusal(message('A folder cannot have a hard link'));
  }
  if (kind === 'hard-link' && carrier.crosses(from, to))
    throw new Refusal(message('A hard link cannot lead to another disk'));
  await changes.stage(parentPath(to), async (staged) => {
    (kind === 'link' ? symlinkSync : linkSync)(native(from), native(staged));
    await changes.place({ step: 'make', from, to, likeness: likenessOf(staged) }, staged, how);
  });
  control.progress.files++;
}

function carry(
  workshop: Workshop,
  manner: Manner,
  source: Found,
  to: Path,
  how: Placement,
): Promise<void> {
  const { carrier, trash } = workshop;
  const from = source.path;
  if (manner.kind === 'copy') return carrier.copy(from, to, how);
  if (manner.kind === 'move') return carrier.move({ from, to, leaves: trash.infoText(from) }, how);
  return link(workshop, manner, source, to, how);
}

async function merge(workshop: Workshop, manner: Manner, from: Path, to: Path): Promise<void> {
  if (manner.kind === 'move') refuseMountPoint(from);
  const inner = { ...manner, top: manner.top ?? from };
  for (const { name, path } of childrenOf(from))
    await put(workshop, inner, path, childPath(to, name));
  if (manner.kind !== 'move') return;
  await workshop.carrier.finish();
  const [stayed] = childrenOf(from);
  if (!stayed) await workshop.changes.removeEmptyFolder(from);
}

/** Paths alone would miss a bind mount, or another spelling on a disk that ignores case. */
function refuseNesting({ kind, top }: Manner, source: Found, to: Path): void {
  if (top && isWithin(to, top))
    throw new Refusal(message('Its name is taken by the folder that it comes from'));
  if (top || !source.status.isDirectory() || kind.endsWith('link')) return;
  for (const above of ancestorsOf(to)) {
    if (isSameFile(statusIfAny(above), source.status)) throw new Refusal(intoItself());
  }
}

/** Settles first what becomes of an icon that has no owner yet where this one would arrive. */
async function clearIconsWay(
  workshop: Workshop,
  { status }: Found,
  to: Path,
  icon: Path,
): Promise<Resolution | undefined> {
  const path = iconPathBeside(icon, to);
  const standing = isAmigaIcon(path) && statusIfAny(path);
  if (!standing) return undefined;
  const source = { path: icon, status: statusOf(icon) };
  return resolveConflict(workshop, source, { path, status: standing }, { path: to, status });
}

export async function put(
  workshop: Workshop,
  manner: Manner,
  from: Path,
  wanted: Path,
  icon?: Path,
): Promise<void> {
  let to = wanted;
  let forIcon: Resolution | undefined;
  const done = await workshop.control.attempt(from, async () => {
    const source = { path: from, status: statusOf(from) };
    refuseNesting(manner, source, wanted);
    for (to = wanted; ; ) {
      const status = statusIfAny(to);
      forIcon = icon && !status ? await clearIconsWay(workshop, source, to, icon) : undefined;
      if (forIcon && 'path' in forIcon) {
        to = forIcon.path;
        continue;
      }
      if (!status) return carry(workshop, manner, source, to, {});
      const folders = source.status.isDirectory() && status.isDirectory();
      if (folders && manner.merges && !isSameFile(status, source.status)) {
        workshop.changes.placed ??= to;
        return merge(workshop, manner, from, to);
      }
      // What stands there may be the copy of a source that is still waiting to be removed.
      if (workshop.carrier.awaits(to)) await workshop.carrier.finish();
      const resolution = await resolveConflict(workshop, source, { path: to, status });
      if ('replaces' in resolution) return carry(workshop, manner, source, to, resolution);
      to = resolution.path;
    }
  });
  const target = icon && done && iconTarget(workshop, icon, to);
  const how = forIcon;
  if (!target) return;
  if (!how || 'path' in how) return put(workshop, manner, icon, target);
  await workshop.control.attempt(icon, () =>
    carry(workshop, manner, { path: icon, status: statusOf(icon) }, target, how),
  );
}
