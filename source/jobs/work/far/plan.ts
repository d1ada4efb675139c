// Decides what goes where before anything is read, so that what is skipped is never fetched.
import { Refusal } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import { looseName, portabilityIssues } from '../../../base/names.ts';
import { baseName, childPath, type Path, parentPath } from '../../../base/path.ts';
import { type FileSystem, type Item, walkItems } from '../../../file-systems/file-system.ts';
import { settleName } from '../conflicts.ts';
import type { Control } from '../control.ts';
import type { JobContext } from '../job-context.ts';
import type { Destination, Placer } from './destination.ts';

/** An entry, and the path that it is to get. */
export interface Request {
  readonly fileSystem: FileSystem;
  readonly top: Item;
  readonly to: Path;
}

/** An entry that arrives in one step, with all that is in it. */
export interface TransferItem extends Request {
  readonly replaces: boolean;
  readonly place: Placer;
  /** The top and all below it, parents first; filled in by `survey`. */
  items: Item[];
}

/**
 * One round of a transfer. An entry whose name may clash with another of the round is postponed
 * to the next, when the target itself can say whether the name is taken.
 */
export class Plan {
  readonly parcels: TransferItem[] = [];
  /** Source folders whose entries go into a folder that exists. */
  readonly merged: Request[] = [];
  readonly postponed: Request[] = [];
  private readonly job: JobContext;
  private readonly destination: Destination;
  private readonly reserved = new Set<string>();

  constructor(job: JobContext, destination: Destination) {
    this.job = job;
    this.destination = destination;
  }

  /** Only a real folder is merged into, never a link to one, which could lead anywhere. */
  async add(fileSystem: FileSystem, top: Item, wanted: Path, isFree = false): Promise<void> {
    const { job } = this;
    const isReserved = (path: Path): boolean => this.reserved.has(looseName(path));
    await job.control.attempt(top.path, async () => {
      const { to, replaced, merges } =
        isFree || isReserved(wanted)
          ? { to: wanted }
          : await settleName(job, top, wanted, { merges: true, isReserved });
      if (isReserved(to)) this.postponed.push({ fileSystem, top, to });
      else if (!merges) await this.put(fileSystem, top, to, replaced);
      else {
        await this.addAll(fileSystem, await fileSystem.list(top.path), to);
        this.merged.push({ fileSystem, top, to });
      }
    });
  }

  /** One listing tells of all the names that are free, which spares a server a question for each. */
  async addAll(fileSystem: FileSystem, items: readonly Item[], folder: Path): Promise<void> {
    const { fileSystem: target } = this.destination;
    const present =
      items.length > 8 && target.capabilities.remote
        ? await target.list(folder).catch(() => undefined)
        : undefined;
    const names = present && new Set(present.map(({ path }) => looseName(baseName(path))));
    for (const item of items) {
      const name = baseName(item.path);
      const isFree = names?.has(looseName(name)) === false && portabilityIssues(name) === '';
      await this.add(fileSystem, item, childPath(folder, name), isFree);
    }
  }

  async put(fileSystem: FileSystem, top: Item, to: Path, replaced: Item | undefined): Promise<void> {
    const place = await this.destination.placer(top, to, replaced);
    this.reserved.add(looseName(to));
    this.parcels.push({ fileSystem, top, to, replaces: replaced !== undefined, place, items: [] });
  }

  /** The plan for what this one has postponed. `base` is the folder that the job goes to. */
  async nextRound(base: Path): Promise<Plan> {
    const next = new Plan(this.job, this.destination);
    // A folder on the way may have been replaced by a link meanwhile.
    const requireFolders = async (path: Path): Promise<void> => {
      for (let above = parentPath(path); above.length > base.length; above = parentPath(above))
        if ((await this.destination.fileSystem.stat(above))?.kind !== 'folder')
          throw new Refusal(message('The folder that it was to go into is gone'));
    };
    for (const { fileSystem, top, to } of this.postponed)
      if (await this.job.control.attempt(top.path, () => requireFolders(to)))
        await next.add(fileSystem, top, to);
    return next;
  }
}

/** An entry and all below it, parents first. It adds them to the job's totals. */
export async function surveyItems(control: Control, fileSystem: FileSystem, top: Item): Promise<Item[]> {
  const { progress } = control;
  let items: Item[] = [];
  const done = await control.attempt(top.path, async () => {
    items = [top];
    const unreadable: [Path, string][] = [];
    for await (const { children } of top.kind === 'folder'
      ? walkItems(fileSystem, top.path, (...own) => unreadable.push(own))
      : []) {
      for (const child of children) items.push(child);
      await control.checkpoint();
    }
    for (const [path, cause] of unreadable) control.fail(path, cause);
  });
  for (const { kind, size } of done ? items : []) {
    if (kind !== 'folder') progress.totalFiles++;
    if (kind === 'file') progress.totalBytes += size;
  }
  return done ? items : [];
}
