import { expect, test } from 'vitest';
import { parseSequence } from '../../../source/settings/keymap/description.ts';
import { needsEveryKeyEvent, whyUnsendable } from '../../../source/settings/keymap/sendable.ts';

const protocols = ['console', 'plain', 'modify-other-keys', 'kitty'];

test.each(
  Object.entries({
    console: [
      'a',
      'G',
      '?',
      'ctrl a',
      'ctrl \\',
      'alt x',
      'ctrl alt d',
      'f12',
      'shift f1',
      '-shift f1',
      'shift tab',
      '-upstroke f10',
      'numpad 5',
      'numpad enter',
      'diskinserted',
      'ctrl mouse_leftpress',
    ],
    plain: ['alt up', 'ctrl page_down', 'shift f12', 'alt tab'],
    'modify-other-keys': [
      'ctrl shift p',
      'ctrl i',
      'ctrl m',
      'ctrl 1',
      'ctrl return',
      'shift return',
      'shift space',
      'ctrl tab',
      'alt esc',
      'alt shift tab',
    ],
    kitty: [
      'ralt d',
      'rshift a',
      'lcommand help',
      'upstroke a',
      'repeat j',
      'capslock a',
      'pause',
      'ctrl',
      'numpad up',
    ],
    none: [
      'shift 1',
      'timer',
      'numpad a',
      'numpad f1',
      'lbutton a',
      'diskinserted a',
      'lcommand mouse_leftpress',
    ],
  }).flatMap(([least, texts]) => texts.map((text) => [text, least])),
)('the least able terminal that sends "%s": %s', (text, least) => {
  const [description] = parseSequence(text);
  const able = protocols.filter((protocol) => !whyUnsendable(description, protocol));
  expect(able).toEqual(least === 'none' ? [] : protocols.slice(protocols.indexOf(least)));
});

test('every key event is asked for only where a binding needs it', () => {
  const texts = [
    'upstroke a',
    '-upstroke a',
    'ralt d',
    'repeat j',
    'ctrl shift p',
    'lcommand a',
    'numpad 5',
  ];
  expect(texts.filter((text) => needsEveryKeyEvent(parseSequence(text)[0]))).toEqual(
    texts.slice(0, 4),
  );
});
