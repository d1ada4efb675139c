// Decides what goes where before anything is read, so that what is skipped is never fetched.
import { Refusal } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import { numberedName } from '../../../base/names.ts';
import { baseName, childPath, type Path, parentPath } from '../../../base/path.ts';
import { type Item, type Tree, walkTree } from '../../../trees/tree.ts';
import { decideConflict } from '../conflicts.ts';
import type { Control } from '../control.ts';
import type { Destination, Placer } from './destination.ts';

/** An entry that arrives in one step, with all that is in it. */
export interface Parcel {
  readonly tree: Tree;
  readonly top: Item;
  readonly to: Path;
  readonly replaces: boolean;
  readonly place: Placer;
  /** The top and all below it, parents first; filled in by `survey`. */
  items: Item[];
}

export async function freeNameIn(
  tree: Tree,
  path: Path,
  isFolder: boolean,
  taken?: ReadonlySet<Path>,
): Promise<string> {
  for (let number = 2; ; number++) {
    const name = numberedName(baseName(path), number, isFolder);
    const other = childPath(parentPath(path), name);
    if (!taken?.has(other) && !(await tree.look(other))) return name;
  }
}

/** Asks until the name is free, or may be taken. Gives what would be replaced. */
export async function settleName(
  control: Control,
  tree: Tree,
  source: Item,
  wanted: Path,
  taken?: ReadonlySet<Path>,
  edited = false,
): Promise<{ to: Path; replaced?: Item }> {
  const isFolder = source.kind === 'folder';
  for (let to = wanted; ; ) {
    const target = await tree.look(to);
    if (!target && !taken?.has(to)) return { to };
    const suggestion = await freeNameIn(tree, to, isFolder, taken);
    const differing = isFolder || target?.kind === 'folder' ? 'mismatch' : 'conflict';
    const kind = source.path === to ? 'same' : differing;
    // Two sources of one name are both kept.
    const name =
      target && !taken?.has(to)
        ? await decideConflict(control, { kind, source, target, suggestion, edited })
        : suggestion;
    if (name === undefined && target) return { to, replaced: target };
    to = childPath(parentPath(to), name ?? suggestion);
  }
}

export class Plan {
  readonly parcels: Parcel[] = [];
  /** Source folders whose entries go into a folder that exists, children first. */
  readonly merged: { tree: Tree; item: Item }[] = [];
  private readonly control: Control;
  private readonly destination: Destination;
  private readonly taken = new Set<Path>();

  constructor(control: Control, destination: Destination) {
    this.control = control;
    this.destination = destination;
  }

  /** Only a real folder is merged into, never a link to one, which could lead anywhere. */
  async add(tree: Tree, item: Item, wanted: Path, isFree = false): Promise<void> {
    const { control, destination } = this;
    await control.attempt(item.path, async () => {
      const there =
        item.kind === 'folder' &&
        !isFree &&
        wanted !== item.path &&
        (await destination.tree.look(wanted));
      if (there && there.kind === 'folder') {
        await this.addAll(tree, await tree.children(item.path), wanted);
        this.merged.push({ tree, item });
        return;
      }
      const known = isFree && !this.taken.has(wanted);
      const { to, replaced } = known
        ? { to: wanted, replaced: undefined }
        : await settleName(control, destination.tree, item, wanted, this.taken);
      await this.put(tree, item, to, replaced);
    });
  }

  /** One listing tells of all the names that are free, which spares a server a question for each. */
  async addAll(tree: Tree, items: readonly Item[], folder: Path): Promise<void> {
    const { tree: target } = this.destination;
    const present =
      items.length > 8 && target.isServer
        ? await target.children(folder).catch(() => undefined)
        : undefined;
    const names = present && new Set(present.map(({ path }) => baseName(path).toLowerCase()));
    for (const item of items) {
      const name = baseName(item.path);
      await this.add(tree, item, childPath(folder, name), names?.has(name.toLowerCase()) === false);
    }
  }

  async put(tree: Tree, top: Item, to: Path, replaced: Item | undefined): Promise<void> {
    if (replaced && top.kind === 'folder' && this.destination.tree.isServer)
      throw new Refusal(message('A file on a server is not replaced by a folder; delete it first'));
    const place = await this.destination.placer(top.path, to, replaced);
    this.taken.add(to);
    this.parcels.push({ tree, top, to, replaces: replaced !== undefined, place, items: [] });
  }
}

/** An entry and all below it, parents first. It adds them to the job's totals. */
export async function surveyTree(control: Control, tree: Tree, top: Item): Promise<Item[]> {
  const { progress } = control;
  let items: Item[] = [];
  const done = await control.attempt(top.path, async () => {
    items = [top];
    const unreadable: [Path, string][] = [];
    for await (const { children } of top.kind === 'folder'
      ? walkTree(tree, top.path, (...own) => unreadable.push(own))
      : []) {
      for (const child of children) items.push(child);
      await control.breathe();
    }
    for (const [path, cause] of unreadable) control.fail(path, cause);
  });
  for (const { kind, size } of done ? items : []) {
    if (kind !== 'folder') progress.totalFiles++;
    if (kind === 'file') progress.totalBytes += size;
  }
  return done ? items : [];
}
