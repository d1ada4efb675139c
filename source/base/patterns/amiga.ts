import { Refusal } from '../errors.ts';
import { message } from '../messages.ts';
import { anyCharacter, anything, characterSet, checkDepth, type Pattern } from './syntax.ts';

const quotable = new Set("#*?(|)~[]%'");

/** Parses an AmigaDOS pattern, with `*` as a wildcard. */
export function parseAmigaPattern(text: string): Pattern {
  const characters = [...text];
  let at = 0;

  function fail(symbol: string): never {
    throw new Refusal(message('The pattern has an unmatched "{symbol}"', { symbol }));
  }

  function take(wanted: string): boolean {
    if (characters[at] !== wanted) return false;
    at++;
    return true;
  }

  function plain(): string | undefined {
    if (characters[at] === "'" && quotable.has(characters[at + 1] ?? '')) at++;
    return characters[at++];
  }

  function set(): Pattern {
    const negated = take('~');
    const ranges: [string, string][] = [];
    do {
      const low = plain() ?? fail('[');
      if (!take('-')) ranges.push([low, low]);
      else ranges.push([low, characters[at] === ']' ? '\u{10ffff}' : (plain() ?? fail('['))]);
    } while (!take(']'));
    return characterSet(ranges, negated);
  }

  function group(depth: number): Pattern {
    const items = [sequence(depth)];
    while (take('|')) items.push(sequence(depth));
    return take(')') ? { kind: 'choice', items } : fail('(');
  }

  function atItem(): boolean {
    return at < characters.length && characters[at] !== '|' && characters[at] !== ')';
  }

  function operand(operator: string, depth: number): Pattern {
    if (atItem()) return item(depth + 1);
    throw new Refusal(message('"{operator}" in a pattern needs something after it', { operator }));
  }

  function item(depth: number): Pattern {
    checkDepth(depth);
    if (take('?')) return anyCharacter;
    if (take('*')) return anything;
    if (take('%')) return { kind: 'sequence', items: [] };
    if (take('(')) return group(depth + 1);
    if (take('[')) return set();
    if (take('#')) return take('?') ? anything : { kind: 'repeat', item: operand('#', depth) };
    // A final tilde is literal, so that `#?~` finds backup files.
    if (at < characters.length - 1 && take('~')) return { kind: 'not', item: operand('~', depth) };
    return { kind: 'literal', character: plain() ?? '' };
  }

  function sequence(depth: number): Pattern {
    checkDepth(depth);
    const items: Pattern[] = [];
    while (atItem()) items.push(item(depth));
    return { kind: 'sequence', items };
  }

  const pattern = sequence(0);
  return at < characters.length ? fail(characters[at] ?? '') : pattern;
}
