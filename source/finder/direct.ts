// Searching folders as they are now.
import { lstatSync } from 'node:fs';
import { attempt, isMissing } from '../base/errors.ts';
import { childPath, native, type Path } from '../base/path.ts';
import type { EntryKind } from '../places/listing.ts';
import { namesOf, walk } from '../places/local/walk.ts';
import { mountsToPass } from '../places/mounts.ts';
import { contentTest, isAmigaIcon } from './contents.ts';
import {
  acceptsKind,
  type Criteria,
  hasBounds,
  isWithinBounds,
  type Measures,
  queriesOf,
} from './criteria.ts';

export interface DirectListener {
  onHit(query: number, path: Path, kind: EntryKind): void;
  onUnreadable(path: Path, error: unknown): void;
}

export function measure(path: Path): Measures | undefined {
  const status = attempt(() => lstatSync(native(path)));
  return status && { size: status.size, modified: status.mtimeMs };
}

/**
 * One pass over a tree for all queries; `top` has its links followed. It yields after each folder
 * and each file that it has read, for the caller to hand on what has been found, or to stop.
 */
export function* searchFolder(
  top: Path,
  criteria: Criteria,
  listener: DirectListener,
): Generator<void> {
  const queries = queriesOf(criteria);
  const prepare = queries[0]?.prepare ?? String;
  const holdsText = criteria.content
    ? contentTest(criteria.content, criteria.matchCase ?? false)
    : undefined;
  const passed = mountsToPass(false);
  const onUnreadable = (path: Path, error: unknown): void => {
    if (!isMissing(error)) listener.onUnreadable(path, error);
  };

  function qualifies(path: Path, kind: EntryKind): boolean {
    if (!acceptsKind(criteria, kind)) return false;
    if (criteria.withoutIcons && kind === 'file' && isAmigaIcon(path)) return false;
    if (hasBounds(criteria)) {
      const measures = measure(path);
      if (!measures || !isWithinBounds(criteria, measures)) return false;
    }
    try {
      return holdsText?.(path) ?? true;
    } catch (error) {
      onUnreadable(path, error);
      return false;
    }
  }

  for (const { path: folder, children } of walk(top, namesOf, {
    enters: (path) => !passed.has(path),
    onUnreadable,
  })) {
    for (const { name, kind } of children) {
      const prepared = prepare(name);
      let qualified: boolean | undefined;
      for (let query = 0; query < queries.length; query++) {
        if (!queries[query]?.accepts(prepared)) continue;
        const path = childPath(folder, name);
        qualified ??= qualifies(path, kind);
        if (qualified) listener.onHit(query, path, kind);
      }
      if (holdsText && qualified !== undefined) yield;
    }
    yield;
  }
}
