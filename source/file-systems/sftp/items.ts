// A server may leave out any attribute, so an item is made of whatever it has given.
import type { Path } from '../../base/path.ts';
import type { EntryKind } from '../../places/listing.ts';
import { type Attributes, type Item, kindOfMode, modeOf } from '../file-system.ts';

const kindsByLetter: Readonly<Record<string, EntryKind>> = {
  '-': 'file',
  d: 'folder',
  l: 'link',
  p: 'pipe',
  s: 'socket',
  c: 'character-device',
  b: 'block-device',
};

/** A listing also has a line like that of `ls -l` for each entry, which starts with its kind and its count of names. */
const lineStart = /^([-dlpscb])[-rwxsStT]{9}\S? +(\d+)?/;

export function statedKind({ mode = 0 }: Attributes, line: string): EntryKind | undefined {
  return kindOfMode(mode) ?? kindsByLetter[lineStart.exec(line)?.[1] ?? ''];
}

export function itemOf(path: Path, kind: EntryKind, attributes: Attributes, line: string): Item {
  const {
    size = 0,
    mode = kind === 'folder' ? 0o755 : 0o644,
    modified = 0,
    user,
    group,
  } = attributes;
  const unknown = (['size', 'mode', 'modified'] as const).filter(
    (name) => attributes[name] === undefined,
  );
  return {
    path,
    kind,
    size,
    mode: modeOf(kind, mode),
    modified,
    user,
    group,
    links: Number(lineStart.exec(line)?.[2]) || undefined,
    unknown: unknown.length > 0 ? unknown : undefined,
  };
}
