import { enterFolder, replacePane } from '../../app/state/navigation.ts';
import type { State } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { baseName, type Path } from '../../base/path.ts';
import { asResults, resultsAddress } from '../../places/address.ts';
import type { Entries } from '../../places/listing.ts';
import { EntryCollector } from '../../places/listing-builder.ts';
import { hitName } from '../../search/hits.ts';
import type { Search } from '../../search/search.ts';

const mostKept = 4;

/** Marks in earlier results go, since they could no longer be seen. */
export function withSearch(state: State, search: Search): State {
  const tabs = state.tabs.map((tab) => ({
    ...tab,
    marks: new Map([...tab.marks].filter(([place]) => !asResults(place))),
  }));
  return { ...state, tabs, searches: [search, ...state.searches.slice(0, mostKept - 1)] };
}

export function reviseSearch(
  state: State,
  id: number,
  change: (search: Search) => Partial<Search>,
): State {
  const searches = state.searches.map((search) =>
    search.id === id ? { ...search, ...change(search) } : search,
  );
  return { ...state, searches };
}

/** Adds hits to each list. */
export function withHits(
  { source, counts }: Search,
  added: readonly (Entries | undefined)[],
): Partial<Search> {
  if ('files' in source) return {};
  const hits = source.hits.map((parts, list) =>
    added[list]?.length ? [...parts, added[list]] : parts,
  );
  return {
    source: { ...source, hits },
    counts: counts.map((count, list) => count + (added[list]?.length ?? 0)),
  };
}

/** The search whose results the focused pane shows. */
export function shownSearch(state: State): (Search & { readonly list: number }) | undefined {
  const shown = asResults(focusedPane(state).address);
  const search = shown && state.searches.find(({ id }) => id === shown.search);
  return search && { ...search, list: shown.list };
}

/** Keeps entries in the list under their new names. */
export function withRenamedHits(state: State, paths: readonly Path[]): State {
  const shown = shownSearch(state);
  if (!shown || 'files' in shown.source) return state;
  const collector = new EntryCollector();
  for (const path of paths) collector.add(hitName(shown.source.base, path), 'file');
  const added = shown.titles.map((_, list) =>
    list === shown.list ? collector.finish() : undefined,
  );
  return reviseSearch(state, shown.id, (search) => ({
    ...withHits(search, added),
    counts: search.counts,
  }));
}

/** Results pop up from the current pane, or take the place of other results. */
export function showResults(state: State, { id, titles }: Search, list = 0): State {
  const address = resultsAddress({ search: id, list, title: titles[list] ?? '' });
  return asResults(focusedPane(state).address)
    ? replacePane(state, address)
    : enterFolder(state, address);
}

/** Among results, the last part of a path may not tell two entries apart. */
export function listedName(state: State, path: Path): string {
  const source = shownSearch(state)?.source;
  return source && 'base' in source ? hitName(source.base, path) : baseName(path);
}

declare module '../../app/state/state.ts' {
  interface State {
    /** Newest first. */
    readonly searches: readonly Search[];
  }
}
