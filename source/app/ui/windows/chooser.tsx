import { Box } from 'ink';
import type { ReactElement } from 'react';
import { scrollTop } from '../../../base/geometry.ts';
import { message } from '../../../base/messages.ts';
import { widestOf } from '../../../base/text-width.ts';
import { hasChecks } from '../../state/menu-layout.ts';
import type { State } from '../../state/state.ts';
import { isKeysOnly, listHeight, type Picker, type Prompt } from '../../state/windows.ts';
import { type Brush, Surface } from '../ink/surface.tsx';
import { type Placed, windowAt } from '../layer.ts';
import { paintField } from '../widgets/field.ts';
import { Frame, type FrameModel } from '../widgets/frame.tsx';
import { type ItemColumns, paintItem } from '../widgets/item-row.ts';
import { onWheel, paintList, paintRemark } from '../widgets/list.ts';

const mostCompletionRows = 10;

/** Rows for the list under the field. A picker keeps its height while it is narrowed. */
export function listRows(state: State, window: Picker | Prompt): number {
  const wanted =
    window.kind === 'picker'
      ? window.all.length
      : Math.min(mostCompletionRows, window.completions.length);
  return Math.min(Math.max(wanted, Number(isKeysOnly(window))), listHeight(state));
}

function scrollOf(
  window: Picker | Prompt,
  rows: number,
): { top: number; cursor: number; length: number } {
  const list =
    window.kind === 'picker'
      ? { top: window.top, cursor: window.cursor, length: window.items.length }
      : { top: 0, cursor: window.offered, length: window.completions.length };
  return { ...list, top: scrollTop(list, rows) };
}

function columnsFor({ all }: Picker, width: number): ItemColumns {
  const keys = Math.min(widestOf(all.map((item) => item.keys ?? '')), Math.floor(width * 0.4));
  const detail =
    Math.min(widestOf(all.map(({ label }) => label)), Math.max(48, width - keys - 24)) + 3;
  const fits = all.some((item) => item.detail) && detail + keys + 14 < width;
  return { keys, detail: fits ? detail : undefined, checks: hasChecks(all) };
}

function paintPicker(brush: Brush, window: Picker): void {
  const columns = columnsFor(window, brush.canvas.width);
  onWheel(brush, 'list-move');
  if (window.items.length === 0) paintRemark(brush, window.empty ?? message('Nothing matches'));
  paintList(brush, {
    ...scrollOf(window, brush.canvas.height),
    focused: true,
    paintRow: (row, y) => paintItem(brush, y, window.items[row] ?? { label: '' }, columns),
    // Where keys act on a row, a click only picks it out.
    onPress: (row, { double }) =>
      double === isKeysOnly(window)
        ? brush.run(['list-accept', String(row + 1)])
        : double || brush.run(['list-row', String(row + 1)]),
  });
}

function paintCompletions(brush: Brush, window: Prompt): void {
  const { completions } = window;
  onWheel(brush, 'offer');
  paintList(brush, {
    ...scrollOf(window, brush.canvas.height),
    focused: true,
    paintRow(row, y) {
      const label = /[^/]*\/?$/.exec(completions[row] ?? '')?.[0] ?? '';
      brush.canvas.text(3, y, label, label.endsWith('/') ? brush.theme.styles.folder : {});
    },
    onPress: (row, { double }) =>
      double ||
      brush.run(['caret', 'end'], ['erase', 'start'], ['type', completions[row] ?? ''], ['accept']),
  });
}

function paintQuery(brush: Brush, window: Picker | Prompt): void {
  brush.canvas.text(1, 0, '›', brush.theme.styles.accent);
  const { field } = window;
  paintField(
    brush,
    3,
    'secret' in window ? { ...field, text: '•'.repeat(field.text.length) } : field,
  );
}

interface ChooserProps {
  readonly index: number;
  readonly hint: string | undefined;
  readonly hasField: boolean;
  /** One line about the chosen item, under the list. */
  readonly Detail?: ((props: { index: number }) => ReactElement) | undefined;
}

/** A text field above a list: a picker, or a prompt with its completions. */
function ChooserView({ index, hint, hasField, Detail }: ChooserProps): ReactElement {
  const select = (state: State): Picker | Prompt => state.windows[index] as Picker | Prompt;
  const frameOf = (state: State): FrameModel => {
    const window = select(state);
    const shown = listRows(state, window);
    const { top, length } = scrollOf(window, shown);
    const active = index === state.windows.length - 1;
    return {
      title: window.title,
      active,
      footer: length > shown ? String(length) : '',
      top,
      shown,
      length,
    };
  };
  const paintRows = (brush: Brush, window: Picker | Prompt): void =>
    window.kind === 'picker' ? paintPicker(brush, window) : paintCompletions(brush, window);
  return (
    <Frame select={frameOf} scrollCommand="list-row">
      {hasField && <Surface height={1} select={select} paint={paintQuery} />}
      <Surface flexGrow={1} select={select} paint={paintRows} />
      {Detail && (
        <Box height={1} marginTop={1} flexShrink={0}>
          <Detail index={index} />
        </Box>
      )}
      {hint && <Surface height={1} select={() => hint} paint={paintRemark} />}
    </Frame>
  );
}

export function chooserLayer(
  state: State,
  window: Picker | Prompt,
  index: number,
  Detail?: ChooserProps['Detail'],
): Placed {
  const { size } = state;
  const [{ hint }, hasField] = [window, !isKeysOnly(window)];
  const widest = window.kind === 'picker' && !window.narrow ? 112 : 72;
  const width = Math.min(widest, size.width - (size.width > 40 ? 6 : 0));
  const height = listRows(state, window) + (hint ? 3 : 2) + Number(hasField) + (Detail ? 2 : 0);
  const [x, y] = [(size.width - width) >> 1, Math.max(1, Math.floor(size.height / 12))];
  const content = <ChooserView index={index} hint={hint} hasField={hasField} Detail={Detail} />;
  return windowAt(state, { x, y, width, height }, content);
}
