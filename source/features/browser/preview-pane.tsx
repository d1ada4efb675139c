import { Box } from 'ink';
import type { ReactElement } from 'react';
import { typeOf } from '../../app/state/identity.ts';
import { iconBand, previewPage } from '../../app/state/pages.ts';
import { visibleBytes } from '../../app/state/reader.ts';
import type { Decoded, Preview, State } from '../../app/state/state.ts';
import { paintEntry } from '../../app/ui/cascade/entry-row.ts';
import { paintIconBand } from '../../app/ui/cascade/icon-band.ts';
import { type TypeSource, typeLook } from '../../app/ui/cascade/type-look.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import { describeExcerpt } from '../../app/ui/widgets/describe-excerpt.ts';
import { Frame, type FrameModel } from '../../app/ui/widgets/frame.tsx';
import { onWheel, paintList, paintRemark } from '../../app/ui/widgets/list.ts';
import { describeShape, paintPicture, pictureFor } from '../../app/ui/widgets/picture.ts';
import { paintPage } from '../../app/ui/widgets/text-page.ts';
import { formatCount, message, plural } from '../../base/messages.ts';
import { childPath } from '../../base/path.ts';
import { kindAt, nameAt } from '../../places/listing.ts';

function frameOf(state: State): FrameModel {
  const { preview } = state;
  const page = previewPage(state);
  if (!preview || !page || preview.kind === 'note') return { title: preview?.name ?? '' };
  if (preview.kind === 'file') {
    const type = state.settings.show_type ? typeOf(state, preview.path, preview.name) : undefined;
    const subtitle = type && type !== state.types?.fallback ? message(type.name) : undefined;
    const shown = pictureFor(preview.reader, state.pictures.preview);
    if (shown)
      return {
        title: preview.name,
        subtitle,
        footer: shown.picture && describeShape(shown.picture.shape),
      };
    const { excerpt } = preview.reader;
    const { from, to } = visibleBytes(preview.reader, page);
    const top = from <= (excerpt.form?.skip ?? 0) ? 0 : from;
    return {
      title: preview.name,
      subtitle,
      footer: describeExcerpt(excerpt),
      top,
      shown: to - top,
      length: excerpt.size,
    };
  }
  const { length } = preview.rows.indexes;
  const footer = preview.partial
    ? message('some of more than {count} entries', {
        count: formatCount(preview.rows.listing.length),
      })
    : plural(length, 'one entry', '{count} entries');
  return {
    title: preview.name,
    footer: length > 0 ? footer : '',
    top: preview.top,
    shown: page.height,
    length,
  };
}

function paintFolder(
  brush: Brush,
  { rows, top, path }: Extract<Preview, { kind: 'folder' }>,
  source: TypeSource,
): void {
  const { listing, indexes } = rows;
  if (indexes.length === 0)
    paintRemark(brush, listing.length > 0 ? message('Only hidden files') : message('Empty'));
  paintList(brush, {
    top,
    length: indexes.length,
    cursor: -1,
    focused: false,
    paintRow(row, y) {
      const index = indexes[row] ?? 0;
      const [name, menuEntry] = [nameAt(listing, index), listing.menuEntries?.[index]];
      paintEntry(
        brush,
        y,
        {
          name,
          kind: kindAt(listing, index),
          menuEntry,
          look: menuEntry ? undefined : typeLook(source, childPath(path, name), name),
        },
        [],
      );
    },
    onPress: (row, { double }) => double || brush.run(['enter'], ['row', String(row + 1)]),
  });
}

function paintPreview(
  brush: Brush,
  {
    preview,
    decoded,
    ...source
  }: Pick<State, 'preview'> & TypeSource & { decoded: Decoded | undefined },
): void {
  const { canvas, run } = brush;
  onWheel(brush, 'preview-scroll');
  if (preview?.kind === 'note') paintRemark(brush, preview.text);
  if (preview?.kind === 'folder') paintFolder(brush, preview, source);
  if (preview?.kind !== 'file') return;
  canvas.onMouse(({ action, double }) => action === 'press' && double && run(['view']));
  const picture = pictureFor(preview.reader, decoded);
  if (picture) {
    paintPicture(brush, picture, 1, false);
    return;
  }
  if (preview.reader.excerpt.size === 0) paintRemark(brush, message('Empty file'));
  paintPage(
    brush,
    preview.reader,
    { width: canvas.width - 1, height: canvas.height, wrap: false },
    { indent: 1 },
  );
}

export function PreviewView({ bandRows }: { bandRows: number }): ReactElement {
  return (
    <Frame select={frameOf} scrollCommand="preview-at">
      <Box flexGrow={1} paddingRight={1}>
        <Surface
          flexGrow={1}
          select={({ preview, pictures, types, examined, settings }) => ({
            preview,
            decoded: pictures.preview,
            types,
            examined,
            settings,
          })}
          paint={paintPreview}
        />
      </Box>
      {bandRows > 0 && (
        <Surface height={bandRows} marginRight={1} select={iconBand} paint={paintIconBand} />
      )}
    </Frame>
  );
}
