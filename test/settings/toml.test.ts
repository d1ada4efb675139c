import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keyLocator, salvageToml } from '../../source/settings/toml.ts';

function salvage(...lines) {
  const { data, faults } = salvageToml(lines.join('\n'));
  return [JSON.parse(JSON.stringify(data)), faults.map(({ line }) => line)];
}

const damaged = [
  'x = ',
  'x = bare',
  'x = "open',
  "x = 'open",
  'x = [1, 2',
  'x = { y = 1',
  'x = """open',
  'x: 1',
  'two words = 1',
  '= 1',
  'x = 1 2',
  'x = "\\q"',
  'x = “curly”',
  '// note',
];

test('whichever lines are damaged, exactly those are reported and the others load', () => {
  fc.assert(
    fc.property(
      fc.array(
        fc.option(fc.constantFrom(...damaged.filter((line) => !line.includes('"""'))), { freq: 2 }),
        { maxLength: 12 },
      ),
      (plan) => {
        const lines = plan.map((bad, index) => bad ?? `key${index} = ${index}`);
        const good = plan.flatMap((bad, index) => (bad ? [] : [[`key${index}`, index]]));
        const faulty = plan.flatMap((bad, index) => (bad ? index + 1 : []));
        expect(salvage(...lines)).toEqual([Object.fromEntries(good), faulty]);
      },
    ),
    { numRuns: 300 },
  );
});

test.each(damaged)('%s is found even far from the end of the file', (line) => {
  expect(salvage('a = 1', line, ...Array(80).fill('# filler'), 'b = 2')).toEqual([
    { a: 1, b: 2 },
    [2],
  ]);
});

test('of a key given twice, the first stays', () => {
  expect(salvage('a = 1', 'a = 2', 'b = 3')).toEqual([{ a: 1, b: 3 }, [2]]);
});

test.each(['[two', '[two # b, c', '[one]'])(
  'keys under the header %s do not land in another table',
  (header) => {
    expect(salvage('[one]', 'a = 1', header, 'b = 2', '[three] # x = y', 'c = 3')).toEqual([
      { one: { a: 1 }, three: { c: 3 } },
      [3],
    ]);
  },
);

test('a slip inside a list of several lines is one fault', () => {
  expect(salvage('a = [', '  "x",', '  y,', '  "z",', ']', 'b = 2')).toEqual([{ b: 2 }, [3]]);
});

test('a file that is nothing but faults is given up on, keeping its start', () => {
  const { data, faults } = salvageToml(`a = 1\n${'not toml\n'.repeat(5000)}`);
  expect({ ...data }).toEqual({ a: 1 });
  expect(faults.length).toBeLessThan(40);
  expect(faults.at(-1).text).toContain('Too many errors');
});

test('any text is salvaged, with faults on lines that exist', () => {
  const unit = fc.constantFrom(
    ...'\n\n\n[]{}=."\',#\\ a1\0',
    '"""',
    'a = ',
    '[a]',
    '[[a]]',
    '__proto__',
    '1979-05-27',
  );
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 30, size: 'max' }), (text) => {
      const lines = salvageToml(text).faults.map(({ line }) => line);
      for (const line of lines) expect(text.split('\n')[line - 1]?.trim()).toBeTruthy();
      expect(keyLocator(text)(['absent'])).toBeUndefined();
    }),
    { numRuns: 500 },
  );
});

test('keys are found on their lines, however they are written', () => {
  const locate = keyLocator(
    [
      '# a = 0',
      'a = 1',
      'b.c = 2',
      '[t] # x, y',
      '"=" = 1',
      "'#' = 2",
      '"[" = 3',
      ' a = 4',
      '[u]',
      'a = 5',
    ].join('\n'),
  );
  const paths = [
    ['a'],
    ['b'],
    ['b', 'c'],
    ['t'],
    ['t', '='],
    ['t', '#'],
    ['t', '['],
    ['t', 'a'],
    ['u', 'a'],
    ['u', 'absent'],
  ];
  expect(paths.map(locate)).toEqual([2, 3, 3, 4, 5, 6, 7, 8, 10, 9]);
});
