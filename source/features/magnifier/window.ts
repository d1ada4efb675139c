// Opening, hiding and placing the magnifier, and choosing what it shows.

import type { Context } from '../../app/commands/command.ts';
import { loadTypes } from '../../app/session/reconfigure.ts';
import { isPictureAt } from '../../app/state/identity.ts';
import { cursorEntry, rowCount } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { openWindow, topWindow } from '../../app/state/windows.ts';
import { Refusal } from '../../base/errors.ts';
import type { Rectangle } from '../../base/geometry.ts';
import { message } from '../../base/messages.ts';
import { needsProgram, pictureKindOf } from '../../previews/picture-kind.ts';
import { callWorker } from '../../workers/client.ts';
import {
  kindOfSource,
  magnifierView,
  newMagnifier,
  sourcePath,
  withinRange,
  withinScreen,
  withMagnifier,
} from './geometry.ts';
import type { Magnifier } from './state.ts';

export function magnifierIn({ store }: Context): Magnifier {
  if (store.state.magnifier) return store.state.magnifier;
  throw new Refusal(message('The magnifier is not open'));
}

export function revise({ store }: Context, fields: Partial<Magnifier>): void {
  store.update((state) => withMagnifier(state, fields));
}

export function withoutFocus(state: State): State {
  return { ...state, windows: state.windows.filter(({ kind }) => kind !== 'magnifier') };
}

function withSource(state: State, source: Magnifier['source']): State {
  const magnifier = state.magnifier ?? newMagnifier(state, source);
  const fresh = {
    ...magnifier,
    source,
    ofShell: false,
    visible: true,
    active: true,
    frozen: false,
    centre: undefined,
    pointer: undefined,
  };
  return { ...state, magnifier: { ...fresh, path: sourcePath(state, fresh) } };
}

async function sourceAtCursor(context: Context): Promise<'cursor' | 'screen'> {
  const entry = cursorEntry(context.store.state);
  const facts =
    entry &&
    (await callWorker('examine', entry.path, true, {
      signal: context.signal,
      within: context.store.state.root,
    }).catch(() => undefined));
  const kind = facts && pictureKindOf(facts);
  return kind && !(needsProgram(kind) && facts.packed) ? 'cursor' : 'screen';
}

/** A new magnifier shows the file under the cursor if that is a picture, and else the screen. */
export async function showMagnifier(
  context: Context,
  focused: boolean,
  wanted?: 'cursor' | 'screen' | 'shell',
): Promise<void> {
  const { store } = context;
  const ofShell = wanted === 'shell';
  if (ofShell && !store.state.shellScreen) throw new Refusal(message('No shell has been started'));
  const source =
    (ofShell ? 'screen' : wanted) ??
    (store.state.magnifier ? undefined : await sourceAtCursor(context));
  context.signal.throwIfAborted();
  store.update((state) => {
    const { former, fullScreen = false } = state.magnifier ?? {};
    const back = {
      visible: true,
      fullScreen: (focused && former?.fullScreen) || fullScreen,
      former: undefined,
      ofShell,
    };
    const shown = withMagnifier(source ? withSource(state, source) : state, back);
    return focused && !topWindow(shown, 'magnifier')
      ? openWindow(withoutFocus(shown), { kind: 'magnifier' })
      : shown;
  });
}

export function jump({ store }: Context): void {
  const { state } = store;
  const others = state.tabs.map(({ id }) => id).filter((id) => id !== state.activeTab);
  const sources: Magnifier['source'][] = ['cursor', 'screen', ...others];
  const next = sources[sources.indexOf(state.magnifier?.source ?? 'cursor') + 1] ?? 'cursor';
  store.update((current) => withSource(current, next));
}

/** With the setting that keeps the same part in view, the factors follow the size. */
export function reshape(
  context: Context,
  fields: { area?: Rectangle; fullScreen?: boolean },
): void {
  const { state } = context.store;
  const before = magnifierIn(context);
  if (fields.area && !before.movable)
    throw new Refusal(message('The magnifier is fixed; M makes it movable'));
  const after = {
    ...before,
    ...fields,
    area: withinScreen(fields.area ?? before.area, state.size),
  };
  const [{ window: old, zoom }, { window }] = [
    magnifierView(state, before),
    magnifierView(state, after),
  ];
  if (!state.settings.magnifier_keep_area || zoom === 'fit' || !('x' in zoom)) {
    revise(context, after);
    return;
  }
  const x = (zoom.x * window.width) / old.width;
  const y = before.locked ? x : (zoom.y * window.height) / old.height;
  revise(context, {
    ...after,
    zoom: { ...after.zoom, [kindOfSource(after)]: withinRange({ x, y }) },
  });
}

/** Moves the file cursor, which the magnifier then follows. */
export function stepPicture(context: Context, step: 1 | -1): void {
  const { store, next } = context;
  loadTypes(context);
  const pane = focusedPane(store.state);
  let row = pane.cursor + step;
  while (row >= 0 && row < rowCount(pane) && !isPictureAt(store.state, pane, row)) row += step;
  if (row < 0 || row >= rowCount(pane))
    throw new Refusal(
      step > 0 ? message('This is the last picture') : message('This is the first picture'),
    );
  store.update((state) => withSource(state, 'cursor'));
  next(['row', String(row + 1)]);
}
