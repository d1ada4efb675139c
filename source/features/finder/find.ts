import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Command,
  type Context,
  command,
  optional,
  unlisted,
} from '../../app/commands/command.ts';
import { currentFolder, shownFolder } from '../../app/state/current-folder.ts';
import { type Form, type FormValues, formValues, withValues } from '../../app/state/form.ts';
import { requireAllowed } from '../../app/state/navigation.ts';
import { notify, type State } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { closeWindow } from '../../app/state/windows.ts';
import { checked, formIn, openForm, reviseForm } from '../../app/windows/form.ts';
import { causeOf, Refusal, withContext } from '../../base/errors.ts';
import { formatCount, message, phrase } from '../../base/messages.ts';
import { abbreviateHome, type Path, parentPath, rootPath } from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import { asMember } from '../../base/virtual-path.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import { isNative } from '../../file-systems/registry.ts';
import { asCatalog, startAddress } from '../../places/address.ts';
import { catalogFolder, catalogName } from '../../places/catalog-files.ts';
import { callCatalogWorker } from '../../search/client.ts';
import type { Search } from '../../search/search.ts';
import { callWorker } from '../../workers/client.ts';
import {
  catalogsIn,
  criteriaIn,
  finderRows,
  fittingRows,
  foldersIn,
  queryNames,
  type Reader,
} from './find-form.ts';
import { beginSearch, searchFolders, stopSearch } from './searches.ts';
import { showResults } from './state.ts';

const liveLines = 8;
/** A search that is done by then appears whole and in order. */
const quickSearch = 250;

/** The options of the last search are offered again, but not its queries. */
let lastValues: Partial<FormValues> = {};

function startingValues(state: State): Partial<FormValues> {
  const { file } = asCatalog(focusedPane(state).address) ?? {};
  const named =
    file && (parentPath(file) === catalogFolder() ? catalogName(file) : abbreviateHome(file));
  const folders = abbreviateHome(shownFolder(state)).replace(/\/?$/, '/');
  return {
    ...lastValues,
    query1: '',
    query2: '',
    query3: '',
    content: '',
    folders,
    ...(named && { source: 'catalogs', catalogs: named }),
  };
}

function openFinder(context: Context): void {
  const rows = withValues(finderRows(), startingValues(context.store.state));
  openForm(context, {
    openedBy: 'find',
    title: message('Find'),
    rows,
    submit: ['find-now'],
    onChange: 'find-live',
  });
  followKeys(context);
}

async function catalogSearch({ store, signal }: Context, values: FormValues, at: Reader) {
  at('source', () => requireAllowed(store.state, startAddress));
  const files = await at('catalogs', () =>
    catalogsIn(values, currentFolder(store.state), { signal }),
  );
  return { files, criteria: criteriaIn(values, at) };
}

async function liveFields(
  context: Context,
  form: Form,
): Promise<{ notes: Map<string, string>; lines: string[] }> {
  const values = formValues(form);
  try {
    const search = await catalogSearch(context, values, (_, read) => read());
    const filled: string[] = queryNames.filter((name) => values[name] !== '');
    const shown = Math.max(0, filled.indexOf(form.rows[form.focus]?.name ?? ''));
    const { counts, first, faults } = await callCatalogWorker('countHits', rootPath, {
      ...search,
      shown,
      most: liveLines,
    });
    const notes = counts.map(
      (count, index) =>
        [
          filled[index] ?? 'query1',
          message('{count} found', { count: formatCount(count) }),
        ] as const,
    );
    return { notes: new Map(notes), lines: [...faults, ...first] };
  } catch (error) {
    return { notes: new Map(), lines: [causeOf(error)] };
  }
}

let counting: 'idle' | 'busy' | 'behind' = 'idle';

/** One count is under way at a time, and the keys typed meanwhile get one more between them. */
function followKeys(context: Context): void {
  const form = formIn(context.store.state, 'find');
  if (!form) return;
  const values = formValues(form);
  const live = values.source === 'catalogs';
  const show = ({ notes, lines }: { notes: Map<string, string>; lines: readonly string[] }): void =>
    reviseForm(
      context,
      ({ rows }) => ({ rows: rows.map((row) => ({ ...row, note: notes.get(row.name) })), lines }),
      'find',
    );
  reviseForm(context, ({ rows }) => ({
    rows: fittingRows(rows, values),
    room: live ? liveLines : 0,
  }));
  if (!live) show({ notes: new Map(), lines: [] });
  if (!live || counting !== 'idle') {
    if (counting === 'busy') counting = 'behind';
    return;
  }
  counting = 'busy';
  void liveFields(context, form).then((fields) => {
    const behind = counting === 'behind';
    counting = 'idle';
    show(fields);
    if (behind) followKeys(context);
  });
}

/** An archive counts as one. */
async function folderAt({ store, signal }: Context, path: Path): Promise<Path> {
  const work = { signal, within: store.state.root };
  const found = await callWorker('describe', path, undefined, work);
  if (found?.kind === 'folder') return found.at ?? path;
  const entered = await callWorker('locateInArchives', path, { path, enters: true }, work);
  if (asMember(entered)?.inner === '') return entered;
  throw new Refusal(message('Not a folder'));
}

async function search(context: Context, values: FormValues, at: Reader): Promise<Search> {
  const { store } = context;
  const criteria = criteriaIn(values, at);
  at('query1', () => {
    if (criteria.queries.length === 0) throw new Refusal(message('Type a name, or * for all'));
  });
  if (values.source === 'catalogs') {
    const source = await catalogSearch(context, values, at);
    const { counts, faults } = await callCatalogWorker(
      'countHits',
      rootPath,
      { ...source, shown: 0, most: 0 },
      context,
    );
    if (faults.length > 0) notify(store, faults.join('; '), 'error');
    return beginSearch(context, {
      titles: criteria.queries.map((query) => query || '*'),
      source,
      counts,
    });
  }
  const [first, ...others] = foldersIn(values);
  const here = shownFolder(store.state);
  const locate = (typed: string): Promise<Path> =>
    at('folders', async () => {
      const path = await resolveTyped(here, typed, context);
      return folderAt(context, path).catch(withContext(abbreviateHome(path)));
    });
  const folders: [Path, ...Path[]] = [await locate(first)];
  for (const other of others) folders.push(await locate(other));
  at('folders', () => {
    if (others.length > 0 && !folders.every(isNative))
      throw new Refusal(message('An archive or a server is searched by itself'));
  });
  const begun = searchFolders(context, folders, criteria);
  await Promise.race([store.until(({ searches }) => !searches[0]?.running), sleep(quickSearch)]);
  return begun;
}

export const findCommands: readonly Command[] = [
  command({
    name: 'find',
    title: phrase('Find files, in folders or catalogs'),
    short: phrase('Find'),
    parameters: { query: optional(text) },
    usesFolder: () => true,
    run(context, { query }) {
      if (query === undefined) return openFinder(context);
      const values = { ...formValues({ rows: finderRows() }), query1: query };
      return search(context, values, (_, read) => read()).then((found) => {
        if (context.signal.aborted) stopSearch();
        else context.store.update((state) => showResults(state, found));
      });
    },
  }),
  command({
    name: 'find-live',
    title: phrase('Bring the finder up to date'),
    listed: unlisted,
    run: followKeys,
  }),
  command({
    name: 'find-source',
    title: phrase('Switch between folders and catalogs'),
    listed: unlisted,
    run(context) {
      reviseForm(
        context,
        (form) => ({
          rows: withValues(form.rows, {
            source: formValues(form).source === 'folders' ? 'catalogs' : 'folders',
          }),
          focus: form.focus < queryNames.length ? form.focus : 0,
        }),
        'find',
      );
      followKeys(context);
    },
  }),
  command({
    name: 'find-now',
    title: phrase('Search as the finder says'),
    listed: unlisted,
    async run(context) {
      const { store, signal } = context;
      const form = formIn(store.state, 'find');
      if (!form) return;
      const values = formValues(form);
      const found = await search(context, values, (name, read) => checked(context, name, read));
      lastValues = values;
      if (signal.aborted) return void stopSearch();
      store.update((state) => showResults(closeWindow(state), found));
    },
  }),
];
