import type { ReactElement } from 'react';
import { message } from '../base/messages.ts';
import { desktopArea, layoutOf } from '../state/layout.ts';
import type { State } from '../state/state.ts';
import { ButtonBar } from './bars/button-bar.tsx';
import { StatusBar } from './bars/status-bar.tsx';
import { TopBar } from './bars/top-bar.tsx';
import { PaneView } from './cascade/pane.tsx';
import { PreviewView } from './cascade/preview.tsx';
import type { Layer } from './layer.ts';
import { Label } from './widgets/label.tsx';
import { type Stage, windowLayers } from './window-layers.tsx';

function browserLayers(state: State, { features }: Stage): Layer[] {
  const { width, height } = state.size;
  const bar = (
    id: string,
    y: number,
    background: Layer['background'],
    content: ReactElement,
  ): Layer => ({
    id,
    area: { x: 0, y, width, height: 1 },
    background,
    content,
  });
  const { panes, preview } = layoutOf(state);
  if (panes.length === 0) {
    return [
      {
        ...bar('small', 0, 'desktop', <Label look="muted">{message('Too small')}</Label>),
        hasText: true,
      },
    ];
  }
  const desktop = desktopArea(state);
  const paneLayers = panes.map(({ tab, depth, area }): Layer => {
    const tabNumber = state.tabs.indexOf(tab) + 1;
    const content = <PaneView tabNumber={tabNumber} depth={depth} />;
    return {
      id: `pane ${tabNumber} ${depth}`,
      area,
      content,
      background: 'pane',
      shadow: state.settings.layout === 'cascade',
    };
  });
  const layers: (Layer | false | undefined)[] = [
    preview && { id: 'preview', area: preview, content: <PreviewView />, background: 'pane' },
    ...paneLayers,
    bar('top', 0, 'bar', <TopBar />),
    bar('status', desktop.y + desktop.height, 'pane', <StatusBar />),
    state.settings.buttons && bar('buttons', height - 1, 'pane', <ButtonBar features={features} />),
  ];
  return layers.filter((layer) => !!layer);
}

/** Every layer on the screen, from the bottom up. */
export function sceneOf(state: State, stage: Stage): Layer[] {
  const covered = state.windows.some(({ kind }) => kind === 'viewer');
  return [...(covered ? [] : browserLayers(state, stage)), ...windowLayers(state, stage)];
}
