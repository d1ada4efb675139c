import { causeOf, isMissing } from '../base/errors.ts';
import type { Path } from '../base/path.ts';
import { type namesOf, rawNamesOf, type Waiting, walk } from '../file-systems/local/walk.ts';
import { type Purpose, type Unreadable, visitorFor } from './visitors.ts';

/** Within a batch, folders are numbered from here; their real numbers are given when it is handed in. */
export const firstOwnNumber = 2 ** 29;

export interface Brief {
  readonly purpose: Purpose;
  /** Folders not to enter. */
  readonly passed: ReadonlySet<Path>;
}

/** What a few milliseconds of walking have come to. */
export interface WalkBatch<Value = unknown> {
  readonly folders: number;
  readonly found: { readonly parent: number; readonly value: Value }[];
  readonly unreadable: Unreadable[];
  readonly left: Waiting[];
}

/** Returns a function that walks from some folders until it is told that it is enough. */
export function batchWorker({
  purpose,
  passed,
}: Brief): (left: Waiting[], isOver: () => boolean, read?: typeof namesOf) => WalkBatch {
  const visit = visitorFor(purpose);
  // Hashing every path would cost more than this.
  const lengths = new Set(Array.from(passed, ({ length }) => length));
  const enters = (path: Path): boolean => !(lengths.has(path.length) && passed.has(path));
  return (left, isOver, read = rawNamesOf) => {
    const found: WalkBatch['found'] = [];
    const unreadable: Unreadable[] = [];
    const onUnreadable = (path: Path, error: unknown): unknown =>
      isMissing(error) || unreadable.push([path, causeOf(error)]);
    let folders = 0;
    for (const { path, parent, children } of walk(left, read, {
      enters,
      onUnreadable,
      firstNumber: firstOwnNumber,
    })) {
      const value = visit(path, children, unreadable);
      if (value !== undefined) found.push({ parent, value });
      folders++;
      if (isOver()) break;
    }
    return { folders, found, unreadable, left };
  };
}
