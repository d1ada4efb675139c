// Decides what goes where, for every file system alike: names, merging, and the icons that travel.
import { Refusal } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import { looseName, portabilityIssues } from '../../../base/names.ts';
import {
  ancestorsOf,
  baseName,
  childPath,
  isWithin,
  type Path,
  parentPath,
} from '../../../base/path.ts';
import { type FileSystem, type Item, requireItem } from '../../../file-systems/file-system.ts';
import { fileSystemAt, isNative } from '../../../file-systems/registry.ts';
import { isSameFile, statusIfAny, statusOf } from '../../disk/entries.ts';
import type { Transfer } from '../../job.ts';
import { decideConflict, freeNameBeside, type Settlement, settleName } from '../conflicts.ts';
import type { Control } from '../control.ts';
import { intoItself } from '../copier.ts';
import { iconAt, iconPathBeside, iconTarget } from '../icons.ts';
import type { JobContext } from '../job-context.ts';
import { refuseMountPoint } from '../remove.ts';

/** An entry, and the path that it is to get. */
export interface Request {
  readonly fileSystem: FileSystem;
  /** A path is looked up when its turn comes. */
  readonly source: Item | Path;
  readonly to: Path;
  /** The outermost source that it is part of, if it is not one itself. */
  readonly top?: Path | undefined;
  readonly icon?: Item | Path | undefined;
  /** Whether a folder must not be merged into one that exists. */
  readonly isWhole?: boolean | undefined;
}

/** Takes entries to the names that the planner has settled, each at once or all together. */
export interface Transport {
  /** Whether the path is free now, but may clash with one that is about to be taken. */
  isReserved?(path: Path): boolean;
  send(fileSystem: FileSystem, source: Item, settlement: Settlement): Promise<void>;
  /**
   * Completes what has been sent, and gives the entries that could not have their names. The removal
   * of sources may wait, unless there are any such or it `isNeeded`.
   */
  drain(isNeeded: boolean): Promise<Request[]>;
  /** For work in folders that may have their final, read-only modes already. */
  inFolders?(folders: readonly Path[], work: () => Promise<void>): Promise<void>;
  removeFolder(fileSystem: FileSystem, folder: Path): Promise<void>;
  finish?(): Promise<void>;
}

const pathOf = (source: Item | Path): Path => (typeof source === 'string' ? source : source.path);

const itemOf = (fileSystem: FileSystem, source: Item | Path): Item | Promise<Item> =>
  typeof source === 'string' ? requireItem(fileSystem, source, false) : source;

/** Removes a source folder that a move has emptied. What is still in it is reported, unless `isExplained`. */
export async function removeEmptied(
  control: Control,
  fileSystem: FileSystem,
  folder: Path,
  isExplained: boolean,
  remove: () => Promise<unknown>,
): Promise<void> {
  const stayed = await fileSystem.list(folder);
  if (stayed.length === 0) await remove();
  for (const { path } of isExplained ? [] : stayed)
    control.fail(path, message('It changed during the move, so it has stayed here'));
}

/** An entry whose name may clash with one that is on its way is postponed, until the target itself can say. */
export class Planner {
  private readonly job: JobContext;
  private readonly transport: Transport;
  private readonly kind: Transfer['kind'];
  /** The folder that the job goes to. */
  private readonly base: Path;
  private readonly postponed: Request[] = [];
  /** Source folders whose entries have been moved one by one. */
  private readonly emptied = new Map<Path, Pick<Request, 'fileSystem' | 'top'>>();
  /** How many entries the job had left out before those that are under way. */
  private leftOut: number;

  constructor(job: JobContext, transport: Transport, kind: Transfer['kind'], base: Path) {
    this.job = job;
    this.transport = transport;
    this.kind = kind;
    this.base = base;
    this.leftOut = job.control.leftOut;
  }

  /** `isFree` says that the name is known to need no question. */
  async add(request: Request, isFree = false): Promise<void> {
    const { job, transport } = this;
    const { fileSystem, icon, isWhole } = request;
    const isReserved = (path: Path): boolean => transport.isReserved?.(path) ?? false;
    let [arrived, iconSettlement]: [Path?, Settlement?] = [];
    await job.control.attempt(pathOf(request.source), async () => {
      const source = await itemOf(fileSystem, request.source);
      this.refuseNesting(source, request);
      for (let { to } = request; ; ) {
        const settled: Settlement =
          (isFree && to === request.to) || isReserved(to)
            ? { to }
            : await settleName(job, source, to, { merges: !isWhole, isReserved });
        to = settled.to;
        if (isReserved(to)) return void this.postponed.push({ ...request, to });
        const way =
          icon && !settled.replaced && !settled.merges
            ? await this.clearIconsWay(source, to, await itemOf(fileSystem, icon))
            : undefined;
        if (typeof way === 'string') {
          to = way;
          continue;
        }
        await (settled.merges
          ? this.merge(request, source, to)
          : transport.send(fileSystem, source, settled));
        [arrived, iconSettlement] = [to, way];
        return;
      }
    });
    if (icon && arrived) await this.addIcon(fileSystem, icon, arrived, iconSettlement);
  }

  /** One listing tells of all the names that are free, which spares a server a question for each. */
  async addAll(requests: readonly Request[], folder: Path): Promise<void> {
    const target = await fileSystemAt(folder);
    const present =
      requests.length > 8 && target.capabilities.remote
        ? await target.list(folder).catch(() => undefined)
        : undefined;
    const names = present && new Set(present.map(({ path }) => looseName(baseName(path))));
    for (const request of requests) {
      const name = baseName(request.to);
      await this.add(
        request,
        names?.has(looseName(name)) === false && portabilityIssues(name) === '',
      );
    }
  }

  /** Completes all that has been added, in as many rounds as the names need. */
  async finish(): Promise<void> {
    const { job, transport } = this;
    const { control } = job;
    const inFolders = (folders: Path[], work: () => Promise<void>): Promise<void> =>
      transport.inFolders?.(folders, work) ?? work();
    for (;;) {
      const round = [
        ...(await transport.drain(this.emptied.size > 0)),
        ...this.postponed.splice(0),
      ];
      if (round.length === 0) break;
      for (const request of round) {
        const { fileSystem, to, top } = request;
        const from = pathOf(request.source);
        for (const folder of top ? ancestorsOf(from) : [])
          if (top && isWithin(folder, top)) this.noteEmptied(folder, { fileSystem, top });
        const folders = top ? (this.kind === 'move' ? [from, to] : [to]).map(parentPath) : [];
        if (await control.attempt(from, () => this.requireFolders(to)))
          await inFolders(folders, () => this.add(request));
      }
    }
    await transport.finish?.();
    for (const [folder, { fileSystem, top }] of [...this.emptied].sort(
      ([first], [second]) => second.length - first.length,
    )) {
      const remove = (): Promise<void> =>
        inFolders(folder === top ? [] : [parentPath(folder)], () =>
          transport.removeFolder(fileSystem, folder),
        );
      await control.attempt(folder, () =>
        removeEmptied(control, fileSystem, folder, control.leftOut > this.leftOut, remove),
      );
    }
    this.emptied.clear();
    this.leftOut = control.leftOut;
  }

  private noteEmptied(folder: Path, origin: Pick<Request, 'fileSystem' | 'top'>): void {
    if (this.kind === 'move') this.emptied.set(folder, origin);
  }

  /** Only a real folder is merged into, never a link to one, which could lead anywhere. */
  private async merge(
    { fileSystem, top: outer }: Request,
    { path }: Item,
    to: Path,
  ): Promise<void> {
    const top = outer ?? path;
    if (this.kind === 'move') refuseMountPoint(path);
    this.job.changes.placed ??= to;
    const inner = (source: Item | Path): Request => ({
      fileSystem,
      source,
      to: childPath(to, baseName(pathOf(source))),
      top,
    });
    // A local folder may be huge, and its entries are looked at one by one.
    if (fileSystem.namesIn && isNative(to))
      for (const name of fileSystem.namesIn(path)) await this.add(inner(childPath(path, name)));
    else await this.addAll((await fileSystem.list(path)).map(inner), to);
    this.noteEmptied(path, { fileSystem, top });
  }

  /** Paths alone would miss a bind mount, or another spelling on a disk that ignores case. */
  private refuseNesting({ path, kind }: Item, { to, top }: Request): void {
    if (top && isWithin(to, top))
      throw new Refusal(message('Its name is taken by the folder that it comes from'));
    if (top || kind !== 'folder' || this.kind.endsWith('link') || !isNative(path) || !isNative(to))
      return;
    const status = statusOf(path);
    for (const above of ancestorsOf(to))
      if (isSameFile(statusIfAny(above), status)) throw new Refusal(intoItself());
  }

  /** A folder on the way may have been replaced by a link since the entry was postponed. */
  private async requireFolders(path: Path): Promise<void> {
    const target = await fileSystemAt(this.base);
    for (let above = parentPath(path); above.length > this.base.length; above = parentPath(above))
      if ((await target.stat(above))?.kind !== 'folder')
        throw new Refusal(message('The folder that it was to go into is gone'));
  }

  /**
   * Settles first what becomes of an icon that has no owner yet where this one would arrive. Gives
   * another path for the owner, so that the two stay together, or leave to replace that icon.
   */
  private async clearIconsWay(
    owner: Item,
    to: Path,
    source: Item,
  ): Promise<Path | Settlement | undefined> {
    const { probes, control } = this.job;
    const target = await iconAt(iconPathBeside(source.path, to));
    if (!target) return undefined;
    const kind = (await probes.isSameEntry(source, target.path)) ? 'same' : 'conflict';
    const suggestion = await freeNameBeside(to, owner.kind === 'folder');
    const name = await decideConflict(control, { kind, source, target, suggestion });
    return name === undefined
      ? { to: target.path, replaced: target }
      : childPath(parentPath(to), name);
  }

  private async addIcon(
    fileSystem: FileSystem,
    source: Item | Path,
    owner: Path,
    settled: Settlement | undefined,
  ): Promise<void> {
    const { job, transport } = this;
    if (settled)
      return void (await job.control.attempt(pathOf(source), async () =>
        transport.send(fileSystem, await itemOf(fileSystem, source), settled),
      ));
    const to = await iconTarget(job, pathOf(source), owner);
    if (to) await this.add({ fileSystem, source, to });
  }
}
