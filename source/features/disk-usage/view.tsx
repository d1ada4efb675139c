import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Notice, State } from '../../app/state/state.ts';
import { listHeight, type Picker, type Window } from '../../app/state/windows.ts';
import { entryStyle } from '../../app/ui/cascade/entry-style.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import { type FeatureView, type Placed, windowAt } from '../../app/ui/layer.ts';
import { Frame, type FrameModel } from '../../app/ui/widgets/frame.tsx';
import { paintGauge } from '../../app/ui/widgets/gauge.ts';
import { onWheel, paintList, paintRemark } from '../../app/ui/widgets/list.ts';
import { formatSizeAs } from '../../base/format.ts';
import { scrollTop } from '../../base/geometry.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message, plural } from '../../base/messages.ts';
import { textWidth, truncate, truncateName } from '../../base/text-width.ts';
import type { Settings } from '../../settings/schema.ts';
import type { Role } from '../../settings/theme-file.ts';
import { describeContents } from '../information/index.ts';
import type { Share, UsageView } from './state.ts';

interface Shown {
  readonly window: Picker;
  readonly format: Settings['size_format'];
}

const shareLooks: readonly Role[] = ['folder', 'added', 'changed', 'keyword', 'removed', 'muted'];
/** Rows beside those of the list: the frame, the totals with a gap, and a gap with the keys. */
const usageOverhead = 6;

function paintTotals(
  brush: Brush,
  { usage, format }: { usage: UsageView | undefined; format: Shown['format'] },
): void {
  const count = usage?.found?.total ?? usage?.count;
  const size =
    count &&
    message('{size} in {contents}', {
      size: formatSizeAs(count.disk, format),
      contents: describeContents(count),
    });
  const stage = usage?.found || usage?.error ? undefined : message('Counting…');
  brush.canvas.text(
    1,
    0,
    truncate([stage, size].filter(Boolean).join(' '), brush.canvas.width - 2),
  );
}

function paintRows(brush: Brush, { window, format }: Shown): void {
  const { canvas, theme } = brush;
  const { found, error } = window.usage ?? {};
  if (error) paintRemark(brush, error, 'error');
  if (!found) return;
  const { rows, total } = found;
  if (rows.length === 0) paintRemark(brush, message('Empty'));
  const sizeWidth = Math.max(6, textWidth(formatSizeAs(total.disk, format)));
  const barWidth = Math.min(20, canvas.width >> 2);
  const list = { top: window.top, cursor: window.cursor, length: rows.length };
  const top = scrollTop(list, canvas.height);
  onWheel(brush, 'list-move');
  paintList(brush, {
    ...list,
    top,
    focused: true,
    paintRow(row, y) {
      const { name = '', kind = 'file', disk = 0 } = rows[row] ?? {};
      canvas.text(1, y, formatSizeAs(disk, format).padStart(sizeWidth));
      const x = sizeWidth + barWidth + 3;
      const label = truncateName(kind === 'folder' ? `${name}/` : name, canvas.width - x - 1);
      canvas.text(x, y, label, entryStyle(theme, name, kind));
    },
    onPress: (row, { double }) =>
      brush.run(double ? ['list-accept'] : ['list-row', String(row + 1)]),
  });
  // After the cursor, whose colours would turn a bar inside out.
  for (const [y, { disk }] of rows.slice(top, top + canvas.height).entries()) {
    canvas.tint(sizeWidth + 2, y, barWidth, canvas.background);
    paintGauge(brush, sizeWidth + 2, barWidth, disk / (rows[0]?.disk || 1), y);
  }
}

const chartOf = memoizeLast(
  (shares: readonly Share[], spacing: number, width: number, height: number) => {
    const total = shares.reduce((sum, { bytes }) => sum + bytes, 0);
    const percents = shares.map(({ bytes }) => Math.round((100 * bytes) / total));
    const { barChart }: typeof import('./lazy/chart.ts') = require('./lazy/chart.ts');
    return barChart(percents, spacing, { width, height });
  },
);

function paintChart(
  { canvas, theme }: Brush,
  { shares = [], format }: { shares: readonly Share[] | undefined; format: Shown['format'] },
): void {
  if (shares.length === 0 || canvas.width === 0) return;
  const styleOf = (index: number) => ({
    foreground: theme.styles[shareLooks[index] ?? 'muted'].foreground,
  });
  const height = canvas.height - shares.length - 1;
  const spacing = Math.min(8, Math.floor(canvas.width / shares.length));
  canvas.text(1, 0, message('By type'), theme.styles.muted);
  const chart = height > 2 ? chartOf(shares, spacing, canvas.width, height) : undefined;
  for (const [y, cells] of (chart ?? []).entries()) {
    for (const [x, { character, filled }] of cells.entries())
      canvas.text(
        x + 1,
        y + 1,
        filled ? '█' : character,
        filled ? styleOf(Math.floor(x / spacing)) : {},
      );
  }
  for (const [index, { label, bytes }] of shares.entries()) {
    const [y, size] = [Math.max(0, height) + 1 + index, formatSizeAs(bytes, format)];
    const end = canvas.width - 1 - textWidth(size);
    canvas.text(1, y, '█', styleOf(index));
    canvas.text(3, y, truncate(label, end - 4));
    canvas.text(end, y, size, theme.styles.muted);
  }
}

function paintKeys(brush: Brush, notice: Notice | undefined): void {
  const keys = message('Enter walks in, Left goes up, d trashes, O shows it, r counts again');
  paintRemark(
    brush,
    notice?.level === 'error' ? notice.text : keys,
    notice?.level === 'error' ? 'error' : 'muted',
  );
}

function UsageWindow({ index, width }: { index: number; width: number }): ReactElement {
  const select = (state: State): Shown => ({
    window: state.windows[index] as Picker,
    format: state.settings.size_format,
  });
  const frameOf = (state: State): FrameModel => {
    const { title, items, top, cursor, usage } = select(state).window;
    const [shown, omitted = 0] = [listHeight(state), usage?.found?.omitted];
    return {
      title: message('Disk usage'),
      subtitle: title,
      footer: omitted > 0 ? plural(omitted, 'and one smaller', 'and {count} smaller') : '',
      active: index === state.windows.length - 1,
      top: scrollTop({ top, cursor, length: items.length }, shown),
      shown,
      length: items.length,
    };
  };
  const usageIn = (state: State): UsageView | undefined => select(state).window.usage;
  return (
    <Frame select={frameOf} scrollCommand="list-row">
      <Surface
        height={2}
        select={(state) => ({ usage: usageIn(state), format: state.settings.size_format })}
        paint={paintTotals}
      />
      <Box flexGrow={1} flexBasis={0}>
        <Surface flexGrow={1} select={select} paint={paintRows} />
        <Surface
          width={width < 70 ? 0 : width < 100 ? 31 : 43}
          select={(state) => ({
            shares: usageIn(state)?.shares,
            format: state.settings.size_format,
          })}
          paint={paintChart}
        />
      </Box>
      <Surface height={1} marginTop={1} select={({ notice }) => notice} paint={paintKeys} />
    </Frame>
  );
}

function usageLayer(state: State, _: Window, index: number): Placed {
  const width = Math.min(120, state.size.width - 2);
  const area = {
    x: (state.size.width - width) >> 1,
    y: 1,
    width,
    height: listHeight(state) + usageOverhead,
  };
  return windowAt(state, area, <UsageWindow index={index} width={width} />);
}

export function createView(): FeatureView {
  return { windows: { 'disk-usage': usageLayer } };
}
