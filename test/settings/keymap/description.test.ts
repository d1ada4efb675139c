import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../../source/base/errors.ts';
import { matches, parseSequence } from '../../../source/settings/keymap/description.ts';
import { sequenceLabel } from '../../../source/settings/keymap/labels.ts';
import { strokesOf } from '../../support/keys.ts';

const takes = (text, key, qualifiers = 0, more = {}) =>
  matches(parseSequence(text)[0], {
    eventClass: 'rawkey',
    key,
    qualifiers,
    released: false,
    ...more,
  });

const spellings = [
  [0x1, 'lshift left_shift'],
  [0x2, 'rshift right_shift'],
  [0x4, 'capslock caps_lock'],
  [0x8, 'control ctrl'],
  [0x10, 'lalt left_alt'],
  [0x20, 'ralt right_alt'],
  [0x40, 'lcommand lamiga left_amiga left_command'],
  [0x80, 'rcommand ramiga right_amiga right_command'],
  [0x100, 'numericpad numpad num_pad numeric_pad'],
  [0x200, 'repeat'],
  [0x1000, 'midbutton mbutton middlebutton middle_button'],
  [0x2000, 'rbutton rightbutton right_button'],
  [0x4000, 'leftbutton lbutton left_button'],
  [0x3, 'shift'],
  [0x30, 'alt'],
  [0x7, 'caps'],
].flatMap(([mask, words]) => words.split(' ').map((word) => [word, mask]));
const bits = [1, 2, 4, 8, 0x10, 0x20, 0x40, 0x80, 0x100, 0x200, 0x1000, 0x2000, 0x4000, 0x8000];
const ignoredUnlessNamed = 0x4 | 0x200 | 0x8000;

test.each(spellings)('"%s" must be down, and with a minus may be', (word, mask) => {
  const taken = (text) => [0, ...bits].filter((bit) => takes(text, 'f1', bit));
  expect(taken(`${word} f1`)).toEqual(bits.filter((bit) => bit & mask));
  expect(taken(`${word.toUpperCase()},F1`)).toEqual(taken(`${word} f1`));
  expect(taken(`-${word} f1`)).toEqual([
    0,
    ...bits.filter((bit) => bit & (mask | ignoredUnlessNamed)),
  ]);
});

test('relativemouse makes no difference', () => {
  expect(parseSequence('relativemouse f1')).toEqual(parseSequence('f1'));
});

const ownNames =
  'space backspace tab return esc up down left right help insert page_up page_down pause home end scrlock prtscr numlock delete'.split(
    ' ',
  );
const otherNames = {
  spacebar: 'space',
  enter: 'return',
  escape: 'esc',
  del: 'delete',
  break: 'pause',
  comma: ',',
  cursor_up: 'up',
  cursor_down: 'down',
  cursor_left: 'left',
  cursor_right: 'right',
};

test('every key name is known', () => {
  const functionKeys = Array.from({ length: 12 }, (_, index) => `f${index + 1}`);
  const names = [
    ...[...ownNames, ...functionKeys].map((name) => [name, name]),
    ...Object.entries(otherNames),
  ];
  for (const [name, key] of names)
    expect([takes(name, key), takes(name, 'x')], name).toEqual([true, false]);
});

test.each(['rawmouse', 'event', 'pointerpos', 'timer', 'newprefs', 'diskremoved', 'diskinserted'])(
  'the class %s takes only its own events',
  (eventClass) => {
    expect([takes(eventClass, '', 0, { eventClass }), takes(eventClass, '')]).toEqual([
      true,
      false,
    ]);
  },
);

test.each([
  ['mouse_leftpress', 0x4000],
  ['mouse_rightpress', 0x2000],
  ['mouse_middlepress', 0x1000],
])('%s is a mouse event with its button down', (name, bit) => {
  expect(takes(`ctrl ${name}`, name, bit | 8, { eventClass: 'rawmouse' })).toBe(true);
});

test.each([
  ['rawkey ctrl alt d', '\x1b\x04', '\x04'],
  ['lcommand help', '\x1b[28;9~', '\x1b[28~'],
  ['-shift -alt g', '\x1bG', '\x07'],
  ['numericpad enter', '\x1bOM', '\r'],
  ['numericpad 5', '\x1b[57404u', '5'],
  ['control -upstroke f10', '\x1b[21;5:3~', '\x1b[21~'],
  ['control -upstroke f10', '\x1b[21;5~', '\x1b[21;1:3~'],
  ['upstroke j', '\x1b[106;1:3u', 'j'],
  ['j', '\x1b[106;1:2u', '\x1b[106;1:3u'],
  ['j', '\x1b[106;65;74u', 'J'],
  ['repeat j', '\x1b[106;1:2u', 'j'],
  ['G', 'G', 'g'],
  ['shift g', 'G', 'g'],
  ['ctrl P', '\x1b[112;6u', '\x10'],
  ['Ö', '\xc3\x96', '\xc3\xb6'],
  ['o\u0308', '\xc3\xb6', 'o'],
  ['?', '\x1b[47:63;2u', '/'],
  ['-', '-', '_'],
  ['alt -', '\x1b-', '-'],
  ['alt ,', '\x1b,', ','],
  [' ctrl\tspace\n', '\0', ' '],
])('"%s" takes %j but not %j', (text, taken, left) => {
  const [description] = parseSequence(text);
  expect([taken, left].map((bytes) => matches(description, strokesOf(bytes)[0]))).toEqual([
    true,
    false,
  ]);
});

test.each([
  ['g THEN G', 'g G'],
  ['control x then lalt d', 'Ctrl-X Lalt-D'],
  ['shift ctrl p', 'Ctrl-Shift-P'],
  ['enter', 'Enter'],
  ['upstroke page_up', 'PgUp released'],
  ['diskinserted', 'Diskinserted'],
])('"%s" is labelled %s', (text, label) => expect(sequenceLabel(parseSequence(text))).toBe(label));

test.each([
  ['', 'No key is named'],
  ['g then', 'No key is named'],
  ['upstroke', 'No key is named'],
  ['contrl x', 'Did you mean "control"?'],
  ['page_dwon', 'Did you mean "page_down"?'],
  ['Ctrl-X', 'Write it as "ctrl x"'],
  ['ctrl+shift+p', 'Write it as "ctrl shift p"'],
  ['ctrl--', 'Write it as "ctrl -"'],
  ['g g', '"g" follows the key'],
  ['x ctrl', '"ctrl" follows the key'],
  ['-f1', '"-f1" is not a key'],
  ['gg', /^"gg" is not a key or a qualifier$/],
])('"%s" is refused with %s', (text, complaint) =>
  expect(() => parseSequence(text)).toThrow(complaint),
);

test('any words are either understood or refused', () => {
  const word = fc.oneof(
    fc.constantFrom('then', '-', ',', 'ctrl', '-shift', 'upstroke', 'timer', 'constructor'),
    fc.string({ maxLength: 2 }),
  );
  fc.assert(
    fc.property(fc.array(word, { maxLength: 4 }), (words) => {
      try {
        return sequenceLabel(parseSequence(words.join(' '))) !== '';
      } catch (error) {
        return error instanceof Refusal;
      }
    }),
    { numRuns: 500 },
  );
});
