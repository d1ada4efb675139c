import type { ReactElement } from 'react';
import { wholeScreen } from '../../app/state/layout.ts';
import { type Page, type Reader, visibleBytes } from '../../app/state/reader.ts';
import type { State } from '../../app/state/state.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import type { FeatureView } from '../../app/ui/layer.ts';
import { describeExcerpt } from '../../app/ui/widgets/describe-excerpt.ts';
import { onWheel, paintRemark } from '../../app/ui/widgets/list.ts';
import { describeShape, paintPicture, pictureFor } from '../../app/ui/widgets/picture.ts';
import { paintPage } from '../../app/ui/widgets/text-page.ts';
import { formatSize } from '../../base/format.ts';
import { formatCount, message } from '../../base/messages.ts';
import { abbreviateHome } from '../../base/path.ts';
import { textWidth, truncate, truncateStart } from '../../base/text-width.ts';
import { buttonBar } from '../buttons/index.ts';
import { type Viewer, viewerPage } from './state.ts';

function positionText(reader: Reader, page: Page, isBrief: boolean): string {
  const { excerpt, line } = reader;
  const { from, to } = visibleBytes(reader, page);
  const share = `${excerpt.size > 0 ? Math.floor((to / excerpt.size) * 100) : 100}%`;
  if (isBrief) return `${share} `;
  // Line numbers are known only near the start: further in, they would take a read of all before.
  const place =
    excerpt.atStart && !excerpt.hex
      ? message('line {number}', {
          number: formatCount(
            1 + excerpt.lines.slice(0, line).filter(({ continues }) => !continues).length,
          ),
        })
      : message('byte {number}', { number: formatCount(from) });
  return `${describeExcerpt(excerpt)}  ${formatSize(excerpt.size)}  ${place}  ${share.padStart(4)} `;
}

function selectViewer(state: State, index: number) {
  const { reader, query, raw, title } = state.windows[index] as Viewer;
  const shown = raw ? undefined : pictureFor(reader, state.pictures.viewer);
  return { reader, query, title, shown, ...viewerPage(state) };
}

type Slice = ReturnType<typeof selectViewer>;

function paintTitle({ canvas, theme }: Brush, slice: Slice): void {
  const { shown, reader } = slice;
  const position = shown
    ? `${shown.picture ? describeShape(shown.picture.shape) : ''}  ${formatSize(reader.excerpt.size)} `
    : positionText(reader, slice, slice.title !== undefined);
  const x = Math.max(canvas.width >> 2, canvas.width - textWidth(position));
  canvas.clear(theme.styles.bar);
  canvas.text(
    1,
    0,
    slice.title ? truncate(slice.title, x - 3) : truncateStart(abbreviateHome(reader.path), x - 3),
    {
      attributes: theme.styles.title.attributes,
    },
  );
  canvas.text(x, 0, position);
}

function paintText(brush: Brush, slice: Slice): void {
  onWheel(brush, 'scroll');
  if (slice.reader.excerpt.size === 0) paintRemark(brush, message('Empty file'));
  if (slice.shown) paintPicture(brush, slice.shown, 0, true);
  else paintPage(brush, slice.reader, slice, { query: slice.query });
}

function ViewerView({ index }: { index: number }): ReactElement {
  const select = (state: State): Slice => selectViewer(state, index);
  return (
    <>
      <Surface height={1} select={select} paint={paintTitle} />
      <Surface flexGrow={1} select={select} paint={paintText} />
      <Surface height={1} {...buttonBar(index + 1)} />
    </>
  );
}

export function createView(): FeatureView {
  return {
    windows: {
      viewer: (state, _, index) => ({
        area: wholeScreen(state),
        content: <ViewerView index={index} />,
        background: 'pane',
      }),
    },
  };
}
