import { keepWithin } from '../../base/geometry.ts';
import { memoizeLast } from '../../base/memo.ts';
import { candidates } from '../../settings/keymap/chain.ts';
import { strokeLabel } from '../../settings/keymap/labels.ts';
import { boundItems } from '../commands/catalog.ts';
import { activeChain } from '../commands/chain.ts';
import { isCovered } from '../feature.ts';
import { desktopArea, wholeScreen } from '../state/layout.ts';
import type { State } from '../state/state.ts';
import type { WindowId } from '../state/windows.ts';
import type { FeatureView, Layer } from './layer.ts';
import { type KeyHints, KeyHintsView, keyHintsSize } from './windows/key-hints.tsx';

const hintsFor = memoizeLast(
  (keymap: State['keymap'], windows: State['windows'], keys: State['pendingKeys']): KeyHints => ({
    title: keys.map(strokeLabel).join(' '),
    items: boundItems(candidates(activeChain({ keymap, windows }), keys), keys.length),
  }),
);

function hintsLayer(state: State): Layer {
  const hints = hintsFor(state.keymap, state.windows, state.pendingKeys);
  const { width, height } = keyHintsSize(hints);
  const wanted = {
    x: state.size.width - width - 3,
    y: desktopArea(state).height - height - 1,
    width,
    height,
  };
  const area = keepWithin(wanted, wholeScreen(state));
  const content = <KeyHintsView {...hints} rows={area.height - 2} />;
  return { id: 'hints', area, content, background: 'pane', shadow: true, hasText: true };
}

function windowLayers(state: State, views: readonly FeatureView[]): Layer[] {
  const viewOf = (id: WindowId | undefined) =>
    id && views.find(({ windows }) => windows?.[id])?.windows?.[id];
  return state.windows.flatMap((window, index) => {
    const layerOf =
      viewOf('openedBy' in window ? window.openedBy : undefined) ?? viewOf(window.kind);
    // A menu keeps its cursor in React, so each menu needs a root that is new.
    const id = `window ${index} ${window.kind === 'menu' ? window.serial : window.kind}`;
    return layerOf ? { id, ...layerOf(state, window, index) } : [];
  });
}

/** Every layer on the screen, from the bottom up. */
export function sceneOf(state: State, views: readonly FeatureView[]): Layer[] {
  return [
    ...(isCovered(state) ? [] : views.flatMap(({ layers }) => layers?.(state) ?? [])),
    ...windowLayers(state, views),
    ...(state.pendingKeys.length > 0 ? [hintsLayer(state)] : []),
  ];
}
