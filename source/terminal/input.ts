import type { Point, Size } from '../base/geometry.ts';
import type { Color } from './color.ts';

/** The state of the keyboard and mouse beside a key, with the bits that the Amiga gave them. */
export const qualifier = {
  leftShift: 0x1,
  rightShift: 0x2,
  capsLock: 0x4,
  control: 0x8,
  leftAlt: 0x10,
  rightAlt: 0x20,
  leftCommand: 0x40,
  rightCommand: 0x80,
  numericPad: 0x100,
  repeat: 0x200,
  middleButton: 0x1000,
  rightButton: 0x2000,
  leftButton: 0x4000,
  relativeMouse: 0x8000,
};

export const eitherShift = qualifier.leftShift | qualifier.rightShift;
export const eitherAlt = qualifier.leftAlt | qualifier.rightAlt;
export const eitherCommand = qualifier.leftCommand | qualifier.rightCommand;

export interface KeyInput {
  readonly kind: 'key';
  /** A name such as `page_up`, a lower-case letter, or any other character as it was typed. */
  readonly key: string;
  /** Most terminals cannot tell left from right, and then report the left. */
  readonly qualifiers: number;
  readonly released: boolean;
  /** What the key types into a field; empty for most named keys and with Ctrl or Alt. */
  readonly text: string;
}

/** The key of the event for Shift, Ctrl or Alt by itself, which only the kitty protocol reports. */
export const qualifierKey = 'qualifier';

export interface MouseInput extends Point {
  readonly kind: 'mouse';
  readonly action: 'press' | 'release' | 'drag' | 'move' | 'wheel-up' | 'wheel-down';
  readonly button: 'left' | 'middle' | 'right' | 'none';
  readonly qualifiers: number;
  readonly double: boolean;
}

export type Reply =
  | { readonly kind: 'reply'; readonly about: 'background'; readonly color: Color }
  | (Point & { readonly kind: 'reply'; readonly about: 'position' })
  | { readonly kind: 'reply'; readonly about: 'cell'; readonly size: Size }
  | { readonly kind: 'reply'; readonly about: 'kitty' | 'modify-other-keys' }
  | {
      readonly kind: 'reply';
      readonly about: 'attributes' | 'graphics';
      readonly protocol?: 'kitty' | 'iterm2' | 'sixel';
    };

export type UserInput = KeyInput | MouseInput | { readonly kind: 'paste'; readonly text: string };

export type Input = UserInput | Reply;

export function namedKey(key: string, qualifiers = 0): KeyInput {
  return { kind: 'key', key, qualifiers, released: false, text: '' };
}

export function hasCase(character: string): boolean {
  return character.toLowerCase() !== character.toUpperCase();
}

const characterNames: Readonly<Record<string, string>> = {
  '\t': 'tab',
  '\r': 'return',
  // Enter pressed before Topaz has started arrives as a line feed.
  '\n': 'return',
  '\x1b': 'esc',
  '\x7f': 'backspace',
};

/** A capital counts as Shift and its letter; any other character already includes its Shift. */
export function characterKey(character: string, qualifiers = 0): KeyInput {
  const name = characterNames[character];
  if (name) return namedKey(name, qualifiers);
  const code = character.charCodeAt(0);
  if (code < 0x20) {
    const key = code === 0 ? 'space' : String.fromCharCode(code + 0x40).toLowerCase();
    return namedKey(key, qualifiers | qualifier.control);
  }
  const text = qualifiers & (qualifier.control | eitherAlt | eitherCommand) ? '' : character;
  if (character === ' ') return { ...namedKey('space', qualifiers), text };
  if (!hasCase(character)) return { ...namedKey(character, qualifiers & ~eitherShift), text };
  const key = character.toLowerCase();
  const impliesShift = key !== character && !(qualifiers & (eitherShift | qualifier.capsLock));
  return { ...namedKey(key, impliesShift ? qualifiers | qualifier.leftShift : qualifiers), text };
}
