import { eitherAlt, eitherShift, qualifier } from '../../terminal/input.ts';

function bySpelling<Meaning>(rows: readonly (readonly [Meaning, string])[]): Map<string, Meaning> {
  return new Map(
    rows.flatMap(([meaning, words]) => words.split(' ').map((word) => [word, meaning] as const)),
  );
}

export const eventClasses = [
  'rawkey',
  'rawmouse',
  'event',
  'pointerpos',
  'timer',
  'newprefs',
  'diskremoved',
  'diskinserted',
] as const;

export type EventClass = (typeof eventClasses)[number];

/** The first spelling of each is the one that help shows. */
export const qualifierWords = bySpelling([
  [qualifier.control, 'ctrl control'],
  [eitherAlt, 'alt'],
  [eitherShift, 'shift'],
  [eitherShift | qualifier.capsLock, 'caps'],
  [qualifier.leftShift, 'lshift left_shift'],
  [qualifier.rightShift, 'rshift right_shift'],
  [qualifier.capsLock, 'capslock caps_lock'],
  [qualifier.leftAlt, 'lalt left_alt'],
  [qualifier.rightAlt, 'ralt right_alt'],
  [qualifier.leftCommand, 'lcommand lamiga left_amiga left_command'],
  [qualifier.rightCommand, 'rcommand ramiga right_amiga right_command'],
  [qualifier.numericPad, 'numpad numericpad num_pad numeric_pad'],
  [qualifier.repeat, 'repeat'],
  [qualifier.middleButton, 'midbutton mbutton middlebutton middle_button'],
  [qualifier.rightButton, 'rbutton rightbutton right_button'],
  [qualifier.leftButton, 'leftbutton lbutton left_button'],
  [qualifier.relativeMouse, 'relativemouse'],
]);

export const mouseKeys = new Map([
  ['mouse_leftpress', qualifier.leftButton],
  ['mouse_middlepress', qualifier.middleButton],
  ['mouse_rightpress', qualifier.rightButton],
]);

const selfNamed = [
  ...'backspace tab insert home end help scrlock prtscr numlock'.split(' '),
  ...Array.from({ length: 12 }, (_, index) => `f${index + 1}`),
  ...mouseKeys.keys(),
];

export const keyWords = bySpelling([
  ['space', 'space spacebar'],
  // On the Amiga "enter" is the keypad's key alone; here that is "numericpad enter".
  ['return', 'return enter'],
  ['esc', 'esc escape'],
  ['delete', 'del delete'],
  ['up', 'up cursor_up'],
  ['down', 'down cursor_down'],
  ['left', 'left cursor_left'],
  ['right', 'right cursor_right'],
  ['page_up', 'page_up pageup pgup'],
  ['page_down', 'page_down pagedown pgdn'],
  ['pause', 'pause break'],
  [',', 'comma'],
  ...selfNamed.map((name) => [name, name] as const),
]);
