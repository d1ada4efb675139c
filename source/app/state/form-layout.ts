// Where the rows of a form stand.
import { clamp, type Rectangle, type Size, scrollTop } from '../../base/geometry.ts';
import { textWidth, widestOf } from '../../base/text-width.ts';
import type { Form, FormRow, Region } from './form.ts';

export interface Cell {
  readonly index: number;
  readonly x: number;
  readonly width: number;
}

export interface FormLayout {
  /** With the frame. */
  readonly area: Rectangle;
  readonly lines: Readonly<Record<Region, readonly (readonly Cell[])[]>>;
  /** Nothing is beside the body where this is 0. */
  readonly sideWidth: number;
  readonly figureWidth: number;
  /** The lines of the body, and the items of the list, that are in view. */
  readonly bodyHeight: number;
  readonly listHeight: number;
  readonly helpHeight: number;
}

function widthOf(row: FormRow, width: number): number {
  if (row.span) return Math.min(width, row.span);
  if (row.kind === 'button') return Math.min(width, textWidth(row.label) + 3);
  if (row.kind === 'choice' && row.spread)
    return Math.min(
      width,
      Object.values(row.labels).reduce((sum, label) => sum + textWidth(label) + 3, 1),
    );
  if (row.kind === 'switch' && row.region === 'head') return textWidth(row.label) + 6;
  return row.half && width >= 44 ? width >> 1 : width;
}

/** Buttons run on like words. */
function linesOf({ rows }: Form, region: Region, width: number): Cell[][] {
  const lines: Cell[][] = [];
  for (const [index, row] of rows.entries()) {
    if (row.hidden || (row.region ?? 'body') !== region) continue;
    const own = widthOf(row, width);
    const last = lines.at(-1)?.at(-1);
    const x = last ? last.x + last.width : width;
    const alike = last && (rows[last.index]?.kind === 'button') === (row.kind === 'button');
    if (alike && !row.leads && x + own <= width) lines.at(-1)?.push({ index, x, width: own });
    else lines.push([{ index, x: 0, width: own }]);
  }
  return lines;
}

/** The rows keep the width of a line of permissions, or beside a picture that scrolls, of two buttons. */
function figureWidthOf({ figure, rows }: Form, width: number): number {
  const line = rows.filter(({ span }) => span).slice(0, 5);
  const permissions = line.reduce((sum, { span = 0 }) => sum + span, 1);
  const spare = width - (figure?.scroll ? 33 : Math.max(55, permissions));
  return figure && spare >= 8 ? spare : 0;
}

function placed({ placing }: Form, area: Rectangle, screen: Size): Rectangle {
  if (!placing) return area;
  const { centred, step } = placing;
  const [x, y] = centred ? [area.x, (screen.height - area.height) >> 1] : [0, 1];
  return { ...area, x: x + 2 * step, y: y + step };
}

export function formLayout(form: Form, screen: Size): FormLayout {
  const { rows, room, extent } = form;
  const margin = extent || screen.width <= 40 ? 2 : 6;
  const width = clamp(screen.width - margin, 1, extent && extent !== 'medium' ? 118 : 96);
  const figureWidth = figureWidthOf(form, width);
  const list = rows.find((row) => row.kind === 'list');
  const sideWidth = list ? Math.floor(width * list.share) : 0;
  const lines = {
    head: linesOf(form, 'head', width),
    side: linesOf(form, 'side', sideWidth),
    body: linesOf(form, 'body', width - figureWidth - (list ? sideWidth + 1 : 0)),
    foot: linesOf(form, 'foot', width),
  };
  const wraps = extent
    ? width < (extent === 'medium' ? 76 : 100)
    : widestOf(rows.map(({ help = '' }) => help)) > width - 2;
  const helpHeight = wraps && screen.height >= 20 ? 2 : 1;
  // The frame, and a line between any two parts.
  const around = 3 + helpHeight + (extent ? lines.head.length + lines.foot.length + 1 : 0);
  const wanted = {
    tall: 36,
    low: 15,
    medium: 24,
    own: around + lines.body.length + (room > 0 ? room + 1 : 0),
  };
  const height = Math.min(screen.height, wanted[extent ?? 'own']);
  const bodyHeight = Math.max(1, Math.min(height - around, extent ? height : lines.body.length));
  const tallTop = (screen.height - Math.min(screen.height, wanted.tall)) >> 1;
  const y = {
    tall: tallTop,
    medium: 0,
    low: screen.height - tallTop - height,
    own: Math.min(1, screen.height - height),
  };
  const area = {
    x: (screen.width - width - 2) >> 1,
    y: y[extent ?? 'own'],
    width: width + 2,
    height,
  };
  return {
    area: placed(form, area, screen),
    figureWidth,
    lines,
    sideWidth,
    bodyHeight,
    listHeight: Math.max(1, bodyHeight - lines.side.length),
    helpHeight,
  };
}

/** The first line of the body and the first item of the list that keep the focus in view. */
export function formScroll(form: Form, layout: FormLayout): Pick<Form, 'top' | 'listTop'> {
  const { body } = layout.lines;
  const cursor = body.findIndex((cells) => cells.some(({ index }) => index === form.focus));
  const list = form.rows.find((row) => row.kind === 'list');
  return {
    top:
      cursor < 0
        ? clamp(form.top, 0, body.length - layout.bodyHeight)
        : scrollTop({ top: form.top, cursor, length: body.length }, layout.bodyHeight, 1),
    listTop: list
      ? scrollTop(
          { top: form.listTop, cursor: list.cursor, length: list.items.length },
          layout.listHeight,
          1,
        )
      : 0,
  };
}
