import type { ReactElement } from 'react';
import { barsArea, layoutOf, showsButtons, stripWidth } from '../../app/state/layout.ts';
import { iconBand } from '../../app/state/pages.ts';
import type { State } from '../../app/state/state.ts';
import { Surface } from '../../app/ui/ink/surface.tsx';
import type { FeatureView, Layer } from '../../app/ui/layer.ts';
import { Label } from '../../app/ui/widgets/label.tsx';
import { message } from '../../base/messages.ts';
import { buttonBar } from '../buttons/index.ts';
import { PaneView } from './pane.tsx';
import { PreviewView } from './preview-pane.tsx';
import { StatusBar } from './status-bar.tsx';
import { TopBar } from './top-bar.tsx';

function BottomBars({ buttons }: { buttons: boolean }): ReactElement {
  return (
    <>
      <StatusBar />
      {buttons && <Surface height={1} {...buttonBar(0)} />}
    </>
  );
}

function browserLayers(state: State): Layer[] {
  const { width } = state.size;
  const topRow = { x: 0, y: 0, width, height: 1 };
  const { panes, preview } = layoutOf(state);
  if (panes.length === 0) {
    const content = <Label look="muted">{message('Too small')}</Label>;
    return [{ id: 'small', area: topRow, content, background: 'desktop', hasText: true }];
  }
  const paneLayers = panes.map(({ tab, pane, depth, area }): Layer => {
    const tabNumber = state.tabs.indexOf(tab) + 1;
    const content = (
      <PaneView tabNumber={tabNumber} depth={depth} strip={stripWidth(state, pane)} />
    );
    return {
      id: `pane ${tabNumber} ${depth}`,
      area,
      content,
      background: 'pane',
      shadow: state.settings.layout === 'cascade',
    };
  });
  const previewLayers: Layer[] = preview
    ? [
        {
          id: 'preview',
          area: preview,
          content: <PreviewView bandRows={iconBand(state)?.rows ?? 0} />,
          background: 'pane',
          shadow: false,
        },
      ]
    : [];
  return [
    ...previewLayers,
    ...paneLayers,
    { id: 'top', area: topRow, content: <TopBar />, background: 'bar' },
    {
      id: 'bottom',
      area: barsArea(state),
      content: <BottomBars buttons={showsButtons(state)} />,
      background: 'pane',
    },
  ];
}

export function createView(): FeatureView {
  return { layers: browserLayers };
}
