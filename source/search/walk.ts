// The one walk for searching, scanning and measuring. Local folders take the parallel walk, and
// any other file system is walked through its interface, with the same visitors.
import { looksLikeIcon } from '../amiga/icons/fields.ts';
import { baseName, childPath, type Path } from '../base/path.ts';
import {
  contentsOf,
  type FileSystem,
  headsOf,
  type Item,
  type Visit,
  walkItems,
} from '../file-systems/file-system.ts';
import type { Footprint } from '../file-systems/local/system.ts';
import type { Named } from '../file-systems/local/walk.ts';
import { fileSystemAt, isNative } from '../file-systems/registry.ts';
import { streamTest } from './contents.ts';
import { parallelWalk } from './parallel-walk.ts';
import { type Inspector, type Purpose, type Unreadable, visitorFor } from './visitors.ts';

export interface WalkStep<Value> {
  /** `parent` numbers the folders as they are visited. */
  readonly found: readonly { readonly parent: number; readonly value: Value }[];
  readonly unreadable: readonly Unreadable[];
  /** The entries of these folders, where they cannot be looked up afterwards. */
  readonly items?: ReadonlyMap<Path, Item>;
}

export interface WalkOptions {
  readonly oneFileSystem?: boolean | undefined;
  /** Whether to take no file for an icon, rather than read it to tell. */
  readonly namesOnly?: boolean;
}

export const namedOf = ({ path, kind }: Item): Named => ({ name: baseName(path), kind });

/** Nothing is known of blocks, so a file takes as much room as it is long. */
export function footprintOf({ kind, size, modified, twin }: Item): Footprint {
  return {
    size,
    modified,
    blocks: kind === 'folder' ? 0 : size / 512,
    links: twin ? 2 : 1,
    identity: twin,
  };
}

/** Visitors cannot wait for a read. So they run once to say which files they would read, and again with the answers. */
async function visitAll<Value>(
  fileSystem: FileSystem,
  visits: readonly Visit[],
  purpose: Purpose,
  { namesOnly }: WalkOptions,
): Promise<WalkStep<Value>> {
  const items = new Map(
    visits.flatMap(({ children }) => children.map((item) => [item.path, item])),
  );
  const measure = (path: Path): Footprint => footprintOf(items.get(path) as Item);
  const run = (answers: Pick<Inspector, 'isIcon' | 'contentTest'>): WalkStep<Value> => {
    const measureAll: Inspector['measureAll'] = (folder, children) =>
      children.map(({ name }) => measure(childPath(folder, name)));
    const visitor = visitorFor(purpose, { ...answers, measure, measureAll });
    const unreadable: Unreadable[] = [];
    const found = visits.flatMap(({ path, parent, children }) => {
      const value = visitor(path, children.map(namedOf), unreadable) as Value | undefined;
      return value === undefined ? [] : { parent, value };
    });
    return { found, unreadable, items };
  };

  const [icons, texts] = [new Set<Item>(), new Set<Item>()];
  const note =
    (wanted: Set<Item>) =>
    (path: Path): boolean =>
      !wanted.add(items.get(path) as Item);
  const first = run({ isIcon: note(icons), contentTest: () => note(texts) });
  if (namesOnly || icons.size + texts.size === 0) return first;

  const heads = await headsOf(fileSystem, [...icons], 8);
  const results = new Map<Path, PromiseSettledResult<boolean>>();
  if (texts.size > 0 && 'search' in purpose) {
    const holdsText = streamTest(purpose.search.content ?? '', purpose.search.matchCase ?? false);
    for await (const [{ path }, chunks] of contentsOf(fileSystem, [...texts]))
      results.set(path, (await Promise.allSettled([holdsText(chunks)]))[0]);
  }
  return run({
    isIcon: (path) => looksLikeIcon(heads.get(path) ?? Buffer.alloc(0)),
    contentTest: () => (path) => {
      const result = results.get(path);
      if (result?.status === 'rejected') throw result.reason;
      return result?.value ?? false;
    },
  });
}

async function* walkInterface<Value>(
  top: Path,
  purpose: Purpose,
  options: WalkOptions,
): AsyncGenerator<WalkStep<Value>> {
  const fileSystem = await fileSystemAt(top);
  const unreadable: Unreadable[] = [];
  const visits: Visit[] = [];
  const step = async (): Promise<WalkStep<Value>> => {
    const own = await visitAll<Value>(fileSystem, visits.splice(0), purpose, options);
    return { ...own, unreadable: [...unreadable.splice(0), ...own.unreadable] };
  };
  for await (const visit of walkItems(fileSystem, top, (...failure) => unreadable.push(failure))) {
    visits.push(visit);
    // All of an archive goes together, so that it is unpacked only once.
    if (!fileSystem.readTogether) yield step();
  }
  yield step();
}

/** It yields often, with or without results. `top` has its links followed. */
export function walkFolders<Value>(
  top: Path,
  purpose: Purpose,
  options: WalkOptions = {},
): Iterable<WalkStep<Value>> | AsyncIterable<WalkStep<Value>> {
  return isNative(top)
    ? parallelWalk<Value>(top, purpose, options.oneFileSystem)
    : walkInterface<Value>(top, purpose, options);
}
