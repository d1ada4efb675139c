import { decodeBytes, encodeBytes } from '../base/bytes.ts';
import { guessUnicode } from '../base/encodings.ts';
import type { OpenFile } from '../file-systems/open-file.ts';
import type { TextForm } from './excerpt.ts';

export interface Codec {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

const headLength = 8192;

/** The tables of other encodings are large, so they load only for a file that needs them. */
export async function codecFor(encoding: string): Promise<Codec> {
  if (encoding === 'utf-8') return { decode: decodeBytes, encode: encodeBytes };
  const { iconv } = await import('./lazy/charsets.ts');
  return {
    decode: (bytes) => iconv.decode(bytes, encoding, { stripBOM: false }),
    encode: (text) => iconv.encode(text, encoding),
  };
}

function looksBinary(head: Buffer): boolean {
  if (head.includes(0) || head.toString('latin1', 0, 5) === '%PDF-') return true;
  const controls = head.toString('latin1').match(/[\x01-\x06\x0e-\x1a\x1c-\x1f]/g)?.length ?? 0;
  return controls > Math.max(4, head.length / 20);
}

/** One damaged byte does not turn a file of UTF-8 into another encoding. */
function isMostlyUtf8(head: Buffer): boolean {
  const text = head.toString();
  const broken = text.match(/\ufffd/g)?.length ?? 0;
  return (text.match(/[^\0-\x7f\ufffd]/g)?.length ?? 0) > broken * 3;
}

/** `cut` says that the bytes may end inside a character. */
export function isText(head: Buffer, cut: boolean): boolean {
  // Only UTF-16 and UTF-32 have zero bytes in text.
  const wide = head.includes(0) || /^(fffe|feff)/.test(head.toString('hex', 0, 2));
  return (wide && (guessUnicode(head, cut)?.encoding ?? 'utf-8') !== 'utf-8') || !looksBinary(head);
}

/** How to read the file as text, or nothing if it is not text. */
export async function detectTextForm(file: OpenFile): Promise<TextForm | undefined> {
  const head = await file.read(0, headLength);
  if (!isText(head, file.size > head.length)) return undefined;
  const unicode = guessUnicode(head, file.size > head.length);
  const wide = unicode && unicode.encoding !== 'utf-8';
  const encoding =
    unicode?.encoding ??
    (isMostlyUtf8(head) ? 'utf-8' : (await import('./lazy/charsets.ts')).guessLegacyEncoding(head));
  // In the wide forms, the bytes of line ends also occur within other characters.
  const sample = wide ? (await codecFor(encoding)).decode(head) : head.toString('latin1');
  const lineEnd = sample.includes('\r') && !sample.includes('\n') ? '\r' : '\n';
  return { encoding, skip: unicode?.markLength ?? 0, lineEnd };
}
