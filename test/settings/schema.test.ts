import { expect, test } from 'vitest';
import { checkSetting, defaultSettings, parseSetting } from '../../source/settings/schema.ts';

test('every default is allowed, as a value and typed', () => {
  for (const [name, value] of Object.entries(defaultSettings)) {
    expect(checkSetting(name, value)).toEqual({ [name]: value });
    expect(parseSetting(name, String(value))).toEqual({ [name]: value });
  }
});

test.each([
  ['wrap', 'OFF', false],
  ['wrap', 'yes', true],
  ['sort', 'Size', 'size'],
  ['max_rows', '+12', 12],
  ['columns', '["size", "date"]', ['size', 'date']],
  ['columns', 'mode owner', ['mode', 'owner']],
  ['columns', '[]', []],
])('%s typed as %s is %j', (name, typed, value) =>
  expect(parseSetting(name, typed)).toEqual({ [name]: value }),
);

test('a number of colours needs no quotes', () => {
  expect(checkSetting('colors', 256)).toEqual({ colors: '256' });
});

test.each([
  ['max_rows', '-1'],
  ['max_rows', ''],
  ['wrap', '2'],
  ['columns', 'size, colour'],
])('%s typed as "%s" is refused', (name, typed) => {
  expect(() => parseSetting(name, typed)).toThrow(`${name} must be`);
});
