import { encodeBytes } from '../base/bytes.ts';
import { Refusal } from '../base/errors.ts';
import { formatCount, message } from '../base/messages.ts';
import { parseAmigaPattern } from '../base/patterns/amiga.ts';
import { compilePattern } from '../base/patterns/match.ts';
import { anything, checkLength } from '../base/patterns/syntax.ts';
import { headLength } from './facts.ts';

export type HeadTest = (head: string) => boolean;

/** A byte each; -1 accepts any. */
export type Mask = readonly number[];

const lowerByte = (byte: number): number => (byte >= 0x41 && byte <= 0x5a ? byte + 32 : byte);

/** Text that Latin-1 can hold stands for those bytes, and any other for its UTF-8. */
export function textBytes(text: string): number[] {
  return [...(/[^\0-\xff]/.test(text) ? encodeBytes(text) : Buffer.from(text, 'latin1'))];
}

/** Reads `"FORM????ILBM"` or `E310..01`. */
export function parseMask(value: string): Mask {
  checkLength(value);
  const quoted = /^"(.+)"$/s.exec(value)?.[1];
  if (quoted !== undefined) return textBytes(quoted).map((byte) => (byte === 0x3f ? -1 : byte));
  const digits = value.replace(/\s/g, '');
  if (/^([\da-f]{2}|\.\.|\?\?)+$/i.test(digits)) {
    return (digits.match(/../g) ?? []).map((pair) =>
      /[.?]/.test(pair) ? -1 : Number.parseInt(pair, 16),
    );
  }
  throw new Refusal(
    message('{value} is neither pairs of hex digits nor text in double quotes', { value }),
  );
}

function matchesAt(head: string, offset: number, mask: Mask, ignoreCase: boolean): boolean {
  if (offset + mask.length > head.length) return false;
  for (let index = 0; index < mask.length; index++) {
    const wanted = mask[index] ?? -1;
    const found = head.charCodeAt(offset + index);
    if (wanted >= 0 && (ignoreCase ? lowerByte(wanted) !== lowerByte(found) : wanted !== found))
      return false;
  }
  return true;
}

/** Case can only be ignored in what was written as text. */
const foldsCase = (value: string, ignoreCase: boolean): boolean =>
  ignoreCase && value.startsWith('"');

/** The two halves of `OFFSET,MASK`, as they are written. */
export function splitBytesTest(written: string): { digits: string; value: string } {
  const [, digits, value] = /^\s*(\d+)\s*,\s*(.*?)\s*$/s.exec(written) ?? [];
  if (!digits || !value)
    throw new Refusal(message('{written} must be an offset, a comma and bytes', { written }));
  return { digits, value };
}

export function bytesTest(written: string, ignoreCase: boolean): HeadTest {
  const { digits, value } = splitBytesTest(written);
  const [offset, mask] = [Number(digits), parseMask(value)];
  if (offset + mask.length > headLength) {
    throw new Refusal(
      message('Tests reach only the first {limit} bytes', { limit: formatCount(headLength) }),
    );
  }
  return (head) => matchesAt(head, offset, mask, foldsCase(value, ignoreCase));
}

/** `MASK`, anywhere in the head. */
export function searchTest(value: string, ignoreCase: boolean): HeadTest {
  const source = parseMask(value).map((byte) =>
    byte < 0 ? '.' : `\\x${byte.toString(16).padStart(2, '0')}`,
  );
  const expression = new RegExp(source.join(''), foldsCase(value, ignoreCase) ? 'si' : 's');
  return (head) => expression.test(head);
}

/**
 * An AmigaDOS pattern for the head: `OFFSET,PATTERN` from that byte on, `*,PATTERN` anywhere, or
 * `OFFSET-END,PATTERN` for exactly those bytes. With `case,` in front, case counts regardless.
 */
export function contentTest(written: string, ignoreCase: boolean): HeadTest {
  const [, exact, from, to, source] = /^(case,)?(\*|\d+)(?:-(\d+))?,(.+)$/s.exec(written) ?? [];
  if (!from || !source) {
    throw new Refusal(
      message('{written} must be an offset or *, a comma and a pattern', { written }),
    );
  }
  checkLength(source);
  const fold = (text: string): string => (ignoreCase && !exact ? text.toLowerCase() : text);
  const parsed = parseAmigaPattern(fold(source));
  const items = parsed.kind === 'sequence' ? parsed.items : [parsed];
  const matches = compilePattern({
    kind: 'sequence',
    items: [...(from === '*' ? [anything] : []), ...items, ...(to ? [] : [anything])],
  });
  return (head) => matches(fold(head.slice(Number(from) || 0, to ? Number(to) : undefined)));
}
