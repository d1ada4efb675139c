import type { ReactElement } from 'react';
import { barsArea, layoutOf, showsButtons, stripWidth } from '../../app/state/layout.ts';
import { iconBand } from '../../app/state/pages.ts';
import type { State } from '../../app/state/state.ts';
import type { Layer } from '../../app/ui/layer.ts';
import { Label } from '../../app/ui/widgets/label.tsx';
import { type Stage, windowLayers } from '../../app/ui/window-layers.tsx';
import { message } from '../../base/messages.ts';
import { ButtonBar } from '../buttons/button-bar.tsx';
import { dragLayers } from '../file-operations/view.tsx';
import { magnifierLayer } from '../magnifier/view.tsx';
import { taskbarArea } from '../start-menu/tasks.ts';
import { Taskbar } from '../start-menu/view.tsx';
import { PaneView } from './pane.tsx';
import { PreviewView } from './preview-pane.tsx';
import { StatusBar } from './status-bar.tsx';
import { TopBar } from './top-bar.tsx';

function BottomBars({
  features,
  buttons,
}: Pick<Stage, 'features'> & { buttons: boolean }): ReactElement {
  return (
    <>
      <StatusBar />
      {buttons && <ButtonBar features={features} />}
    </>
  );
}

function browserLayers(state: State, { features }: Stage): Layer[] {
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
  const taskbar = taskbarArea(state);
  const taskbarLayers: Layer[] = taskbar
    ? [{ id: 'taskbar', area: taskbar, content: <Taskbar />, background: 'bar', finish: 'taskbar' }]
    : [];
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
      content: <BottomBars features={features} buttons={showsButtons(state)} />,
      background: 'pane',
    },
    ...taskbarLayers,
  ];
}

export function magnifiesShell({ magnifier, windows }: State): boolean {
  return Boolean(magnifier?.ofShell) && windows.some(({ kind }) => kind === 'magnifier');
}

/** Every layer on the screen, from the bottom up. */
export function sceneOf(state: State, stage: Stage): Layer[] {
  const { magnifier, windows } = state;
  const covered = windows.some(({ kind }) => kind === 'viewer') || magnifiesShell(state);
  const floats =
    magnifier?.visible && !covered && !windows.some(({ kind }) => kind === 'magnifier');
  return [
    ...(covered ? [] : browserLayers(state, stage)),
    ...(floats ? [{ id: 'magnifier', ...magnifierLayer(state, magnifier, stage.lens) }] : []),
    ...dragLayers(state),
    ...windowLayers(state, stage),
  ];
}
