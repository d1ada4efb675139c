// What a search asks for, and its bounds as people write them.
import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { parseQuery, type Query, type QueryOptions } from '../base/patterns/query.ts';
import type { EntryKind } from '../places/listing.ts';

export interface Criteria extends QueryOptions {
  readonly queries: readonly string[];
  readonly only?: 'files' | 'folders' | undefined;
  readonly withoutIcons?: boolean | undefined;
  readonly minSize?: number | undefined;
  readonly maxSize?: number | undefined;
  readonly newer?: number | undefined;
  readonly older?: number | undefined;
  readonly content?: string | undefined;
}

export interface Measures {
  readonly size: number;
  readonly modified: number;
}

export function queriesOf(criteria: Criteria): Query[] {
  return criteria.queries.map((query) => parseQuery(query, criteria));
}

/** Only a regular file has a size or a text to speak of. */
export function acceptsKind(
  { only, minSize, maxSize, content }: Criteria,
  kind: EntryKind,
): boolean {
  if (only === 'folders' ? kind !== 'folder' : only === 'files' && kind !== 'file') return false;
  return kind === 'file' || (minSize === undefined && maxSize === undefined && !content);
}

export function hasBounds({ minSize, maxSize, newer, older }: Criteria): boolean {
  return (minSize ?? maxSize ?? newer ?? older) !== undefined;
}

export function isWithinBounds(criteria: Criteria, { size, modified }: Measures): boolean {
  const { minSize = 0, maxSize = size, newer = modified, older = modified + 1 } = criteria;
  return size >= minSize && size <= maxSize && modified >= newer && modified < older;
}

/** A lone letter counts in 1,024s, as for `find` and `du`; kB and MB count in 1,000s, as Topaz shows them. */
export function parseSize(text: string): number {
  const [, number, letter = '', unit = ''] =
    /^\s*(\d+(?:\.\d+|,\d{1,2})?)\s*(?:([kmgt])(i?b)?|b)?\s*$/i.exec(text) ?? [];
  if (!number)
    throw new Refusal(message('"{text}" is not a size such as 500, 20k or 1.5GB', { text }));
  const power = letter ? 'kmgt'.indexOf(letter.toLowerCase()) + 1 : 0;
  return Math.round(
    Number(number.replace(',', '.')) * (unit.toLowerCase() === 'b' ? 1000 : 1024) ** power,
  );
}

const secondsIn = { s: 1, min: 60, h: 3600, d: 86_400, w: 604_800, mo: 2_629_800, y: 31_557_600 };

/** A local date, with or without a time, or an age. */
export function parseDate(text: string, now = Date.now()): number {
  const [, count, unit] = /^\s*(\d+)\s*(s|min|h|d|w|mo|y)\s*$/.exec(text) ?? [];
  if (count) return now - Number(count) * secondsIn[unit as keyof typeof secondsIn] * 1000;
  const written =
    /^\s*(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[-+]\d\d:\d\d)?))?)?)?\s*$/;
  const [, year, month = '01', day = '01', time = '00:00'] = written.exec(text) ?? [];
  const moment = Date.parse(`${year}-${month}-${day}T${time}`);
  // Date.parse takes the 30th of February for a day in March.
  if (
    year &&
    !Number.isNaN(moment) &&
    new Date(`${year}-${month}-${day}`).getUTCDate() === Number(day)
  )
    return moment;
  throw new Refusal(
    message('"{text}" is not a date such as 2026-05-02 or 2026-05-02 18:30, or an age such as 3d', {
      text,
    }),
  );
}
