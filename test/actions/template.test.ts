import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assignedPath, localTemplate } from '../../source/actions/assigns.ts';
import { programOf } from '../../source/actions/available.ts';
import { spawnScript } from '../../source/actions/spawn.ts';
import { batchesFor, expand, parseTemplate } from '../../source/actions/template.ts';
import { decodeBytes } from '../../source/base/bytes.ts';
import { awkwardName } from '../support/programs.ts';
import { numbered } from '../support/samples.ts';
import { scratchFolder } from '../support/scratch.ts';

const printer = `printf '%s\\0'`;

/** The arguments that a program gets from a real shell. */
async function received(words, files, answer = '') {
  const template = parseTemplate(`${printer} ${words}`);
  const answers = new Map(template.questions.map((question) => [question, answer]));
  const { prelude, code, values } = expand(template, files, answers);
  const script = { code: prelude + code, values, folder: scratchFolder() };
  const { stdout } = spawnScript(script, { stdio: ['ignore', 'pipe', 'inherit'] });
  return decodeBytes(await buffer(stdout))
    .split('\0')
    .slice(0, -1);
}

const piece = fc.constantFrom(...' \t\n\'"`$\\*?;&|(){}~#%!-aé😀', '\udcff', '$(x)', '{f}');
const names = fc.string({ unit: piece, minLength: 1, maxLength: 10 });

test.each([
  ['@', '@'],
  ['"@"', '@'],
  ["'@'", '@'],
  ['--in=@.bak', '--in=@.bak'],
  [`"it's @ here"`, "it's @ here"],
  [`'say "@"'`, 'say "@"'],
  ['\\"@\\$@', '"@$@'],
  ['"$(printf %s. @)"', '@.'],
  [`"$(printf %s. "@" '@')"`, '@.@.'],
  ['"`printf %s. @`"', '@.'],
  ['"$( (printf %s. @) )@"', '@.@'],
])('%s gives the exact bytes as one argument', async (form, expected) => {
  const words = ['{f}', '{files}', '{s;Title}'].map((one) => form.replaceAll('@', one)).join(' ');
  const property = fc.asyncProperty(names, async (name) => {
    const filled = [`/${name}`, `/${name}`, name].map((one) => expected.replaceAll('@', () => one));
    expect(await received(words, [`/${name}`], name)).toEqual(filled);
  });
  await fc.assert(property, { numRuns: 15, examples: [[awkwardName]] });
});

test.each([
  ['', ['/a b/-c']],
  ['x {q;Sure?;Yes|No}', ['x', '/a b/-c']],
  ['{f-} {dir}', ['/a b/-c', '/a b']],
  ['{name} "{name}" x{name}', ['./-c', './-c', 'x-c']],
  ['\\{f} {other} %s {f}', ['{f}', '{other}', '%s', '/a b/-c']],
  [`"\${f}" {f}`, ['', '/a b/-c']],
  ['$(( {n;Count} + 1 ))', ['3']],
  ["{f} # it's a remark", ['/a b/-c']],
  ["x # it's a remark", ['x', '/a b/-c']],
  [`x # it's a remark\n${printer} {f}`, ['x', '/a b/-c']],
  ['x &', ['x', '/a b/-c']],
  ['x; {q;Sure?}', ['x', '/a b/-c']],
  ['x \\;', ['x', ';', '/a b/-c']],
  ['x#{f}', ['x#/a b/-c']],
])('%j', async (words, expected) => {
  expect(await received(words, ['/a b/-c'], '2')).toEqual(expected);
});

test('a line without a command does not run the file', () => {
  expect(expand(parseTemplate('# later'), ['/a']).code).toBe('');
});

test('a name cannot be calculated with', () => {
  expect(() => expand(parseTemplate('echo $(({name}))'), ['/a'])).toThrow('Only a number');
});

describe('batches', () => {
  test('without {files}, each file has a run', () => {
    expect(batchesFor(parseTemplate('x {f}'), ['/a', '/b'])).toEqual([['/a'], ['/b']]);
  });

  test.each(['a', '\udcff'])('many names with %j arrive once each, in order', async (letter) => {
    const files = numbered(`/${'n'.repeat(200)}${letter}`, 600);
    const batches = batchesFor(parseTemplate('x {files}'), files);
    expect(batches.length).toBeGreaterThan(1);
    const runs = await Promise.all(batches.map((batch) => received('{files}', batch)));
    expect(runs.flat()).toEqual(files);
  });
});

describe('assigns', () => {
  test('a volume is found in any case', () => {
    expect(assignedPath('WORK:a/b', { 'Work:': '/w' })).toBe('/w/a/b');
    expect(assignedPath('Other:a', { Work: '/w' })).toBeUndefined();
  });

  test('any folder reaches the program as it is', async () => {
    const property = fc.asyncProperty(
      names.filter((name) => name.isWellFormed()),
      async (name) => {
        const words = localTemplate(`Work:a "Work:a" 'Work:a' Other:a {f}`, { Work: `/${name}` });
        const path = `/${name}/a`;
        expect(await received(words, ['/f'])).toEqual([path, path, path, 'Other:a', '/f']);
      },
    );
    await fc.assert(property, { numRuns: 40, examples: [['{f}'], ['a\nb'], ['\\{f}']] });
  });

  test('a volume after a keyword is mapped too', () => {
    expect(localTemplate('copy {f} TO=Work:x', { Work: '/disk' })).toBe('copy {f} TO=/disk/x');
  });

  test('the program is looked for in the assigned folder', () => {
    const line = localTemplate('Work:show {f}', { Work: `/my "own" $tools'` });
    expect(programOf(line)).toBe(`/my "own" $tools'/show`);
  });
});
