// Unpacking and packing.

import { causeOf, errorCode, failureAt, Refusal } from '../../../base/errors.ts';
import { archiveRoot, asMember, isOnServer, outsideArchives } from '../../../base/far-path.ts';
import { message } from '../../../base/messages.ts';
import {
  abbreviateHome,
  baseName,
  childPath,
  commonFolder,
  type Path,
  parentPath,
} from '../../../base/path.ts';
import { folderNameFor } from '../../../trees/archives/suffixes.ts';
import { type Packed, writeTarGz, writeZip } from '../../../trees/archives/writers.ts';
import { localTree } from '../../../trees/local-tree.ts';
import { openArchive } from '../../../trees/open.ts';
import {
  contentsOf,
  type Item,
  lengthOf,
  modeOf,
  readOnly,
  requireItem,
  type Tree,
} from '../../../trees/tree.ts';
import type { Extraction, Packing } from '../../job.ts';
import { pathsOf } from '../../selection.ts';
import { LeftOut, Stopped } from '../control.ts';
import { outermost, refusalAt, resolveFolder, type Workshop } from '../workshop.ts';
import { counted } from './builder.ts';
import { deliver } from './deliver.ts';
import { destinationAt, usualMask } from './destination.ts';
import { Plan, surveyTree } from './plan.ts';

import { sourcesOf } from './sources.ts';

async function extractOne(
  workshop: Workshop,
  file: Path,
  { destination: given, isStraight }: Extraction,
): Promise<void> {
  const { control } = workshop;
  const wanted = given ?? parentPath(outsideArchives(file));
  const destination = destinationAt(workshop, wanted);
  if (!isOnServer(file)) resolveFolder(workshop, outsideArchives(file));
  control.enter('counting');
  const root = archiveRoot(file);
  // Reading the index takes long for a packed tar, and orders must be heard meanwhile.
  const archive = await control.whileListening(openArchive(file));
  const tree = archive.withShadowed();
  const tops = await tree.children(root);
  if (tops.length === 0) throw new Refusal(message('The archive is empty'));
  for (const name of archive.hidden)
    control.skip(
      childPath(root, name),
      message('Another member has this name, and was unpacked instead'),
    );
  const folder = await destination.prepare(wanted);
  if ((await destination.tree.look(folder, true))?.kind !== 'folder')
    throw refusalAt(wanted, message('Not a folder'));
  const plan = new Plan(workshop, destination);
  if (isStraight || tops.length <= 1) await plan.addAll(tree, tops, folder);
  else
    await plan.add(
      tree,
      await requireItem(tree, root),
      childPath(folder, folderNameFor(baseName(file))),
    );
  await deliver(workshop, plan, destination, folder);
}

export async function extract(workshop: Workshop, task: Extraction): Promise<void> {
  const { control } = workshop;
  for (const file of pathsOf(task.sources)) {
    // Trying again cannot mend an archive, so nothing is asked.
    await extractOne(workshop, file, task).catch((error: unknown) => {
      if (control.stop) throw error;
      if (error instanceof Refusal || errorCode(error)) control.fail(file, causeOf(error));
      else if (!(error instanceof LeftOut)) throw error;
    });
  }
}

export async function pack(
  workshop: Workshop,
  { sources: selection, destination: wanted, format }: Packing,
): Promise<void> {
  const { control } = workshop;
  if (selection.some(({ folder }) => asMember(folder) && outsideArchives(folder) === wanted))
    throw readOnly();
  const destination = destinationAt(workshop, parentPath(wanted));
  const folder = await destination.prepare(parentPath(wanted));
  const sources = await sourcesOf(workshop, outermost(selection));
  const [first = folder, ...others] = sources.map(({ item }) => parentPath(item.path));
  const skipped = childPath(commonFolder([first, ...others]), '').length;
  control.enter('counting');
  const byTree = new Map<Tree, Item[]>();
  for (const { tree, item } of sources) {
    const items = byTree.get(tree) ?? [];
    byTree.set(tree, items);
    for (const own of await surveyTree(control, tree, item)) {
      // An archive states each size before the contents.
      if (own.kind === 'file' && own.size === 0 && tree.isServer)
        items.push({ ...own, size: await lengthOf(tree.read(own)).catch(() => 0) });
      else if (/^(file|folder|link)$/.test(own.kind)) items.push(own);
      else control.fail(own.path, message('Pipes, sockets and devices are not packed'));
    }
  }
  async function* entries(): Packed {
    const nameOf = ({ path }: Item): string => path.slice(skipped).replaceAll('\0', '');
    Object.assign(control.progress, { files: 0, bytes: 0 });
    for (const [tree, items] of byTree) {
      for (const item of items)
        if (item.kind !== 'file') yield { name: nameOf(item), item, chunks: [] };
      for await (const [item, chunks] of contentsOf(
        tree,
        items.filter(({ kind }) => kind === 'file'),
      )) {
        yield {
          name: nameOf(item),
          item,
          chunks: named(item, counted(control, item, chunks, true)),
        };
        control.progress.files++;
      }
    }
  }
  const stream: Tree = {
    ...localTree,
    read: () => (format === 'zip' ? writeZip : writeTarGz)(entries()),
  };
  const { totalBytes: size } = control.progress;
  const archive: Item = {
    path: first,
    kind: 'file',
    size,
    modified: Date.now(),
    mode: modeOf('file', 0o666 & ~usualMask()),
  };
  const plan = new Plan(workshop, destination);
  await plan.add(stream, archive, childPath(folder, baseName(wanted)));
  await deliver(workshop, plan, destination, folder, { isStream: true });
}

/** A failure while packing names the file that could not be read. */
async function* named({ path }: Item, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch (error) {
    throw error instanceof Stopped ? error : failureAt(abbreviateHome(path), error);
  }
}
