import { attempt } from '../../base/errors.ts';
import { childPath, type Path } from '../../base/path.ts';
import { type EntryKind, kindAt, nameAt } from '../listing.ts';
import { unsortedEntries } from './list.ts';

export interface Child {
  readonly name: string;
  readonly path: Path;
  readonly kind: EntryKind;
}

/** Reads the whole folder at once, so that it may be changed while its children are gone through. */
export function childrenOf(folder: Path): Iterable<Child> {
  const entries = unsortedEntries(folder);
  return (function* () {
    for (let index = 0; index < entries.length; index++) {
      const name = nameAt(entries, index);
      yield { name, path: childPath(folder, name), kind: kindAt(entries, index) };
    }
  })();
}

/** Everything below a folder, parents first. It follows no link, and passes what it cannot read. */
export function* walk(folder: Path): Generator<Child> {
  const open: Iterator<Child>[] = [];
  const enter = (path: Path): void => {
    const children = attempt(() => childrenOf(path));
    if (children) open.push(children[Symbol.iterator]());
  };
  enter(folder);
  for (let step = open.at(-1)?.next(); step; step = open.at(-1)?.next()) {
    if (step.done) {
      open.pop();
      continue;
    }
    yield step.value;
    if (step.value.kind === 'folder') enter(step.value.path);
  }
}
