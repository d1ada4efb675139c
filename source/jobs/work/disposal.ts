// Trashing, restoring, and deleting for good.
import { rmSync } from 'node:fs';
import { hasIconName, isAmigaIcon, ownerOf } from '../../amiga/icons/files.ts';
import { attempt, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, childPath, isWithin, native, type Path, parentPath } from '../../base/path.ts';
import { childrenOf } from '../../file-systems/local/walk.ts';
import { infoSuffix, infoTextOf } from '../../file-systems/trash/bins.ts';
import { statusOf } from '../disk/entries.ts';
import { dropInfo, isFreeSlot, NoTrash, type Slot } from '../disk/trash.ts';
import { countOf, pathsOf, type Selection } from '../selection.ts';
import { LeftOut } from './control.ts';
import { sidecarIconOf, withoutSidecarIcons } from './icons.ts';
import { type JobContext, outermost, resolveFolder, resolveSources } from './job-context.ts';
import type { Carriage } from './mover.ts';
import { refuseMountPoint, removeTree } from './remove.ts';
import { survey } from './survey.ts';
import { moveEntry } from './transfer/native-transport.ts';
import { stillThere } from './transfer/sources.ts';

async function deleteEntry(job: JobContext, path: Path, reverses?: number[]): Promise<void> {
  const { control, changes, trash } = job;
  const info = trash.infoText(path);
  const before = control.progress.files;
  let gone = false;
  try {
    gone = await removeTree(path, statusOf(path).isDirectory(), {
      // What is read-only has been given up once already, if it is in the trash or being undone.
      unlocks: reverses !== undefined || trash.binHolding(path) !== undefined,
      attempt: (subject, work) => control.attempt(subject, work),
      onFile: () => control.progress.files++,
    });
  } finally {
    if (gone || control.progress.files > before)
      changes.noteDeletion(path, gone ? reverses : undefined);
  }
  if (!gone) throw new LeftOut();
  if (info !== undefined) dropInfo(path, info);
}

/** Where there is no trash, deletes with the user's leave. `former` is a slot to take if it is free. */
export async function trashEntry(
  job: JobContext,
  path: Path,
  how: Carriage,
  former?: Slot,
): Promise<void> {
  const { trash, mover, control } = job;
  refuseMountPoint(path);
  try {
    const formerBin = former && trash.binHolding(former.to);
    const bin = formerBin ?? trash.binFor(path);
    if (formerBin) trash.prepare(formerBin);
    if (isWithin(bin.path, path)) throw new Refusal(message('The trash cannot go into itself'));
    const slot =
      formerBin && isFreeSlot(former.to)
        ? former
        : trash.slotFor(path, bin, statusOf(path).isDirectory());
    await mover.move(
      { from: path, to: slot.to, enters: (formerBin && former.enters) ?? slot.enters },
      { ...how, whole: true },
    );
  } catch (error) {
    if (!(error instanceof NoTrash)) throw error;
    await control.insist({ kind: 'no-trash', path, cause: error.message });
    await deleteEntry(job, path, how.reverses);
  }
}

export async function trashAll(job: JobContext, chosen: Selection): Promise<void> {
  const sources = withoutSidecarIcons(outermost(resolveSources(job, chosen)));
  job.control.progress.totalFiles = countOf(sources);
  for (const path of stillThere(job, sources)) {
    const done = await job.control.attempt(path, () => {
      if (job.trash.binHolding(path)) throw new Refusal(message('It is in the trash already'));
      return trashEntry(job, path, {});
    });
    const icon = done && sidecarIconOf(path);
    if (icon) await job.control.attempt(icon, () => trashEntry(job, icon, {}));
  }
}

export async function deleteAll(job: JobContext, chosen: Selection): Promise<void> {
  const sources = outermost(resolveSources(job, chosen));
  await survey(job.control, pathsOf(sources), false);
  for (const path of stillThere(job, sources)) {
    await job.control.attempt(path, () => deleteEntry(job, path));
  }
}

/** By their owners' former paths, the icons in the same bins; of several, the one trashed last. */
function trashedIcons({ trash }: JobContext, sources: Selection): Map<Path, Path> {
  const items = [...new Set(sources.map(({ folder }) => folder))]
    .flatMap((folder) => [...(attempt(() => childrenOf(folder)) ?? [])])
    .filter(({ path }) => isAmigaIcon(path))
    .sort((first, second) => Number(statusOf(first.path).ctimeNs - statusOf(second.path).ctimeNs));
  return new Map(
    items.flatMap(({ path }) => {
      const origin = trash.originOf(path);
      return origin && hasIconName(origin) ? [[ownerOf(origin), path] as const] : [];
    }),
  );
}

export async function restore(job: JobContext, chosen: Selection): Promise<void> {
  const { control, changes, trash } = job;
  const sources = resolveSources(job, chosen);
  control.progress.totalFiles = countOf(sources);
  // A folder comes back before what was trashed from inside it, which would otherwise remake it.
  const items = [...stillThere(job, sources)]
    .map((path) => ({ path, origin: trash.originOf(path) }))
    .sort((first, second) => (first.origin?.length ?? 0) - (second.origin?.length ?? 0));
  const icons = trashedIcons(job, sources);
  const restored = new Set(items.map(({ path }) => path));
  for (const { path, origin } of items) {
    if (!origin) {
      control.fail(path, message('Where it came from is not known; move it out instead'));
      continue;
    }
    await control.attempt(origin, async () => {
      const folder = resolveFolder(job, parentPath(origin));
      if (!trash.mayRestoreInto(path, folder)) {
        const cause = message('That is not on the volume of this trash; move the item out instead');
        return control.fail(origin, cause);
      }
      await changes.ensureFolder(folder);
      const to = childPath(folder, baseName(origin));
      const icon = icons.get(origin);
      icons.delete(origin);
      const follows =
        icon && trash.mayRestoreInto(icon, folder) && !restored.has(icon) && !sidecarIconOf(to);
      await moveEntry(job, path, to, follows ? icon : undefined);
    });
  }
}

/** Deletes the items that the user was shown, then the info files that have no item. */
export async function emptyTrash(job: JobContext, items: Selection): Promise<void> {
  await deleteAll(job, items);
  for (const files of new Set(items.map(({ folder }) => folder))) {
    const bin = parentPath(files);
    attempt(() => rmSync(native(childPath(bin, 'directorysizes'))));
    for (const { name, path } of attempt(() => childrenOf(childPath(bin, 'info'))) ?? []) {
      const item = childPath(files, name.slice(0, -infoSuffix.length));
      // A program that is trashing something at this moment writes its info file first.
      const settled = attempt(() => Date.now() - Number(statusOf(path).mtimeMs) > 60_000);
      if (settled && name.endsWith(infoSuffix)) dropInfo(item, infoTextOf(item) ?? '');
    }
  }
}
