import type { GitMark } from '../../../actions/git-status.ts';
import { formatDate, formatMode, formatSize } from '../../../base/format.ts';
import { message, type Phrase, phrase } from '../../../base/messages.ts';
import { shifted, textWidth, truncate, truncateName } from '../../../base/text-width.ts';
import { type EntryKind, isFolderKind, type MenuEntry } from '../../../places/listing.ts';
import type { Details } from '../../../places/place.ts';
import type { Role } from '../../../settings/theme-file.ts';
import { type Column, columnWidths } from '../../state/layout.ts';
import type { Brush } from '../ink/surface.tsx';
import { entryStyle } from './entry-style.ts';
import type { TypeLook } from './type-look.ts';

export interface EntryRow {
  readonly name: string;
  readonly kind: EntryKind;
  readonly details?: Details | null | undefined;
  readonly menuEntry?: MenuEntry | undefined;
  readonly look?: TypeLook | undefined;
  /** Cells by which the name is scrolled sideways. */
  readonly shift?: number | undefined;
  readonly marked?: boolean;
  readonly git?: GitMark | undefined;
  /** Whether a pane or a menu has popped up from this row. */
  readonly opened?: boolean;
}

const gitLooks: Partial<Record<GitMark, readonly [string, Role]>> = {
  untracked: ['?', 'added'],
  staged: ['+', 'added'],
  changed: ['M', 'changed'],
  conflict: ['!', 'removed'],
};

/** What stands in place of a size. */
const sizeWords: Partial<Record<EntryKind, Phrase>> = {
  'broken-link': phrase('broken'),
  pipe: phrase('pipe'),
  socket: phrase('socket'),
  'character-device': phrase('device'),
  'block-device': phrase('device'),
};

function columnText(column: Column, kind: EntryKind, details: Details): string {
  if (column === 'date') return formatDate(details.modified);
  if (details.recorded && column !== 'size') return '';
  if (details.total !== undefined && column === 'size') return formatSize(details.total);
  if (column === 'mode') return formatMode(details.mode);
  if (column === 'owner') return details.owner;
  if (column === 'space')
    return details.space ? message('{size} free', { size: formatSize(details.space.free) }) : '';
  const word = sizeWords[kind === 'link' ? (details.target ?? kind) : kind];
  if (word) return message(word);
  if (!isFolderKind(kind)) return formatSize(details.size);
  return details.readable ? '' : message('locked');
}

function markerOf({
  kind,
  details,
  marked,
  look,
  menuEntry,
}: EntryRow): readonly [string, Role] | undefined {
  if (marked) return ['✓', 'mark'];
  if (kind === 'broken-link' || details?.readable === false) return ['×', 'broken'];
  if (menuEntry?.icon) return [truncate(menuEntry.icon, 2), 'accent'];
  if (isFolderKind(kind)) return ['▸', 'muted'];
  return look?.icon ? [truncate(look.icon, 2), 'muted'] : undefined;
}

function fitted({ name, shift }: EntryRow, room: number): string {
  if (shift !== undefined) return truncate(shifted(name, shift), room);
  // Of a path, the file's own name matters most.
  const own = name.slice(name.lastIndexOf('/') + 1);
  return own === name
    ? truncateName(name, room)
    : truncate(name, room, Math.max(room >> 1, Math.min(room - 4, textWidth(own) + 1)));
}

/** Draws one entry: marker, name, link target, Git mark, columns and arrow. */
export function paintEntry(
  { canvas, theme }: Brush,
  y: number,
  row: EntryRow,
  columns: readonly Column[],
): void {
  const { styles } = theme;
  const { name, kind, details } = row;
  const marker = markerOf(row);
  if (marker) canvas.text(1, y, marker[0], styles[marker[1]]);
  if (row.opened) canvas.text(canvas.width - 1, y, '▶', styles.accent);

  let end = canvas.width - 1;
  const detail = columns.length > 0 ? truncate(row.menuEntry?.detail ?? '', canvas.width >> 1) : '';
  if (detail) {
    canvas.text(end - textWidth(detail), y, detail, styles.muted);
    end -= textWidth(detail) + 2;
  }
  for (const column of row.menuEntry && !details?.space ? [] : columns.toReversed()) {
    const text = details ? truncate(columnText(column, kind, details), columnWidths[column]) : '';
    canvas.text(end - textWidth(text), y, text, styles.muted);
    // A name may use the room of an empty last column, as a folder's is.
    if (text || columns.length > 1 || !isFolderKind(kind)) end -= columnWidths[column] + 2;
  }
  const git = row.git && gitLooks[row.git];
  if (git) {
    canvas.text(end - 1, y, git[0], styles[git[1]]);
    end -= 2;
  }

  let style =
    row.git === 'ignored' ? styles.muted : entryStyle(theme, name, kind, details, row.look?.style);
  if (row.marked) style = styles.mark;
  const x = canvas.text(3, y, fitted(row, end - 3), style);
  if (details?.link !== undefined && end - x >= 4) {
    canvas.text(x, y, ` → ${truncate(details.link, end - x - 3, (end - x) >> 1)}`, styles.muted);
  }
}
