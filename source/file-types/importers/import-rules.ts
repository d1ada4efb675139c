import { decodeUserText } from '../../base/encodings.ts';
import { attempt } from '../../base/errors.ts';
import { looksLikeActionPrefs, readActionPrefs } from './action-prefs.ts';
import { looksLikeDarc, readDarc } from './darc.ts';
import { looksLikeDatatype, readDatatype } from './datatype.ts';
import { looksLikeDirMenu, readDirMenu } from './dir-menu.ts';
import { looksLikeIder, readIder } from './ider.ts';
import type { Imported } from './imported.ts';
import type { Line } from './reading.ts';
import { looksLikeWhatIs, readWhatIs } from './whatis.ts';

const looksNative = ({ text }: Line): boolean =>
  /^(\[\[\s*["']?type\b|type\s*=\s*\[|version\s*=\s*\d+\s*($|#))/.test(text);

/** Reads a file in any of the Amiga formats, told by content. Nothing if it is in none of them. */
export function importRules(bytes: Buffer): Imported | undefined {
  if (looksLikeDatatype(bytes)) return readDatatype(bytes);
  const lines = (attempt(() => decodeUserText(bytes)) ?? '')
    // Files that came by way of MS-DOS end in this character.
    .replace(/\x1a\n?$/, '')
    .split('\n')
    .map((text, index) => ({ number: index + 1, text: text.trim() }));
  if (lines.some(looksNative)) return undefined;
  if (lines.some(looksLikeDarc)) return readDarc(lines);
  // Before Dir Menu, whose section names would be comments to these two.
  if (lines.some(looksLikeIder)) return readIder(lines);
  if (lines.some(looksLikeWhatIs)) return readWhatIs(lines);
  if (lines.some(looksLikeDirMenu)) return readDirMenu(lines);
  return looksLikeActionPrefs(lines) ? readActionPrefs(lines) : undefined;
}
