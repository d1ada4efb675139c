import { expect, test } from 'vitest';
import { byPriority, candidates, passDown } from '../../../source/settings/keymap/chain.ts';
import { parseSequence } from '../../../source/settings/keymap/description.ts';
import { strokesOf } from '../../support/keys.ts';

function commodity(name, priority, keys, enabled = true) {
  return {
    name,
    priority,
    enabled,
    bindings: keys.map((text) => ({ sequence: parseSequence(text), command: `${name}: ${text}` })),
  };
}

const chain = byPriority([
  commodity('low', -5, ['a', 'b', 'c', 'g then h', 'numpad +']),
  commodity('first', 0, ['b', '+', '*']),
  commodity('second', 0, ['b', 'g then g']),
  commodity('high', 10, ['a']),
  commodity('off', 99, ['a', 'c', 'z'], false),
]);

test.each([
  ['a', 'high: a'],
  ['b', 'first: b'],
  ['c', 'low: c'],
  ['z', undefined],
  ['g', 'more'],
  ['gg', 'second: g then g'],
  ['gh', 'low: g then h'],
  ['gz', undefined],
  ['\x1bOk', 'low: numpad +'],
  ['\x1bOj', 'first: *'],
])('%j goes to %s', (bytes, expected) => {
  const taken = passDown(chain, strokesOf(bytes));
  expect(taken?.command ?? taken).toBe(expected);
});

test('every way to go on from a prefix is offered', () => {
  expect(candidates(chain, strokesOf('g')).map(({ command }) => command)).toEqual([
    'second: g then g',
    'low: g then h',
  ]);
});
