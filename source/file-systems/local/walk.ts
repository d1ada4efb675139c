import { readdirSync } from 'node:fs';
import { decodeLatin1Bytes } from '../../base/bytes.ts';
import { attempt } from '../../base/errors.ts';
import { childPath, native, type Path } from '../../base/path.ts';
import { type EntryKind, kindAt, nameAt } from '../../places/listing.ts';
import { kindOf } from './describe.ts';
import { unsortedEntries } from './list.ts';
import { system } from './system.ts';

export interface Named {
  readonly name: string;
  readonly kind: EntryKind;
}

export interface Child extends Named {
  readonly path: Path;
}

/** Reads the whole folder at once, so that it may be changed while its children are gone through. */
export function childrenOf(folder: Path): Iterable<Child> {
  const entries = unsortedEntries(folder);
  return {
    *[Symbol.iterator]() {
      for (let index = 0; index < entries.length; index++) {
        const name = nameAt(entries, index);
        yield { name, path: childPath(folder, name), kind: kindAt(entries, index) };
      }
    },
  };
}

// biome-ignore format: the kernel's numbers, in order
const kindsByType: readonly (EntryKind | undefined)[] = [
  undefined, 'pipe', 'character-device', undefined, 'folder', undefined, 'block-device', undefined,
  'file', undefined, 'link', undefined, 'socket',
];

/** Quicker than `childrenOf`, at five times the memory for each entry. */
export function namesOf(folder: Path): readonly Named[] {
  const read = (): Named[] =>
    readdirSync(native(folder), { withFileTypes: true, encoding: 'latin1' }).map((entry) => ({
      name: decodeLatin1Bytes(entry.name),
      kind: kindOf(entry),
    }));
  return attempt(read) ?? [...childrenOf(folder)];
}

/** Quicker still, once the system's calls are loaded, which takes as long as a thousand folders. */
export function rawNamesOf(folder: Path): readonly Named[] {
  const named: Named[] = [];
  let known = true;
  try {
    const calls = system();
    calls?.readFolder(folder, (name, type) => {
      const kind = kindsByType[type];
      if (kind) named.push({ name: decodeLatin1Bytes(name), kind });
      else known = false;
    });
    return calls && known ? named : namesOf(folder);
  } catch {
    return namesOf(folder);
  }
}

export interface Waiting {
  readonly path: Path;
  /** Folders are numbered as they are visited. */
  readonly parent: number;
}

export interface Walking {
  readonly firstNumber?: number;
  enters?(folder: Path): boolean;
  onUnreadable?(folder: Path, error: unknown): void;
}

/**
 * Each folder in and below those `waiting`, parents first. It follows no link. If it is broken
 * off, `waiting` holds what is left.
 */
export function* walk<Children extends Iterable<Named>>(
  waiting: Waiting[],
  read: (folder: Path) => Children,
  { enters, onUnreadable, firstNumber = 0 }: Walking = {},
): Generator<Waiting & { readonly children: Children }> {
  let number = firstNumber;
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    let children: Children;
    try {
      children = read(next.path);
    } catch (error) {
      onUnreadable?.(next.path, error);
      continue;
    }
    for (const { name, kind } of children) {
      const path = kind === 'folder' && childPath(next.path, name);
      if (path && enters?.(path) !== false) waiting.push({ path, parent: number });
    }
    yield { path: next.path, parent: next.parent, children };
    number++;
  }
}

/** Everything below a folder that can be read, in little memory. */
export function* descendantsOf(top: Path): Generator<Child> {
  for (const { children } of walk([{ path: top, parent: 0 }], childrenOf)) yield* children;
}
