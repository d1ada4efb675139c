import { readdirSync } from 'node:fs';
import { decodeLatin1Bytes } from '../../base/bytes.ts';
import { attempt } from '../../base/errors.ts';
import { childPath, native, type Path } from '../../base/path.ts';
import { type EntryKind, kindAt, nameAt } from '../listing.ts';
import { kindOf } from './describe.ts';
import { unsortedEntries } from './list.ts';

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

/** Quicker than `childrenOf`, at five times the memory for each entry. */
export function namesOf(folder: Path): readonly Named[] {
  const read = (encoding: 'utf8' | 'latin1') =>
    readdirSync(native(folder), { withFileTypes: true, encoding });
  const named = attempt(() => {
    const entries = read('utf8');
    if (entries.every(({ name }) => !name.includes('\ufffd'))) {
      return entries.map((entry) => ({ name: entry.name, kind: kindOf(entry) }));
    }
    return read('latin1').map((entry) => ({
      name: decodeLatin1Bytes(entry.name),
      kind: kindOf(entry),
    }));
  });
  return named ?? [...childrenOf(folder)];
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
