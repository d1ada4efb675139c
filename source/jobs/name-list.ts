// The text in which many names are edited: one to a line, with escapes for what a line cannot hold.
import { decodeBytes, encodeBytes } from '../base/bytes.ts';
import { failureAt, Refusal } from '../base/errors.ts';
import { formatCount, message } from '../base/messages.ts';
import { longestName } from '../base/names.ts';
import {
  baseName,
  childPath,
  commonFolder,
  isWithin,
  type Path,
  parentPath,
  resolvePath,
} from '../base/path.ts';
import type { Rename } from './job.ts';

/** A byte order mark at the start of a name would be taken for that of the file. */
const awkward = /[\\\p{Cc}\p{Cs}\ufeff]/gu;

function escaped(name: string): string {
  return name.replace(awkward, (character) => {
    if (character === '\\' || character === '\n') return character === '\n' ? '\\n' : '\\\\';
    return encodeBytes(character).toString('hex').toUpperCase().replace(/../g, '\\x$&');
  });
}

function unescaped(line: string): string {
  const bytes = encodeBytes(line)
    .toString('latin1')
    .replace(/\\(\\|n|x[\da-fA-F]{2})/g, (_, code: string) => {
      if (code === 'n') return '\n';
      return code === '\\' ? code : String.fromCharCode(Number.parseInt(code.slice(1), 16));
    });
  return decodeBytes(Buffer.from(bytes, 'latin1'));
}

/** Where a new name leads from a folder. It may have folders in front. */
export function pathForName(folder: Path, name: string): Path {
  if (name === '') throw new Refusal(message('The name is empty'));
  if (/\0|(^|\/)\.{0,2}$/.test(name))
    throw new Refusal(message('"{name}" cannot be a name', { name }));
  const path = resolvePath(folder, name);
  if (encodeBytes(baseName(path)).length > longestName) {
    throw new Refusal(message('A name can have at most 255 bytes'));
  }
  return path;
}

export class NameList {
  /** The deepest folder that holds them all. */
  readonly folder: Path;
  private readonly paths: readonly Path[];

  constructor(paths: readonly [Path, ...Path[]]) {
    this.folder = commonFolder([parentPath(paths[0]), ...new Set(paths.map(parentPath))]);
    this.paths = paths;
  }

  nameOf(path: Path): string {
    return isWithin(path, this.folder) ? path.slice(childPath(this.folder, '').length) : path;
  }

  text(): string {
    return this.paths.map((path) => `${escaped(this.nameOf(path))}\n`).join('');
  }

  /** Lines go with entries by their order, so none may be added or taken away. */
  renamesIn(text: string): Rename[] {
    const lines = text.split('\n');
    while (lines.at(-1) === '') lines.pop();
    if (lines.length !== this.paths.length) {
      const counts = { lines: formatCount(lines.length), names: formatCount(this.paths.length) };
      throw new Refusal(
        message('There must be one line for each name: {names}, not {lines}', counts),
      );
    }
    const firstLines = new Map<Path, number>();
    return this.paths.flatMap((from, index): Rename[] => {
      try {
        const to = pathForName(this.folder, unescaped(lines[index] ?? ''));
        const twin = firstLines.get(to);
        if (twin)
          throw new Refusal(
            message('Line {twin} has the same name, {name}', { twin, name: baseName(to) }),
          );
        firstLines.set(to, index + 1);
        return to === from ? [] : [[from, to]];
      } catch (error) {
        throw failureAt(message('Line {number}', { number: index + 1 }), error);
      }
    });
  }
}
