import { message, type Phrase, phrase } from '../../base/messages.ts';
import { eitherShift, hasCase, qualifier, qualifierKey } from '../../terminal/input.ts';
import type { Description, Stroke } from './description.ts';
import { qualifierWords } from './vocabulary.ts';

const keyLabels: Readonly<Record<string, Phrase>> = {
  mouse_leftpress: phrase('Click'),
  mouse_middlepress: phrase('Middle click'),
  mouse_rightpress: phrase('Right click'),
};

/** Keys have one name in every language, as in the key files. */
const spellings: Readonly<Record<string, string>> = {
  return: 'Enter',
  page_up: 'PgUp',
  page_down: 'PgDn',
};

function capitalize(word: string): string {
  return spellings[word] ?? word.charAt(0).toUpperCase() + word.slice(1);
}

function descriptionLabel({ eventClass, key, required, on }: Description): string {
  const letter = [...key].length === 1 && hasCase(key);
  if (letter && on === 'press' && required.every((mask) => mask === eitherShift)) {
    return required.length > 0 ? key.toUpperCase() : key;
  }
  const words = [...qualifierWords].filter(([, mask]) => required.includes(mask));
  const parts = words
    .filter(([, mask], index) => words[index - 1]?.[1] !== mask)
    .map(([word]) => capitalize(word));
  const special = keyLabels[key];
  if (key !== qualifierKey) parts.push(special ? message(special) : capitalize(key || eventClass));
  const label = parts.join('-');
  return on === 'release' ? message('{key} released', { key: label }) : label;
}

/** Keys as help shows them: `Ctrl-D`, `G`, `g g`. */
export function sequenceLabel(sequence: readonly Description[]): string {
  return sequence.map(descriptionLabel).join(' ');
}

export function strokeLabel({ eventClass, key, qualifiers }: Stroke): string {
  const required = ['ctrl', 'alt', 'shift', 'lcommand']
    .map((word) => qualifierWords.get(word) ?? qualifier.control)
    .filter((mask) => qualifiers & mask);
  return descriptionLabel({ eventClass, key, required, ignored: 0, on: 'press' });
}
