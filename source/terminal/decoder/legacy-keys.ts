import { characterKey, type KeyInput, namedKey, qualifier } from '../input.ts';

const { leftShift, leftAlt, control, leftCommand, capsLock, numericPad } = qualifier;

/** The parameter that xterm and kitty add to a modified key: one more than these bits. */
export function qualifiersOf(parameter: number): number {
  const bits = Math.max(0, parameter - 1);
  const meanings = [leftShift, leftAlt, control, leftCommand, 0, leftAlt, capsLock];
  return meanings.reduce((sum, meaning, bit) => (bits & (1 << bit) ? sum | meaning : sum), 0);
}

const byLetter: Readonly<Record<string, string>> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  F: 'end',
  H: 'home',
  P: 'f1',
  Q: 'f2',
  R: 'f3',
  S: 'f4',
};

// biome-ignore format: a table reads better in rows
const byNumber: Readonly<Record<number, string>> = {
  1: 'home', 2: 'insert', 3: 'delete', 4: 'end', 5: 'page_up', 6: 'page_down', 7: 'home', 8: 'end',
  11: 'f1', 12: 'f2', 13: 'f3', 14: 'f4', 15: 'f5', 17: 'f6', 18: 'f7', 19: 'f8', 20: 'f9', 21: 'f10',
  23: 'f11', 24: 'f12', 28: 'help',
};

/** rxvt and the Linux console send F13 to F20 for shifted function keys, from F3 and F1 on. */
const shiftedFunctionNumbers = [25, 26, 28, 29, 31, 32, 33, 34];

/** rxvt puts the qualifiers in the last character. */
const rxvtEndings: Readonly<Record<string, number>> = {
  '~': 0,
  $: leftShift,
  '^': control,
  '@': control | leftShift,
};

export type Dialect = 'xterm' | 'rxvt' | 'linux';

export function dialectOf(terminalName: string): Dialect {
  if (/^(rxvt|putty)/.test(terminalName)) return 'rxvt';
  return terminalName.startsWith('linux') ? 'linux' : 'xterm';
}

function letterKey(
  letter: string,
  qualifiers: number,
  lowerCaseMeans: number,
): KeyInput | undefined {
  if (letter === 'E') return characterKey('5', qualifiers | numericPad);
  const name = byLetter[/[a-d]/.test(letter) ? letter.toUpperCase() : letter];
  if (!name) return undefined;
  return namedKey(name, letter >= 'a' ? qualifiers | lowerCaseMeans : qualifiers);
}

/** A key sent as `ESC [`, a number and a last character. */
export function controlSequenceKey(
  number: number,
  ending: string,
  qualifiers: number,
  dialect: Dialect,
): KeyInput | undefined {
  if (ending === 'Z') return namedKey('tab', qualifiers | leftShift);
  if (ending === 'G' && dialect === 'linux') return characterKey('5', numericPad);
  const extra = rxvtEndings[ending];
  // With a larger number, a letter ends a report, such as that of the cursor's position.
  if (extra === undefined) return number > 1 ? undefined : letterKey(ending, qualifiers, leftShift);
  const shifted = shiftedFunctionNumbers.indexOf(number);
  if (shifted >= 0 && (dialect !== 'xterm' || !byNumber[number])) {
    return namedKey(`f${shifted + (dialect === 'linux' ? 1 : 3)}`, qualifiers | extra | leftShift);
  }
  const name = byNumber[number];
  return name ? namedKey(name, qualifiers | extra) : undefined;
}

/** A key sent as `ESC O` and a letter: cursor keys, F1 to F4 and the keypad. */
export function singleShiftKey(letter: string, qualifiers: number): KeyInput | undefined {
  const keypad = '*+,-./0123456789=\r'['jklmnopqrstuvwxyXM'.indexOf(letter)];
  if (keypad) return characterKey(keypad, qualifiers | numericPad);
  return letterKey(letter, qualifiers, control);
}
