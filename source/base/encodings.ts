import { isUtf8 } from 'node:buffer';
import { Refusal } from './errors.ts';
import { message } from './messages.ts';

export interface UnicodeGuess {
  readonly encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';
  readonly markLength: number;
}

const marks = [
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-8', 'efbbbf'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
] as const;

/** UTF-16 with no mark gives itself away by a zero beside most letters, always on one side. */
function unmarkedUtf16(head: Buffer): UnicodeGuess['encoding'] | undefined {
  if (!head.includes(0)) return undefined;
  const pairs = Math.min(head.length, 1024) >> 1;
  const isText = (code: number): boolean =>
    (code >= 0x20 && code < 0x100) || (code >= 9 && code <= 13);
  let little = 0;
  let big = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (head.readUInt16LE(pair * 2) === 0) return undefined;
    if (isText(head.readUInt16LE(pair * 2))) little++;
    if (isText(head.readUInt16BE(pair * 2))) big++;
  }
  if (pairs < 2 || Math.max(little, big) < pairs * 0.7) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

/** Which Unicode form the bytes are in, if any. `cut` says that they may end inside a character. */
export function guessUnicode(head: Buffer, cut: boolean): UnicodeGuess | undefined {
  const start = head.toString('hex', 0, 4);
  for (const [encoding, mark] of marks) {
    if (start.startsWith(mark)) return { encoding, markLength: mark.length / 2 };
  }
  const wide = unmarkedUtf16(head);
  if (wide) return { encoding: wide, markLength: 0 };
  const trims = cut ? [0, 1, 2, 3] : [0];
  const valid = trims.some((trim) => isUtf8(head.subarray(0, head.length - trim)));
  return valid ? { encoding: 'utf-8', markLength: 0 } : undefined;
}

/** One line saved as Latin-1 must not garble the others, which may be UTF-8. */
function decodeByLine(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(/[^\r\n]+/g, (line) => {
    const own = /[\x80-\xff]/.test(line) && Buffer.from(line, 'latin1');
    return own && isUtf8(own) ? own.toString() : line;
  });
}

/** Reads a file that a person wrote: UTF-8, UTF-16 or Latin-1, with any kind of line end. */
export function decodeUserText(bytes: Buffer): string {
  const guess = guessUnicode(bytes, false);
  if (guess?.encoding.startsWith('utf-32')) {
    throw new Refusal(message('Saved as UTF-32; save it as UTF-8 instead'));
  }
  const body = bytes.subarray(guess?.markLength ?? 0);
  const text = guess?.encoding.startsWith('utf-16')
    ? new TextDecoder(guess.encoding).decode(body)
    : decodeByLine(body);
  return text.replace(/\r\n?/g, '\n');
}

/** New text for a file, with the encoding, byte order mark and line ends that it has. */
export function encodeLike(former: Buffer | undefined, text: string): Buffer {
  if (!former) return Buffer.from(text);
  const { encoding, markLength = 0 } = guessUnicode(former, false) ?? {};
  const wide = encoding?.startsWith('utf-16');
  const before = wide ? new TextDecoder(encoding).decode(former) : former.toString('latin1');
  const ended = text.replaceAll('\n', /\r\n?|\n/.exec(before)?.[0] ?? '\n');
  const narrow = encoding || /[^\0-\xff]/.test(text) ? 'utf8' : 'latin1';
  const body = Buffer.from(ended, wide ? 'utf16le' : narrow);
  return Buffer.concat([
    former.subarray(0, markLength),
    encoding === 'utf-16be' ? body.swap16() : body,
  ]);
}
