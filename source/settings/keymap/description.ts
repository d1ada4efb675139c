import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { withSuggestion } from '../../base/suggest.ts';
import { eitherShift, hasCase, qualifier, qualifierKey } from '../../terminal/input.ts';
import {
  type EventClass,
  eventClasses,
  keyWords,
  mouseKeys,
  qualifierWords,
} from './vocabulary.ts';

/** Something that happened and may be bound: a key, a click, a disk. */
export interface Stroke {
  readonly eventClass: EventClass;
  readonly key: string;
  readonly qualifiers: number;
  readonly released: boolean;
}

/** The strokes that one input description, such as `ctrl -shift f1`, stands for. */
export interface Description {
  readonly eventClass: EventClass;
  /** Empty for any key. */
  readonly key: string;
  /** Of each of these masks, at least one bit must be set. */
  readonly required: readonly number[];
  /** Bits that may be either way. All others must be clear. */
  readonly ignored: number;
  readonly on: 'press' | 'release' | 'both';
}

const ignoredUnlessNamed = qualifier.repeat | qualifier.capsLock | qualifier.relativeMouse;

function unknownWord(word: string): Refusal {
  const complaint = message('"{word}" is not a key or a qualifier', { word });
  const spaced = word.toLowerCase().replace(/(?<=\w)[-+](?=.)/g, ' ');
  if (spaced.includes(' ') && qualifierWords.has(spaced.split(' ')[0] ?? '')) {
    return new Refusal(message('{complaint}. Write it as "{spaced}"', { complaint, spaced }));
  }
  const known = [...keyWords.keys(), ...qualifierWords.keys(), ...eventClasses, 'upstroke', 'then'];
  return new Refusal(withSuggestion(complaint, word, known));
}

function parseDescription(words: readonly string[]): Description {
  const named = eventClasses.find((name) => name === words[0]?.toLowerCase());
  const required = new Set<number>();
  let ignored = ignoredUnlessNamed;
  let on: Description['on'] = 'press';
  let key = '';

  for (const word of named ? words.slice(1) : words) {
    const optional = word.length > 1 && word.startsWith('-');
    const bare = (optional ? word.slice(1) : word).toLowerCase();
    const mask = qualifierWords.get(bare);
    const found = [...word].length === 1 ? word.toLowerCase() : keyWords.get(word.toLowerCase());
    if (!mask && !found && bare !== 'upstroke') throw unknownWord(word);
    if (key) {
      throw new Refusal(
        message('"{word}" follows the key. Qualifiers come first; a sequence is "g then g"', {
          word,
        }),
      );
    }
    if (found) key = found;
    else if (!mask) on = optional ? 'both' : 'release';
    else if (optional) ignored |= mask;
    else if (mask !== qualifier.relativeMouse) required.add(mask);
    const shiftNamed = [...required, ignored].some((bits) => bits & eitherShift);
    if (found && [...word].length === 1 && word !== found && !shiftNamed) required.add(eitherShift);
  }

  const button = mouseKeys.get(key);
  if (button) ignored |= button;
  const eventClass = button ? 'rawmouse' : (named ?? 'rawkey');
  if (eventClass === 'rawkey' && !key) {
    if (required.size === 0) throw new Refusal(message('No key is named'));
    key = qualifierKey;
  }
  return {
    eventClass,
    key,
    required: [...required].sort((first, second) => first - second),
    ignored,
    on,
  };
}

/** Parses descriptions joined by `then`. */
export function parseSequence(text: string): Description[] {
  // Commas separate words too, but one that stands alone is the comma key.
  const words = text
    .normalize('NFC')
    .split(/\s+/)
    .flatMap((word) => (word === ',' ? word : word.split(',')))
    .filter(Boolean);
  const steps: string[][] = [[]];
  for (const word of words) {
    if (word.toLowerCase() === 'then') steps.push([]);
    else steps.at(-1)?.push(word);
  }
  return steps.map(parseDescription);
}

export function matches(description: Description, stroke: Stroke): boolean {
  const { eventClass, key, required, ignored, on } = description;
  if (eventClass !== stroke.eventClass || (key !== '' && key !== stroke.key)) return false;
  if (on !== 'both' && stroke.released !== (on === 'release')) return false;
  const allowed = required.reduce((bits, mask) => bits | mask, ignored);
  return required.every((mask) => stroke.qualifiers & mask) && (stroke.qualifiers & ~allowed) === 0;
}

/** Whether the key is a character that has no capital, such as a digit or punctuation. */
export function isSymbol(key: string): boolean {
  return [...key].length === 1 && !hasCase(key);
}
