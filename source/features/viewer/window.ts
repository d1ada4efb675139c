import type { Context } from '../../app/commands/command.ts';
import { type Reading, readAt } from '../../app/session/reading.ts';
import { openWindow, reviseWindow, topWindow } from '../../app/state/windows.ts';
import { Refusal, withContext } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, type Path } from '../../base/path.ts';
import { type Viewer, viewerPage } from './state.ts';

export function readingOf({ store, signal }: Context): Reading {
  return { store, signal, page: viewerPage(store.state), whole: true };
}

export function viewerOf({ store }: Context): Viewer {
  const viewer = topWindow(store.state, 'viewer');
  if (!viewer) throw new Refusal(message('This works only in the viewer'));
  return viewer;
}

export function revise(context: Context, fields: Partial<Viewer>): void {
  context.store.update((state) => reviseWindow(state, viewerOf(context), fields));
}

export async function openViewer(
  context: Context,
  path: Path,
  position = 0,
  title?: string,
): Promise<void> {
  const reader = await readAt(readingOf(context), path, { position }).catch(
    withContext(baseName(path)),
  );
  const viewer: Viewer = {
    kind: 'viewer',
    title,
    reader,
    query: '',
    backward: false,
    match: undefined,
  };
  context.store.update((state) => openWindow(state, viewer));
}
