import { truncate, wrapWords } from '../../../base/text-width.ts';
import type { Role } from '../../../settings/theme-file.ts';
import { space } from '../../../terminal/grid.ts';
import type { MouseInput } from '../../../terminal/input.ts';
import { attributes } from '../../../terminal/style.ts';
import type { CommandName, Invocation } from '../../state/invocation.ts';
import type { Brush } from '../ink/surface.tsx';

export interface ListModel {
  readonly top: number;
  readonly length: number;
  /** Negative for none. */
  readonly cursor: number;
  /** Whether the cursor is where the keys go, rather than the trail to a newer pane. */
  readonly focused: boolean;
  paintRow(row: number, y: number): void;
  onPress?(row: number, mouse: MouseInput): void;
}

export function paintSelection(
  { canvas, theme }: Brush,
  y: number,
  x = 0,
  width = canvas.width,
): void {
  const { cursor, pane, accent } = theme.styles;
  canvas.selection = { x: x + 1, y };
  if (theme.selection === 'solid') canvas.tint(x, y, width, cursor);
  else if (theme.selection === 'tinted') canvas.tint(x, y, width, { background: theme.tint });
  else if (theme.selection === 'inverse') {
    const { foreground = 0, background = 0 } = pane;
    canvas.tint(x, y, width, { foreground, background, attributes: attributes.inverse });
  } else {
    canvas.tint(x + 1, y, width - 2, { attributes: attributes.underline | attributes.bold });
    canvas.text(x, y, '[', accent);
    if (canvas.glyphAt(x + width - 1, y) === space) canvas.text(x + width - 1, y, ']', accent);
  }
}

/** Draws the rows in view of any list, with its cursor in the theme's selection style. */
export function paintList(brush: Brush, list: ListModel): void {
  const { canvas, theme } = brush;
  const { top, cursor, onPress } = list;
  const height = Math.min(canvas.height, list.length - top);
  for (let y = 0; y < height; y++) list.paintRow(top + y, y);
  if (cursor >= 0 && cursor < list.length) {
    if (list.focused) paintSelection(brush, cursor - top);
    else canvas.tint(0, cursor - top, canvas.width, theme.styles.trail);
  }
  if (onPress)
    canvas.onMouse((mouse) => mouse.action === 'press' && onPress(top + mouse.y, mouse), {
      height,
    });
}

const wheelRows = 3;

/** Makes the wheel run `command up` or `command down`, wherever on the canvas it is turned. */
export function onWheel(
  { canvas, run }: Brush,
  command: CommandName,
  before: readonly Invocation[] = [],
): void {
  canvas.onWheel = (direction) =>
    run(...before, ...Array.from({ length: wheelRows }, (): Invocation => [command, direction]));
}

/** What a list shows in place of rows. */
export function paintRemark({ canvas, theme }: Brush, text: string, look: Role = 'muted'): void {
  const rows =
    canvas.height > 1 ? wrapWords(text, canvas.width - 2) : [truncate(text, canvas.width - 2)];
  for (const [y, row] of rows.entries()) canvas.text(1, y, row, theme.styles[look]);
}
