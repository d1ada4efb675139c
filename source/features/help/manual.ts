// The pages of docs/, as the build has laid them out for a terminal.

import { readdirSync } from 'node:fs';
import { type Context, command, optional } from '../../app/commands/command.ts';
import { windowType } from '../../app/feature.ts';
import { showsGrid } from '../../app/state/icons.ts';
import type { State } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { closeWindow, topWindow, type Window } from '../../app/state/windows.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { Refusal } from '../../base/errors.ts';
import { shippedPath } from '../../base/folders.ts';
import { message, phrase } from '../../base/messages.ts';
import { childPath, isWithin, type Path } from '../../base/path.ts';
import { withSuggestion } from '../../base/suggest.ts';
import { text } from '../../base/value-kinds.ts';
import { asMember } from '../../base/virtual-path.ts';
import { capabilitiesAt } from '../../file-systems/registry.ts';
import { isPath } from '../../places/address.ts';
import { asInPage } from '../../previews/manual-page.ts';
import { readUserBytes } from '../../settings/config-file.ts';
import { openViewer } from '../viewer/index.ts';

/** A page and perhaps a heading, by the scheme of a place. */
const topics: Readonly<Record<string, string>> = {
  catalog: 'catalogs',
  module: 'modules',
  results: 'finder',
  start: 'start',
  trash: 'file-operations# The trash',
};

const folder = (): Path => shippedPath('dist/manual');
const pathOf = (page: string): Path => childPath(folder(), `${page}.txt`);
const pages = (): string[] => readdirSync(folder()).map((name) => name.replace(/\.txt$/, ''));
const titleOf = (page: string): string =>
  /^# (.*)/m.exec(String(readUserBytes(pathOf(page))))?.[1] ?? page;

function topicOfWindow(window: Window, index: number): string | undefined {
  if ('topic' in window && window.topic) return window.topic;
  // A question is about whatever it stands over, and over the list mostly about a job.
  if (window.kind === 'menu' && window.text)
    return index === 0 ? 'file-operations# Questions' : undefined;
  return window.kind === 'menu' ? 'actions' : windowType(window).topic;
}

function topicInHand(state: State): string {
  const pane = focusedPane(state);
  const { address } = pane;
  const ofWindow = state.windows.map(topicOfWindow).findLast(Boolean);
  if (ofWindow || !isPath(address))
    return ofWindow ?? topics[address.split(':', 1)[0] ?? ''] ?? 'tour';
  if (asMember(address)) return 'archives';
  if (capabilitiesAt(address).remote) return 'servers';
  if (showsGrid(state, pane)) return 'icons';
  return state.resident ? 'shell' : 'tour';
}

function readsManual(state: State): boolean {
  const viewer = topWindow(state, 'viewer');
  return viewer !== undefined && isWithin(viewer.reader.path, folder());
}

/** At the line that holds `topic`. */
export async function openManual(context: Context, page: string, topic = ''): Promise<void> {
  const { store } = context;
  if (!pages().includes(page))
    throw new Refusal(
      withSuggestion(message('The manual has no page "{page}"', { page }), page, pages()),
    );
  if (readsManual(store.state)) store.update(closeWindow);
  const position = Math.max(0, readUserBytes(pathOf(page))?.indexOf(asInPage(topic)) ?? 0);
  const title = message('Manual: {title} (Alt-H lists the pages)', { title: titleOf(page) });
  await openViewer(context, pathOf(page), position, title);
}

function listPages(context: Context): void {
  const all = pages().map((page) => ({
    label: titleOf(page),
    detail: page,
    run: ['manual', page] as const,
  }));
  openPicker(context, { title: message('Manual'), all });
}

export const manual = command({
  name: 'manual',
  title: phrase('Read the manual, at the topic in hand'),
  whileWaiting: 'leaves',
  parameters: { page: optional(text) },
  variants: { contents: phrase('List the pages of the manual') },
  run(context, { page }) {
    const { store } = context;
    if (topWindow(store.state, 'picker')?.openedBy === 'help') store.update(closeWindow);
    const lists = page === 'contents' || (page === undefined && readsManual(store.state));
    if (lists) return listPages(context);
    const [wanted = '', heading] = (page ?? topicInHand(store.state)).split(/(?=#)/);
    return openManual(context, wanted, heading);
  },
});
