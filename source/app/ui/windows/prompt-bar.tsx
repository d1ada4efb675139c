import type { ReactElement } from 'react';
import { textWidth } from '../../../base/text-width.ts';
import type { State } from '../../state/state.ts';
import type { Prompt } from '../../state/windows.ts';
import { type Brush, Surface } from '../ink/surface.tsx';
import { paintField } from '../widgets/field.ts';
import { paintNotice } from '../widgets/notice.ts';

type Slice = Prompt & Pick<State, 'notice'>;

function paint(brush: Brush, { title, field, hint = '', notice }: Slice): void {
  const { canvas, theme } = brush;
  const start = canvas.text(0, 0, ` ${title} `, theme.styles.active_tab) + 1;
  const end = paintField(brush, start, field);
  const hintStart = canvas.width - 1 - textWidth(hint);
  if (notice) paintNotice(brush, notice, end + 3);
  else if (hintStart > end + 2) canvas.text(hintStart, 0, hint, theme.styles.muted);
}

/** A prompt of one line, for text whose effect must stay in view: a filter, a search. */
export function PromptBar({ index }: { index: number }): ReactElement {
  const select = (state: State): Slice => ({
    ...(state.windows[index] as Prompt),
    notice: state.notice,
  });
  return <Surface height={1} select={select} paint={paint} />;
}
