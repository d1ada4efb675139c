import { isPlainAscii } from '../glyphs.ts';
import { parseAmigaPattern } from './amiga.ts';
import { parseGlob } from './glob.ts';
import { compilePattern } from './match.ts';
import { checkLength } from './syntax.ts';

export type NameTest = (name: string) => boolean;

/** Makes names equal that differ only in case or in how their accents are composed. */
export function foldName(name: string): string {
  const lower = name.toLowerCase();
  return isPlainAscii(lower) ? lower : lower.normalize('NFC').replaceAll('ς', 'σ');
}

/**
 * The rule for whatever a user types to pick names: with `#?` or a leading `~(` it is an AmigaDOS
 * pattern, else with `*` or `?` a shell glob, else text that the name must contain.
 */
export function compileQuery(query: string): NameTest {
  checkLength(query);
  const folded = foldName(query);
  if (!/[*?]|^~\(/.test(query)) return (name) => foldName(name).includes(folded);
  const parse = /#\?|^~\(/.test(query) ? parseAmigaPattern : parseGlob;
  const matches = compilePattern(parse(folded));
  return (name) => matches(foldName(name));
}
