import type { EntryKind } from '../../../places/listing.ts';
import type { Details } from '../../../places/place.ts';
import type { Theme } from '../../../settings/theme.ts';
import type { Role } from '../../../settings/theme-file.ts';
import type { Style } from '../../../terminal/style.ts';

/** The LS_COLORS code and the theme's role for each kind. */
const looks: Readonly<Record<Exclude<EntryKind, 'file'>, readonly [string, Role]>> = {
  folder: ['di', 'folder'],
  link: ['ln', 'link'],
  'folder-link': ['ln', 'link'],
  'broken-link': ['or', 'broken'],
  pipe: ['pi', 'special'],
  socket: ['so', 'special'],
  'character-device': ['cd', 'special'],
  'block-device': ['bd', 'special'],
};

/** The codes of LS_COLORS that special permission bits select. */
function permissionCode(kind: EntryKind, mode: number): string {
  if (kind === 'folder' && mode & 0o002) return mode & 0o1000 ? 'tw' : 'ow';
  if (kind === 'folder') return mode & 0o1000 ? 'st' : '';
  if (kind !== 'file' || !(mode & 0o6000)) return '';
  return mode & 0o4000 ? 'su' : 'sg';
}

export function entryStyle(
  { styles, lsColors, typeColors }: Theme,
  name: string,
  kind: EntryKind,
  details?: Details | null,
  ofType?: Style,
): Style {
  const mode = details?.mode ?? 0;
  const special = lsColors?.forCode(permissionCode(kind, mode));
  if (special) return special;
  if (kind !== 'file') return lsColors?.forCode(looks[kind][0]) ?? styles[looks[kind][1]];
  if (mode & 0o111) return lsColors?.forCode('ex') ?? styles.executable;
  const listed = lsColors?.forName(name);
  const plain = !listed?.foreground && !listed?.background && !listed?.attributes;
  return (plain && typeColors && ofType) || listed || {};
}
