import {
  characterKey,
  eitherShift,
  type KeyInput,
  namedKey,
  qualifier,
  qualifierKey,
} from '../input.ts';

// The protocol gives keys without a character a code in Unicode's private use area.
const privateUse = { first: 57344, last: 63743 };
const firstKeypadCode = 57399;
// biome-ignore format: a table reads better in rows
const keypad = [
  ...'0123456789./*-+\r=,',
  'left', 'right', 'up', 'down', 'page_up', 'page_down', 'home', 'end', 'insert', 'delete', '5',
];
const functional: Readonly<Record<number, string>> = {
  57358: qualifierKey,
  57359: 'scrlock',
  57360: 'numlock',
  57361: 'prtscr',
  57362: 'pause',
};
const qualifierCodes = { first: 57441, last: 57454 };
const sidedCodes: Readonly<Record<number, number>> = {
  57441: qualifier.leftShift,
  57443: qualifier.leftAlt,
  57444: qualifier.leftCommand,
  57447: qualifier.rightShift,
  57449: qualifier.rightAlt,
  57450: qualifier.rightCommand,
};

function characterOf(code: number | undefined): string {
  return code && code <= 0x10ffff ? String.fromCodePoint(code) : '';
}

/** A key given by its code, as the kitty protocol and modifyOtherKeys both do. */
export function codeKey(
  [code = 0, shiftedCode, latinCode]: readonly number[],
  qualifiers: number,
  textCodes: readonly number[] = [],
): KeyInput | undefined {
  const padKey = keypad[code - firstKeypadCode];
  if (padKey) {
    const create = padKey.length === 1 ? characterKey : namedKey;
    return create(padKey, qualifiers | qualifier.numericPad);
  }
  if (code >= qualifierCodes.first && code <= qualifierCodes.last) {
    return namedKey(qualifierKey, qualifiers);
  }
  if (code >= privateUse.first && code <= privateUse.last) {
    return functional[code] ? namedKey(functional[code], qualifiers) : undefined;
  }
  if (code === 8) return namedKey('backspace', qualifiers);
  // Ctrl-C must work in a Cyrillic or Greek layout too, as it does without the protocol.
  const latin = characterOf(latinCode);
  if (qualifiers & qualifier.control && code > 0x7f && /[a-z]/.test(latin)) {
    return namedKey(latin, qualifiers);
  }
  const text = textCodes.map(characterOf).join('');
  const plain = characterOf(code);
  const shifted =
    qualifiers & eitherShift ? characterOf(shiftedCode) || plain.toUpperCase() : plain;
  const character = text || shifted;
  return character ? characterKey(character, qualifiers) : undefined;
}

/** Tells left from right by watching the qualifier keys themselves go down and up. */
export class HeldQualifiers {
  private held = 0;

  note(code: number, released: boolean): void {
    const bit = sidedCodes[code] ?? 0;
    this.held = released ? this.held & ~bit : this.held | bit;
  }

  refine(qualifiers: number): number {
    let refined = qualifiers;
    for (const left of [qualifier.leftShift, qualifier.leftAlt, qualifier.leftCommand]) {
      const both = left | (left << 1);
      // A release is missed when the window loses the focus, so the reported state wins.
      if (!(qualifiers & left)) this.held &= ~both;
      else if (this.held & both) refined = (refined & ~both) | (this.held & both);
    }
    return refined;
  }
}
