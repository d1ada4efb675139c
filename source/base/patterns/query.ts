import { isPlainAscii } from '../glyphs.ts';
import { parseAmigaPattern } from './amiga.ts';
import { parseGlob } from './glob.ts';
import { compilePattern, needlesOf } from './match.ts';
import { checkLength } from './syntax.ts';

export type NameTest = (name: string) => boolean;

/** Makes names equal that differ only in case or in how their accents are composed. */
export function foldName(name: string): string {
  const lower = name.toLowerCase();
  return isPlainAscii(lower) ? lower : lower.normalize('NFC').replaceAll('ς', 'σ');
}

function composeName(name: string): string {
  return isPlainAscii(name) ? name : name.normalize('NFC');
}

export interface QueryOptions {
  /** Take it for an AmigaDOS pattern, whatever it looks like. */
  readonly pattern?: boolean | undefined;
  readonly matchCase?: boolean | undefined;
}

export interface Query {
  readonly isPattern: boolean;
  /** What a name goes through before `accepts`. It is the same for all queries with equal options. */
  readonly prepare: (name: string) => string;
  readonly accepts: NameTest;
  /** Every name that matches holds one of these when it is folded. */
  readonly needles: readonly string[];
}

/**
 * The rule for whatever a user types to pick names: with `#?` or a leading `~(` it is an AmigaDOS
 * pattern, else with `*` or `?` a shell glob, else text that the name must contain.
 */
export function parseQuery(query: string, { pattern, matchCase }: QueryOptions = {}): Query {
  checkLength(query);
  const prepare = matchCase ? composeName : foldName;
  const text = prepare(query);
  if (!pattern && !/[*?]|^~\(/.test(query)) {
    return {
      isPattern: false,
      prepare,
      accepts: (name) => name.includes(text),
      needles: [foldName(text)],
    };
  }
  const parsed = (pattern || /#\?|^~\(/.test(query) ? parseAmigaPattern : parseGlob)(text);
  return {
    isPattern: true,
    prepare,
    accepts: compilePattern(parsed),
    needles: needlesOf(parsed).map(foldName),
  };
}

/** Where the names are `paths`, a pattern is for their last part, unless it has a slash itself. */
export function compileQuery(query: string, paths = false): NameTest {
  const { isPattern, prepare, accepts } = parseQuery(query);
  const lastPart = paths && isPattern && !query.includes('/');
  return (name) => accepts(prepare(lastPart ? name.slice(name.lastIndexOf('/') + 1) : name));
}
