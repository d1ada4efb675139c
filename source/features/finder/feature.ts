import { command, type KeyTable, optional } from '../../app/commands/command.ts';
import type { Feature } from '../../app/feature.ts';
import { focusedPlacement, nameRoom } from '../../app/state/layout.ts';
import { reveal, revealIn } from '../../app/state/navigation.ts';
import { cursorEntry, nameOfRow } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { focusedPane, updateFocusedPane } from '../../app/state/tabs.ts';
import { formIn } from '../../app/windows/form.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { Refusal } from '../../base/errors.ts';
import { clamp } from '../../base/geometry.ts';
import { message, phrase } from '../../base/messages.ts';
import { offlineVolumeOf, refuseOffline } from '../../base/offline-path.ts';
import { textWidth } from '../../base/text-width.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { type Address, asCatalog, asResults, catalogAddress } from '../../places/address.ts';
import { catalogPlace, resultsPlace } from '../../search/places.ts';
import { catalogCommands } from './catalogs.ts';
import { findCommands } from './find.ts';
import { listCommands } from './lists.ts';
import { shownSearch, showResults } from './state.ts';

const sidewaysStep = 16;

function showList(state: State, which: string | undefined): State {
  const shown = shownSearch(state);
  const search = (which === undefined ? undefined : shown) ?? state.searches[0];
  if (!search) throw new Refusal(message('Nothing has been searched for yet'));
  const { length } = search.titles;
  const step = { next: 1, previous: length - 1 }[which ?? ''];
  const list = step === undefined ? Number(which ?? 1) - 1 : ((shown?.list ?? 0) + step) % length;
  if (search.titles[list] === undefined)
    throw new Refusal(message('There is no list {number}', { number: which ?? '' }));
  return showResults(state, search, list);
}

/** An entry of an offline volume is shown in its catalog. */
function showInFolder(state: State): State {
  const entry = cursorEntry(state);
  if (!entry) return state;
  if (offlineVolumeOf(entry.path) === undefined) return reveal(state, entry.path);
  const [label = '', ...steps] = entry.name.split('/');
  const home: Address | undefined = focusedPane(state).rows?.listing.homes?.get(label);
  const volume = home && asCatalog(home);
  if (!volume) refuseOffline(entry.path);
  const name = steps.pop() ?? '';
  return volume
    ? revealIn(
        state,
        catalogAddress({ ...volume, inner: [volume.inner, ...steps].join('/') }),
        name,
      )
    : state;
}

function scrollSideways(state: State, step: number): State {
  const { top = 0, area, pane } = focusedPlacement(state) ?? {};
  const names = Array.from(
    { length: area?.height ?? 0 },
    (_, row) => nameOfRow(pane?.rows, top + row) ?? '',
  );
  const furthest = Math.max(0, ...names.map(textWidth)) - nameRoom(state);
  // The first step shows the names from their beginnings, with nothing left out of their middles.
  const shift = (pane?.shift ?? -sidewaysStep) + step;
  return updateFocusedPane(state, (own) => ({
    ...own,
    shift: shift <= -sidewaysStep || furthest <= 0 ? undefined : clamp(shift, 0, furthest),
  }));
}

const finderKeys: KeyTable = {
  name: 'finder',
  title: phrase('Finding, and catalogs'),
  popup: 'find',
  isShown: (state) => formIn(state, 'find') !== undefined,
  commands: [
    ...findCommands,
    command({
      name: 'results',
      title: phrase('Show the last results'),
      parameters: { list: optional(text) },
      opensField: false,
      variants: {
        next: phrase("The next query's results"),
        previous: phrase("The previous query's results"),
      },
      run: ({ store }, { list }) => store.update((state) => showList(state, list)),
    }),
    command({
      name: 'unreadable',
      title: phrase('List what the search could not read'),
      run(context) {
        const { state } = context.store;
        const all =
          (shownSearch(state) ?? state.searches[0])?.unreadable.map((label) => ({ label })) ?? [];
        if (all.length === 0) throw new Refusal(message('Everything could be read'));
        openPicker(context, { title: message('Unreadable'), all });
      },
    }),
    command({
      name: 'show-in-folder',
      title: phrase('Show the entry in its folder'),
      needsRows: true,
      run: ({ store }) => store.update(showInFolder),
    }),
    command({
      name: 'shift-names',
      title: phrase('Scroll long names sideways'),
      parameters: { direction: choice('left', 'right') },
      variants: {
        right: phrase('Scroll long names right'),
        left: phrase('Scroll long names left'),
      },
      needsRows: true,
      run: ({ store }, { direction }) =>
        store.update((state) =>
          scrollSideways(state, direction === 'right' ? sidewaysStep : -sidewaysStep),
        ),
    }),
    ...listCommands,
    ...catalogCommands,
  ],
};

const finding: KeyTable = {
  name: 'finding',
  title: phrase('In the finder'),
  inWindow: true,
  commands: [],
};

export const finder: Feature = {
  keyTables: [finderKeys, finding],
  windows: {
    find: { keyTables: () => [finding.name], topic: 'finder' },
    scan: { topic: 'catalogs' },
  },
  state: { searches: [] },
  placeAt(address, { searches }) {
    const [catalog, results] = [asCatalog(address), asResults(address)];
    if (!results) return catalog && catalogPlace(catalog);
    return resultsPlace(
      searches.find(({ id }) => id === results.search),
      results.list,
    );
  },
  awaitsRows: (state) =>
    focusedPane(state).rows?.listing.length === 0 && Boolean(shownSearch(state)?.running),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    finder:
      | 'catalog'
      | 'export-catalog'
      | 'find'
      | 'find-live'
      | 'find-now'
      | 'find-source'
      | 'multiscan'
      | 'pipe-list'
      | 'pipe-list-null'
      | 'results'
      | 'save-list'
      | 'save-list-null'
      | 'scan'
      | 'scan-now'
      | 'shift-names'
      | 'show-in-folder'
      | 'unreadable';
  }
}
