import { Refusal } from '../errors.ts';
import { formatCount, message } from '../messages.ts';

/** What both pattern languages parse to. */
export type Pattern =
  | { readonly kind: 'character'; readonly accepts: (character: string) => boolean }
  | { readonly kind: 'literal'; readonly character: string }
  | { readonly kind: 'anything' }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly Pattern[] }
  | { readonly kind: 'repeat' | 'not'; readonly item: Pattern };

export const anything: Pattern = { kind: 'anything' };
export const anyCharacter: Pattern = { kind: 'character', accepts: () => true };

const longest = 4096;
const deepest = 64;

export function checkLength(text: string): void {
  if (text.length <= longest * 2 && [...text].length <= longest) return;
  throw new Refusal(
    message('A pattern may have at most {limit} characters', { limit: formatCount(longest) }),
  );
}

export function checkDepth(depth: number): void {
  if (depth <= deepest) return;
  throw new Refusal(message('A pattern may nest at most {limit} levels', { limit: deepest }));
}

export function characterSet(
  ranges: readonly (readonly [string, string])[],
  negated: boolean,
): Pattern {
  const code = (character: string): number => character.codePointAt(0) ?? 0;
  const accepts = (character: string): boolean =>
    ranges.some(([low, high]) => code(character) >= code(low) && code(character) <= code(high)) !==
    negated;
  return { kind: 'character', accepts };
}
