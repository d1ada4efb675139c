// What a search or a scan does with each folder. It is told by plain data, so that any thread can do it.

import { hasIconName, isAmigaIcon } from '../amiga/icons/files.ts';
import { causeOf, isMissing } from '../base/errors.ts';
import { childPath, type Path } from '../base/path.ts';
import type { Footprint } from '../file-systems/local/system.ts';
import type { Named } from '../file-systems/local/walk.ts';
import type { EntryKind } from '../places/listing.ts';
import { kindCode } from './catalog/block.ts';
import { contentTest } from './contents.ts';
import { acceptsKind, type Criteria, hasBounds, isWithinBounds, queriesOf } from './criteria.ts';
import { measure, measureAll } from './measure.ts';
import { type Tally, tallyOf } from './usage/tally.ts';

export type Unreadable = readonly [path: Path, cause: string];
export type Hit = readonly [query: number, path: Path, kind: EntryKind];

/** A folder's entries as columns. The names are joined by slashes. */
export interface Measured {
  readonly path: Path;
  readonly names: string;
  readonly kinds: number[];
  readonly sizes: number[];
  readonly seconds: number[];
}

export type Purpose =
  | { readonly search: Criteria }
  | { readonly withoutIcons: boolean }
  | { readonly tally: 'total' | 'by-extension' };
export type Visitor<Value> = (
  folder: Path,
  children: readonly Named[],
  unreadable: Unreadable[],
) => Value | undefined;

/** What a visitor can ask of an entry beyond its name and kind. */
export interface Inspector {
  measureAll(folder: Path, children: readonly Named[]): (Footprint | undefined)[];
  measure(path: Path): Footprint | undefined;
  isIcon(path: Path): boolean;
  /** The test fails for a file that cannot be read. */
  contentTest(text: string, matchCase: boolean): (path: Path) => boolean;
}

const localInspector: Inspector = { measureAll, measure, isIcon: isAmigaIcon, contentTest };

function searcher(criteria: Criteria, { measure, isIcon, contentTest }: Inspector): Visitor<Hit[]> {
  const queries = queriesOf(criteria);
  const prepare = queries[0]?.prepare ?? String;
  const holdsText = criteria.content
    ? contentTest(criteria.content, criteria.matchCase ?? false)
    : undefined;

  function qualifies(path: Path, kind: EntryKind, unreadable: Unreadable[]): boolean {
    if (!acceptsKind(criteria, kind)) return false;
    if (criteria.withoutIcons && kind === 'file' && hasIconName(path) && isIcon(path)) return false;
    if (hasBounds(criteria)) {
      const measures = measure(path);
      if (!measures || !isWithinBounds(criteria, measures)) return false;
    }
    try {
      return holdsText?.(path) ?? true;
    } catch (error) {
      if (!isMissing(error)) unreadable.push([path, causeOf(error)]);
      return false;
    }
  }

  return (folder, children, unreadable) => {
    let hits: Hit[] | undefined;
    for (const { name, kind } of children) {
      const prepared = prepare(name);
      let qualified: boolean | undefined;
      for (let query = 0; query < queries.length; query++) {
        if (!queries[query]?.accepts(prepared)) continue;
        const path = childPath(folder, name);
        qualified ??= qualifies(path, kind, unreadable);
        if (!qualified) break;
        hits ??= [];
        hits.push([query, path, kind]);
      }
    }
    return hits;
  };
}

function measurer(withoutIcons: boolean, inspector: Inspector): Visitor<Measured> {
  return (path, all) => {
    const isIcon = ({ name, kind }: Named): boolean =>
      kind === 'file' && hasIconName(name) && inspector.isIcon(childPath(path, name));
    const children = withoutIcons ? all.filter((child) => !isIcon(child)) : all;
    const measures = inspector.measureAll(path, children);
    return {
      path,
      names: children.map(({ name }) => name).join('/'),
      kinds: children.map((child) => kindCode(child.kind, isIcon(child))),
      sizes: measures.map((own) => own?.size ?? 0),
      seconds: measures.map((own) => Math.floor((own?.modified ?? 0) / 1000)),
    };
  };
}

export function visitorFor(
  purpose: Purpose,
  inspector = localInspector,
): Visitor<Hit[] | Measured | Tally> {
  if ('search' in purpose) return searcher(purpose.search, inspector);
  if ('withoutIcons' in purpose) return measurer(purpose.withoutIcons, inspector);
  const byType = purpose.tally === 'by-extension';
  return (folder, children) =>
    tallyOf(folder, children, inspector.measureAll(folder, children), byType);
}
