import { layoutOf } from '../../app/state/layout.ts';
import type { State } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { topWindow } from '../../app/state/windows.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import type { FeatureView, Layer, Stage } from '../../app/ui/layer.ts';
import { paintSelection } from '../../app/ui/widgets/list.ts';
import { contains, type Point } from '../../base/geometry.ts';
import { isMenu } from '../../places/address.ts';
import { jobLine, unfinishedJobs } from '../jobs/index.ts';
import { jobWidth, type PlacedTask, placeTasks, taskbarArea, toolTexts, widthOf } from './tasks.ts';

function select(state: State) {
  return {
    // As text, so that the slice compares equal while only a cursor moves.
    content: JSON.stringify([placeTasks(state), toolTexts(state)]),
    cursor: topWindow(state, 'taskbar')?.cursor,
    job: unfinishedJobs(state).at(-1),
  };
}

function paintTask(brush: Brush, { x, width, label, index, lit, run, item }: PlacedTask): void {
  const { canvas, theme } = brush;
  const own = lit ? theme.styles.active_title : {};
  canvas.text(x, 0, ` ${label} `, index === 0 ? theme.styles.active_tab : own);
  if (theme.taskbar_border) canvas.text(x + width, 0, '│', theme.styles.border);
  const edit = ['taskbar-edit', item?.label ?? ''] as const;
  canvas.onMouse(
    ({ action, button }) =>
      action === 'press' && brush.run(['taskbar-leave'], button === 'right' ? edit : run),
    { x, width },
  );
}

function paint(brush: Brush, { content, cursor, job }: ReturnType<typeof select>): void {
  const { canvas, theme, run } = brush;
  const [tasks, tools] = JSON.parse(content) as [PlacedTask[], string[]];
  for (const task of tasks) paintTask(brush, task);
  const chosen = tasks.find(({ index }) => index === cursor);
  if (chosen) {
    paintSelection(brush, 0, chosen.x, chosen.width);
    // The Start button has the cursor's colours all the time.
    if (cursor === 0) canvas.text(chosen.x, 0, '▶');
  }
  let x = canvas.width - widthOf(tools);
  if (job) {
    const line = jobLine(job, jobWidth - 2);
    line.paint(brush, x - 1 - line.width);
    canvas.onClick(() => run(['taskbar-leave'], ['jobs']), {
      x: x - 1 - line.width,
      width: line.width,
    });
  }
  for (const text of tools) {
    if (theme.taskbar_border) canvas.text(x, 0, '│', theme.styles.border);
    x = canvas.text(x + 1, 0, ` ${text} `);
  }
}

function opensStart(state: State, { x, y }: Point): boolean {
  const { settings, size, windows } = state;
  const free = windows.length === 0 && !isMenu(focusedPane(state).address);
  return settings.start_corner && free && x === 0 && y === size.height - 1;
}

function taskbarLayers(state: State): Layer[] {
  const area = taskbarArea(state);
  if (!area || layoutOf(state).panes.length === 0) return [];
  const content = <Surface height={1} select={select} paint={paint} />;
  return [{ id: 'taskbar', area, content, background: 'bar', finish: 'taskbar' }];
}

export function createView({ run }: Stage): FeatureView {
  return {
    layers: taskbarLayers,
    onMouse(mouse, state, layers) {
      if (mouse.action === 'move' && opensStart(state, mouse)) run(['start']);
      const leaves = mouse.action === 'press' && !mouse.double && topWindow(state, 'taskbar');
      if (leaves && layers.findLast(({ area }) => contains(area, mouse))?.id !== 'taskbar')
        run(['taskbar-leave']);
      return false;
    },
  };
}
