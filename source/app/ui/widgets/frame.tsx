import { Box } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import { clamp } from '../../../base/geometry.ts';
import { message } from '../../../base/messages.ts';
import { textWidth, truncate, truncateName } from '../../../base/text-width.ts';
import type { Theme } from '../../../settings/theme.ts';
import type { Role } from '../../../settings/theme-file.ts';
import type { MouseHandler } from '../../../terminal/canvas.ts';
import type { Style } from '../../../terminal/style.ts';
import type { CommandName, Invocation } from '../../state/invocation.ts';
import type { State } from '../../state/state.ts';
import { type Brush, Surface } from '../ink/surface.tsx';

/** What a frame shows. The scroll bar is in any unit: rows, or bytes of a file. */
export interface FrameModel {
  readonly title: string;
  readonly subtitle?: string | undefined;
  readonly footer?: string | undefined;
  readonly active?: boolean | undefined;
  /** The commands of Parent and Root, to offer those to the mouse. */
  readonly gadgets?: readonly [CommandName, CommandName] | undefined;
  readonly top?: number | undefined;
  readonly shown?: number | undefined;
  readonly length?: number | undefined;
}

export interface FrameProps {
  select(state: State): FrameModel;
  /** What to run first when any part of the frame is clicked. */
  readonly focus?: readonly Invocation[];
  /** What dragging the scroll bar to a position, counted from one, runs. */
  readonly scrollCommand?: CommandName;
  /** For a window that the mouse can move and size. */
  onEdge?(brush: Brush, edge: 'top' | 'bottom'): MouseHandler;
  readonly children: ReactNode;
}

const borders = {
  round: '╭╮╰╯─│┃',
  square: '┌┐└┘─│┃',
  double: '╔╗╚╝═║█',
  heavy: '┏┓┗┛━┃█',
  none: '      ┃',
};

function piecesOf(theme: Theme, active: boolean | undefined) {
  const [
    topLeft = '',
    topRight = '',
    bottomLeft = '',
    bottomRight = '',
    across = '',
    down = '',
    knob = '',
  ] = borders[theme.border];
  const style = active ? theme.styles.active_border : theme.styles.border;
  return { topLeft, topRight, bottomLeft, bottomRight, across, down, knob, style };
}

/** Text in the frame takes the pane's colour, not the border's, unless it has its own. */
function offBorder({ styles }: Theme, role: Role): Style {
  return { foreground: styles.pane.foreground ?? 0, ...styles[role] };
}

function paintEdge(
  { canvas, theme }: Brush,
  active: boolean | undefined,
  edge: 'top' | 'bottom',
): void {
  const pieces = piecesOf(theme, active);
  const line = pieces.across.repeat(Math.max(0, canvas.width - 2));
  canvas.text(0, 0, pieces[`${edge}Left`] + line + pieces[`${edge}Right`], pieces.style);
}

function paintTop(brush: Brush, { title, subtitle, active }: FrameModel): void {
  const { canvas, theme } = brush;
  paintEdge(brush, active, 'top');
  if (!title) return;
  const style = offBorder(theme, active ? 'active_title' : 'title');
  const end = canvas.text(2, 0, ` ${truncateName(title, canvas.width - 6)} `, style);
  const room = canvas.width - end - 6;
  if (subtitle && room > 4)
    canvas.text(end + 2, 0, ` ${truncate(subtitle, room)} `, offBorder(theme, 'muted'));
}

function paintBottom(
  brush: Brush,
  { footer, active, gadgets }: Omit<FrameModel, 'title'>,
  focus: readonly Invocation[],
): void {
  const { canvas, theme, run } = brush;
  paintEdge(brush, active, 'bottom');
  const label = footer ? ` ${truncate(footer, canvas.width - 6)} ` : '';
  const end = canvas.width - 2 - textWidth(label);
  canvas.text(end, 0, label, offBorder(theme, 'muted'));
  if (!gadgets) return;
  const words = [message('Parent'), message('Root')];
  // Decided by the pane's width alone, so that they do not come and go as the count changes.
  const [parent = '', root = ''] = canvas.width >= 30 ? words : ['..', '/'];
  let x = 1;
  for (const [text, command] of [
    [parent, gadgets[0]],
    [root, gadgets[1]],
  ] as const) {
    const width = textWidth(text) + 2;
    if (x + width > end) break;
    canvas.text(x, 0, `[${text}]`, piecesOf(theme, active).style);
    canvas.onClick(() => run(...focus, [command]), { x, width });
    x += width;
  }
}

/** The knob touches an end only when the list is at that end. */
function knobOf({ top = 0, shown = 0, length = 0 }: Omit<FrameModel, 'title'>, track: number) {
  if (length <= shown || track < 2) return undefined;
  const height = clamp(Math.round((track * shown) / length), 1, track - 1);
  const free = track - height;
  const atEnd = top + shown >= length;
  const inside = clamp(Math.round((top / (length - shown)) * free), Math.min(1, top), free - 1);
  return { y: atEnd ? free : inside, height };
}

function paintSide({ canvas, theme }: Brush, model: Omit<FrameModel, 'title'>): void {
  const { down, knob, style } = piecesOf(theme, model.active);
  canvas.fill({ x: 0, y: 0, width: 1, height: canvas.height }, down, style);
  const place = knobOf(model, canvas.height);
  if (place)
    canvas.fill(
      { x: 0, width: 1, ...place },
      knob,
      model.active ? theme.styles.accent : theme.styles.muted,
    );
}

/** The border of a pane or a window, with its title, count and scroll bar. */
export function Frame({
  select,
  focus = [],
  scrollCommand,
  onEdge,
  children,
}: FrameProps): ReactElement {
  const part =
    <Key extends keyof FrameModel>(...keys: Key[]) =>
    (state: State): Pick<FrameModel, Key> => {
      const model = select(state);
      return Object.fromEntries(keys.map((key) => [key, model[key]])) as Pick<FrameModel, Key>;
    };
  const clickable =
    <Slice,>(paint: (brush: Brush, slice: Slice) => void, edge?: 'top' | 'bottom') =>
    (brush: Brush, slice: Slice): void => {
      brush.canvas.onClick(() => brush.run(...focus));
      if (edge && onEdge) brush.canvas.onMouse(onEdge(brush, edge));
      paint(brush, slice);
    };
  const paintScrollBar = (brush: Brush, model: Omit<FrameModel, 'title'>): void => {
    const { canvas, run } = brush;
    const { length = 0, shown = 0 } = model;
    paintSide(brush, model);
    if (!scrollCommand || length <= shown) return;
    canvas.onMouse(({ action, y }) => {
      const position =
        1 + Math.round(clamp(y / Math.max(1, canvas.height - 1), 0, 1) * (length - 1));
      if (action === 'press' || action === 'drag') run(...focus, [scrollCommand, String(position)]);
    });
  };
  return (
    <>
      <Surface
        height={1}
        select={part('title', 'subtitle', 'active')}
        paint={clickable(paintTop, 'top')}
      />
      <Box flexGrow={1} flexBasis={0}>
        <Surface width={1} select={part('active')} paint={clickable(paintSide)} />
        <Box flexGrow={1} flexBasis={0} flexDirection="column">
          {children}
        </Box>
        <Surface
          width={1}
          select={part('active', 'top', 'shown', 'length')}
          paint={clickable(paintScrollBar)}
        />
      </Box>
      <Surface
        height={1}
        select={part('footer', 'active', 'gadgets')}
        paint={clickable(
          (brush, model: Omit<FrameModel, 'title'>) => paintBottom(brush, model, focus),
          'bottom',
        )}
      />
    </>
  );
}
