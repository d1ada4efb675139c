import { eitherAlt, eitherCommand, eitherShift, type KeyInput, qualifier } from './input.ts';

// biome-ignore format: a table reads better in rows
const letters = new Map(Object.entries({
  up: 'A', down: 'B', right: 'C', left: 'D', end: 'F', home: 'H', f1: 'P', f2: 'Q', f3: 'R', f4: 'S',
}));

// biome-ignore format: a table reads better in rows
const numbers = new Map(Object.entries({
  insert: 2, delete: 3, page_up: 5, page_down: 6, f5: 15, f6: 17, f7: 18, f8: 19, f9: 20, f10: 21,
  f11: 23, f12: 24, help: 28,
}));

const characters = new Map(
  Object.entries({ return: '\r', tab: '\t', esc: '\x1b', backspace: '\x7f', space: ' ' }),
);

// biome-ignore format: a table reads better in rows
const irregularControls = new Map(Object.entries({
  ' ': '\0', 2: '\0', 3: '\x1b', 4: '\x1c', 5: '\x1d', 6: '\x1e', 7: '\x1f', 8: '\x7f', '/': '\x1f',
  '?': '\x7f', '\x7f': '\b',
}));

function withControl(character: string): string {
  if (/^[@-~]$/.test(character)) return String.fromCharCode(character.charCodeAt(0) & 31);
  return irregularControls.get(character) ?? character;
}

/** What an xterm sends for a key; nothing if it has no such key. */
export function encodeKey(input: KeyInput, applicationCursor: boolean): string {
  const { key, qualifiers, text } = input;
  if (input.released || qualifiers & eitherCommand) return '';
  if (text) return text;
  const shift = qualifiers & eitherShift ? 1 : 0;
  const alt = qualifiers & eitherAlt ? 2 : 0;
  const control = qualifiers & qualifier.control ? 4 : 0;
  const modifier = shift + alt + control > 0 ? `;${1 + shift + alt + control}` : '';
  const letter = letters.get(key);
  if (letter && modifier) return `\x1b[1${modifier}${letter}`;
  if (letter) return `\x1b${applicationCursor || key.startsWith('f') ? 'O' : '['}${letter}`;
  if (numbers.has(key)) return `\x1b[${numbers.get(key)}${modifier}~`;
  if (key === 'tab' && shift) return '\x1b[Z';
  const character = characters.get(key) ?? key;
  if ([...character].length !== 1) return '';
  const typed = shift ? character.toUpperCase() : character;
  return (alt ? '\x1b' : '') + (control ? withControl(typed) : typed);
}

/** Control characters are left out, so that a paste can neither end its brackets nor act as keys. */
export function encodePaste(text: string, bracketed: boolean): string {
  const lines = text.replace(/\r?\n/g, '\r').replace(/[^\P{Cc}\t\r]/gu, '');
  return bracketed ? `\x1b[200~${lines}\x1b[201~` : lines;
}
