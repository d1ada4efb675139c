import { anyCharacter, anything, characterSet, checkDepth, type Pattern } from './syntax.ts';

function isNegation(character: string | undefined): boolean {
  return character === '!' || character === '^';
}

/** The bracket that closes a set whose content starts at `from`, or -1. It may be the first member. */
function setEnd(characters: readonly string[], from: number): number {
  return characters.indexOf(']', from + (isNegation(characters[from]) ? 2 : 1));
}

/** The closing brace of each opening one that has a comma inside; others are plain characters. */
function pairBraces(characters: readonly string[]): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: { at: number; comma: boolean }[] = [];
  for (let at = 0; at < characters.length; at++) {
    const character = characters[at];
    const innermost = open.at(-1);
    if (character === '\\') at++;
    else if (character === '[') at = Math.max(at, setEnd(characters, at + 1));
    else if (character === '{') open.push({ at, comma: false });
    else if (character === ',' && innermost) innermost.comma = true;
    else if (character === '}' && open.pop()?.comma && innermost) pairs.set(innermost.at, at);
  }
  return pairs;
}

/** Parses a shell glob. As in a shell, a bracket or brace with no partner stands for itself. */
export function parseGlob(text: string): Pattern {
  const characters = [...text];
  const braces = pairBraces(characters);
  let at = 0;

  function set(): Pattern | undefined {
    const negated = isNegation(characters[at]);
    const first = negated ? at + 1 : at;
    const end = setEnd(characters, at);
    if (end < 0) return undefined;
    const members = characters.slice(first, end).join('');
    const ranges = Array.from(
      members.matchAll(/(.)(?:-(.))?/gsu),
      ([, low = '', high = low]) => [low, high] as const,
    );
    at = end + 1;
    return characterSet(ranges, negated);
  }

  function item(depth: number): Pattern {
    const close = braces.get(at);
    const character = characters[at++] ?? '';
    if (close !== undefined) {
      const items: Pattern[] = [];
      for (; at <= close; at++) items.push(sequence(close, depth + 1));
      return { kind: 'choice', items };
    }
    if (character === '*') return anything;
    if (character === '?') return anyCharacter;
    if (character === '\\') return { kind: 'literal', character: characters[at++] ?? character };
    return (character === '[' && set()) || { kind: 'literal', character };
  }

  function sequence(end: number, depth: number): Pattern {
    checkDepth(depth);
    const items: Pattern[] = [];
    while (at < end && !(depth > 0 && characters[at] === ',')) items.push(item(depth));
    return { kind: 'sequence', items };
  }

  return sequence(characters.length, 0);
}
