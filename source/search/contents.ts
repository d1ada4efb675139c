// Looking inside files for a search.

import { closeSync, constants, openSync, readSync } from 'node:fs';
import { bytesAsPattern, encodeBytes } from '../base/bytes.ts';
import { native, type Path } from '../base/path.ts';
import type { Chunks } from '../file-systems/file-system.ts';

const chunkLength = 256 << 10;
const mostBytesPerUnit = 12;
const reading = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW;

function withOpen<Result>(path: Path, use: (file: number) => Result): Result {
  const file = openSync(native(path), reading);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

const encodings: readonly ((text: string) => Buffer | undefined)[] = [
  encodeBytes,
  (text) => (/[^\0-\xff]/.test(text) ? undefined : Buffer.from(text, 'latin1')),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];

/** The text as UTF-8, Latin-1 and UTF-16 would hold it, with its accents composed or not. */
function bytePattern(text: string, matchCase: boolean): RegExp {
  const spellings = encodings.flatMap((encode) => {
    const characters = [...text.normalize('NFC')].map((character) => {
      const cases = matchCase
        ? [character]
        : [character, character.toLowerCase(), character.toUpperCase()];
      const forms = cases.flatMap((own) => [own, own.normalize('NFD')]);
      const escaped = forms
        .map((form) => encode(form))
        .filter((bytes) => bytes !== undefined)
        .map(bytesAsPattern);
      return [...new Set(escaped)];
    });
    return characters.some(({ length }) => length === 0)
      ? []
      : characters.map((forms) => `(?:${forms.join('|')})`).join('');
  });
  return new RegExp([...new Set(spellings)].join('|'));
}

/** Returns a test of regular files, which fails if one cannot be read. */
export function contentTest(text: string, matchCase: boolean): (path: Path) => boolean {
  const pattern = bytePattern(text, matchCase);
  const overlap = text.length * mostBytesPerUnit;
  const buffer = Buffer.allocUnsafe(chunkLength + overlap);
  return (path) =>
    withOpen(path, (file) => {
      for (let position = 0; ; position += chunkLength) {
        const length = readSync(file, buffer, 0, buffer.length, position);
        if (pattern.test(buffer.toString('latin1', 0, length))) return true;
        if (length <= chunkLength) return false;
      }
    });
}

/** The same test for a file that comes in pieces. */
export function streamTest(text: string, matchCase: boolean): (chunks: Chunks) => Promise<boolean> {
  const pattern = bytePattern(text, matchCase);
  return async (chunks) => {
    let seen = '';
    for await (const chunk of chunks) {
      seen = seen.slice(-text.length * mostBytesPerUnit) + chunk.toString('latin1');
      if (pattern.test(seen)) return true;
    }
    return false;
  };
}
