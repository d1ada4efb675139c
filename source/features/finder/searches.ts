// Runs searches, and keeps what they find in the store.

import type { Session } from '../../app/session/session.ts';
import { notify } from '../../app/state/state.ts';
import { decodeBytes } from '../../base/bytes.ts';
import { causeOf, Refusal, withContext } from '../../base/errors.ts';
import { message, plural } from '../../base/messages.ts';
import { abbreviateHome, commonFolder, isWithin, type Path } from '../../base/path.ts';
import { resolveAll } from '../../file-systems/local/resolve.ts';
import { resultsAddress } from '../../places/address.ts';
import { EntryCollector } from '../../places/listing-builder.ts';
import { callSearchWorker } from '../../search/client.ts';
import type { Criteria } from '../../search/criteria.ts';
import { hitName, mostHits } from '../../search/hits.ts';
import type { Findings } from '../../search/operations.ts';
import type { Search } from '../../search/search.ts';
import { reviseSearch, withHits, withSearch } from './state.ts';

let searchesBegun = 0;
let running: AbortController | undefined;

/** Returns whether there was a search to stop. */
export function stopSearch(): boolean {
  const stopped = running;
  running = undefined;
  stopped?.abort();
  return stopped !== undefined;
}

export function beginSearch(
  { store }: Session,
  fields: Pick<Search, 'titles' | 'source'> & Partial<Search>,
): Search {
  stopSearch();
  const counts = fields.titles.map(() => 0);
  const search = {
    id: ++searchesBegun,
    counts,
    running: false,
    unreadable: [],
    stale: false,
    ...fields,
  };
  store.update((state) => withSearch(state, search));
  return search;
}

type Finding = (add: (findings: Findings) => void, signal: AbortSignal) => Promise<void>;

function stream(session: Session, titles: readonly string[], base: Path, find: Finding): Search {
  const { store, refresh, reread } = session;
  const search = beginSearch(session, {
    titles,
    running: true,
    source: { base, hits: titles.map(() => []) },
  });
  const controller = new AbortController();
  running = controller;
  const revise = (
    change: (search: Search) => Partial<Search>,
    show: Session['reread'] = refresh,
  ): void => {
    store.update((state) => reviseSearch(state, search.id, change));
    for (const [list, title] of titles.entries())
      show(resultsAddress({ search: search.id, list, title }));
  };
  const add = ({ hits, unreadable }: Findings): void =>
    revise((known) => ({
      ...withHits(known, hits),
      unreadable: unreadable.length > 0 ? [...known.unreadable, ...unreadable] : known.unreadable,
    }));
  const finish = (error?: unknown): void => {
    if (running === controller) running = undefined;
    // Keys then wait for the last hits, and for their final order.
    revise(() => ({ running: false }), reread);
    const [first, ...others] =
      store.state.searches.find(({ id }) => id === search.id)?.unreadable ?? [];
    const unread =
      first &&
      plural(
        others.length + 1,
        'One was unreadable: {first}',
        '{count} were unreadable, such as {first}',
        { first },
      );
    const text = controller.signal.aborted
      ? message('The search was stopped')
      : error
        ? causeOf(error)
        : unread;
    if (text && store.state.searches[0]?.id === search.id && !running) {
      notify(store, text, controller.signal.aborted ? 'information' : 'error');
    }
  };
  find(add, controller.signal).then(() => finish(), finish);
  return search;
}

export function searchFolders(
  session: Session,
  folders: readonly [Path, ...Path[]],
  criteria: Criteria,
): Search {
  const base = commonFolder(folders);
  const within = session.store.state.root;
  const titles = criteria.queries.map((query) => query || '*');
  return stream(session, titles, base, async (onProgress, signal) => {
    for (const folder of folders) {
      const prefix = folder === base ? '' : `${hitName(base, folder)}/`;
      await callSearchWorker(
        'search',
        folder,
        { criteria, prefix },
        { onProgress, signal, within },
      ).catch(withContext(abbreviateHome(folder)));
    }
  });
}

/** Paths end in line feeds, unless the first stretch that has any end has a zero byte. */
export function listPiped(session: Session, base: Path, input: NodeJS.ReadStream): Search {
  const { root } = session.store.state;
  return stream(session, [message('Standard input')], base, async (add, signal) => {
    let [rest, count] = ['', 0];
    let separator: string | RegExp | undefined;
    const take = async (lines: readonly string[]): Promise<void> => {
      const texts = lines
        .filter((line) => line !== '' && !line.includes('\0'))
        .map((line) => decodeBytes(Buffer.from(line, 'latin1')));
      const paths = await resolveAll(base, texts, { signal });
      const collector = new EntryCollector();
      for (const [index, path] of paths.entries()) {
        // What leads nowhere is left out, as is what does not exist.
        if (typeof path !== 'string' || (root && !isWithin(path, root))) continue;
        collector.add(hitName(base, path), texts[index]?.endsWith('/') ? 'folder' : 'file');
      }
      count += collector.length;
      add({ hits: [collector.finish()], unreadable: [] });
    };
    signal.addEventListener('abort', () => input.destroy());
    for await (const chunk of input) {
      rest += (chunk as Buffer).toString('latin1');
      separator ??= rest.includes('\0') ? '\0' : rest.includes('\n') ? /\r?\n/ : undefined;
      const lines = separator ? rest.split(separator) : [rest];
      rest = lines.pop() ?? '';
      await take(lines);
      if (count >= mostHits || rest.length > 1 << 16)
        throw new Refusal(message('Standard input must be a list of at most 2,000,000 paths'));
    }
    await take([rest]);
  });
}
