// Unpacking and packing.

import { causeOf, errorCode, failureAt, Refusal } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import {
  abbreviateHome,
  baseName,
  childPath,
  commonFolder,
  type Path,
  parentPath,
} from '../../../base/path.ts';
import { archiveRoot, asMember, outsideArchives } from '../../../base/virtual-path.ts';
import { openArchive } from '../../../file-systems/archive/open.ts';
import { folderNameFor } from '../../../file-systems/archive/suffixes.ts';
import { type Packed, writeTarGz, writeZip } from '../../../file-systems/archive/writers.ts';
import {
  contentsOf,
  type FileSystem,
  type Item,
  lengthOf,
  modeOf,
  readOnly,
} from '../../../file-systems/file-system.ts';
import { localFileSystem } from '../../../file-systems/local/local-file-system.ts';
import { fileSystemAt, isNative } from '../../../file-systems/registry.ts';
import type { Extraction, Packing } from '../../job.ts';
import { pathsOf } from '../../selection.ts';
import { LeftOut, Stopped } from '../control.ts';
import { type JobContext, outermost, refusalAt, resolveFolder } from '../job-context.ts';
import { BatchTransport, surveyItems } from './batch-transport.ts';
import { counted } from './builder.ts';
import { destinationAt, usualMask } from './destination.ts';
import { Planner } from './planner.ts';

import { sourcesOf } from './sources.ts';

async function extractOne(
  job: JobContext,
  file: Path,
  { destination: given, isStraight }: Extraction,
): Promise<void> {
  const { control } = job;
  const wanted = given ?? parentPath(outsideArchives(file));
  const destination = await destinationAt(job, wanted);
  if (isNative(outsideArchives(file))) resolveFolder(job, outsideArchives(file));
  control.enter('counting');
  const root = archiveRoot(file);
  // Reading the index takes long for a packed tar, and orders must be heard meanwhile.
  const archive = await control.whileListening(
    fileSystemAt(file).then((outer) => openArchive(outer, file)),
  );
  const fileSystem = archive.withShadowed();
  const tops = await fileSystem.list(root);
  if (tops.length === 0) throw new Refusal(message('The archive is empty'));
  for (const name of archive.hidden)
    control.skip(
      childPath(root, name),
      message('Another member has this name, and was unpacked instead'),
    );
  const folder = await destination.prepare(wanted);
  if ((await destination.fileSystem.stat(folder, true))?.kind !== 'folder')
    throw refusalAt(wanted, message('Not a folder'));
  const planner = new Planner(job, new BatchTransport(job, destination, folder), 'copy', folder);
  const requests =
    isStraight || tops.length <= 1
      ? tops.map((source) => ({ fileSystem, source, to: childPath(folder, baseName(source.path)) }))
      : [{ fileSystem, source: root, to: childPath(folder, folderNameFor(baseName(file))) }];
  await planner.addAll(requests, folder);
  await planner.finish();
}

export async function extract(job: JobContext, task: Extraction): Promise<void> {
  const { control } = job;
  for (const file of pathsOf(task.sources)) {
    // Trying again cannot mend an archive, so nothing is asked.
    await extractOne(job, file, task).catch((error: unknown) => {
      if (control.stop) throw error;
      if (error instanceof Refusal || errorCode(error)) control.fail(file, causeOf(error));
      else if (!(error instanceof LeftOut)) throw error;
    });
  }
}

export async function pack(
  job: JobContext,
  { sources: selection, destination: wanted, format }: Packing,
): Promise<void> {
  const { control } = job;
  if (selection.some(({ folder }) => asMember(folder) && outsideArchives(folder) === wanted))
    throw readOnly();
  const destination = await destinationAt(job, parentPath(wanted));
  const folder = await destination.prepare(parentPath(wanted));
  const sources = await sourcesOf(job, outermost(selection));
  const [first = folder, ...others] = sources.map(({ item }) => parentPath(item.path));
  const skipped = childPath(commonFolder([first, ...others]), '').length;
  control.enter('counting');
  const byTree = new Map<FileSystem, Item[]>();
  for (const { fileSystem, item } of sources) {
    const items = byTree.get(fileSystem) ?? [];
    byTree.set(fileSystem, items);
    for (const own of await surveyItems(control, fileSystem, item)) {
      // An archive states each size before the contents.
      if (own.kind === 'file' && own.size === 0 && fileSystem.capabilities.remote)
        items.push({ ...own, size: await lengthOf(fileSystem.read(own)).catch(() => 0) });
      else if (/^(file|folder|link)$/.test(own.kind)) items.push(own);
      else control.fail(own.path, message('Pipes, sockets and devices are not packed'));
    }
  }
  async function* entries(): Packed {
    const nameOf = ({ path }: Item): string => path.slice(skipped).replaceAll('\0', '');
    Object.assign(control.progress, { files: 0, bytes: 0 });
    for (const [fileSystem, items] of byTree) {
      for (const item of items)
        if (item.kind !== 'file') yield { name: nameOf(item), item, chunks: [] };
      for await (const [item, chunks] of contentsOf(
        fileSystem,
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
  const stream: FileSystem = {
    ...localFileSystem,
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
  const planner = new Planner(
    job,
    new BatchTransport(job, destination, folder, { isStream: true }),
    'copy',
    folder,
  );
  await planner.add({
    fileSystem: stream,
    source: archive,
    to: childPath(folder, baseName(wanted)),
  });
  await planner.finish();
}

/** A failure while packing names the file that could not be read. */
async function* named({ path }: Item, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch (error) {
    throw error instanceof Stopped ? error : failureAt(abbreviateHome(path), error);
  }
}
