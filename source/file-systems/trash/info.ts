// The .trashinfo files of the freedesktop.org Trash Specification 1.0.
import { decodeLatin1Bytes, encodeBytes } from '../../base/bytes.ts';
import { formatDate } from '../../base/format.ts';
import { type Path, resolvePath } from '../../base/path.ts';

export interface TrashInfo {
  readonly origin: Path | undefined;
  readonly trashed: number | undefined;
}

/** `location` is absolute, or relative to the top of the volume. The time is local. */
export function formatInfo(location: string, time: number): string {
  const escaped = encodeBytes(location)
    .toString('latin1')
    .replace(
      /[^\w/.~-]/g,
      (byte) => `%${Buffer.from(byte, 'latin1').toString('hex').toUpperCase()}`,
    );
  const seconds = String(new Date(time).getSeconds()).padStart(2, '0');
  const date = `${formatDate(time).replace(' ', 'T')}:${seconds}`;
  return `[Trash Info]\nPath=${escaped}\nDeletionDate=${date}\n`;
}

/** Takes the file's bytes as Latin-1. Of two lines with one key, the first counts. */
export function parseInfo(text: string, top: Path): TrashInfo {
  const location = decodeLatin1Bytes(
    (/^Path *= *([^\r\n]+)/m.exec(text)?.[1] ?? '').replace(/%([\da-f]{2})/gi, (_, code: string) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    ),
  );
  const date = /^DeletionDate *= *(\d{4})-?(\d\d)-?(\d\d)(T\d\d:\d\d:\d\d)/m.exec(text);
  const time = date ? Date.parse(`${date[1]}-${date[2]}-${date[3]}${date[4]}`) : Number.NaN;
  // The specification forbids "..": by it, a borrowed disk could have a file restored anywhere.
  const usable = location !== '' && !/\0|(^|\/)\.\.(\/|$)/.test(location);
  return {
    origin: usable ? resolvePath(top, location) : undefined,
    trashed: Number.isNaN(time) ? undefined : time,
  };
}
