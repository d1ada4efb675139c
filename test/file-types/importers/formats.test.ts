import { describe, expect, test } from 'vitest';
import { argumentsOf, identifyBy, readRuleText, ruleSamples } from '../../support/amiga-rules.ts';

const file = '/some where/a b';
const namer =
  (rules) =>
  (...subject) =>
    identifyBy(rules, ...subject).type.name;

function expectBadLines(text, lines, names) {
  const { faults, types } = readRuleText(text);
  expect(faults.map(({ line }) => line)).toEqual(lines);
  expect(types.map(({ name }) => name)).toEqual(names);
}

describe('IDer.prefs', () => {
  const rules = ruleSamples['IDer.prefs'];
  const nameOf = namer(rules);

  test('a class needs one, two or all of its tests', () => {
    expect(nameOf('x.GIF')).toBe('GIF_Picture');
    expect(nameOf('x', 'GIF89a')).toBe('GIF_Picture');
    expect(nameOf('tune.x', 'form1234tune')).toBe('Größe Tune');
    expect(nameOf('tune.x', 'other')).toBe('Default');
    expect(nameOf('ab', '\xe3\x10?\x01')).toBe('Pair');
    expect(nameOf('ab')).toBe('Default');
  });

  test('options are translated or kept, and the last class is the default', () => {
    const [, tune, pair, fallback] = readRuleText(rules).types;
    expect(tune.action).toMatchObject([
      { mode: 'detach', output: 'discard', nice: -20, priority: 50, stack: 8000, unquoted: true },
    ]);
    expect(pair.action[0].nice).toBe(3);
    expect(fallback).toMatchObject({ id: 'default', action: [{ ask: true }] });
  });

  test('text at an offset may be without quotes', () => {
    expect(namer('CLASS=Guide OFFSET=0,@database FLAGS=I')('x', '@DataBase')).toBe('Guide');
  });

  test('bad lines are named, and a bad PRI costs only itself', () => {
    const lines = ['CLASS=A NAME=(x', 'CLASS=B OFFSET=0,471', 'junk', 'CLASS=C SUFFIX=c PRI=300'];
    expectBadLines(lines.join('\n'), [1, 2, 3, 4], ['C']);
  });
});

describe('FileTypes', () => {
  const nameOf = namer(ruleSamples.FileTypes);

  test('every condition must hold, except an optional name', () => {
    expect(nameOf('x.ada', 'with', 'text/plain')).toBe('Src Ada');
    expect(nameOf('x.ada', '\0')).toBe('Default');
    expect(nameOf('x', 'ab\0\xca\xfeST-01: Why?')).toBe('Größe');
    expect(nameOf('x.big', 'ab\0\xca\xfeST-01: Why!')).toBe('Default');
    expect(nameOf('x.big', 'ab\0\xca\xfeST-01: why?')).toBe('Default');
  });

  test('numbers may be decimal or binary, and CASE makes case count', () => {
    const own = namer('TYPE n\nCOMPAREBYTE %1 1234 %10101\nSEARCHPATTERN CASE "A?c"\nENDTYPE');
    expect(own('x', '-\x04\xd2\x15 Abc')).toBe('n');
    expect(own('x', '-\x04\xd2\x15 abc')).toBe('Default');
  });

  test('a string left open ends at its comment', () => {
    const rules = 'TYPE "asm" ; name\nNAMEPATTERN "#?.(s|asm)  ; such as ".s"\n ; more\nENDTYPE';
    expect(namer(rules)('x.asm')).toBe('asm');
  });

  test('a subtype wins over the parent written before it', () => {
    const own = namer(
      'TYPE "a"\nCOMPAREBYTE 0 A\nENDTYPE\nTYPE "b"\nSUBTYPE "a"\nCOMPAREBYTE 1 B\nENDTYPE',
    );
    expect([own('x', 'AB'), own('x', 'AC')]).toEqual(['b', 'a']);
  });

  test('a bad line leaves out only its type', () => {
    expectBadLines('TYPE "a"\nCOMPAREBYTE 9999 1\nENDTYPE\nstray\nTYPE "b"', [2, 4, 5], ['b']);
  });
});

describe('ActionPrefs', () => {
  const rules = ruleSamples.ActionPrefs;

  test('patterns are tried after the numbers of all blocks', () => {
    expect(namer(rules)('x.html')).toBe('Web pages');
    expect(namer(rules)('x.html', '', 'image/jpeg')).toBe('FileID 97, 56');
  });

  test('labels, images and arguments are those written', () => {
    const [pictures, pages, fallback] = readRuleText(rules).types;
    expect(pictures.action.map((action) => [action.label, argumentsOf(action, file)])).toEqual([
      ['Rename ...', [file, 'New name ?']],
      ['Erase ...', [file]],
    ]);
    expect(pictures.action[1].run).toContain('{q;Sure ?;Yes|No}');
    expect(pages).toMatchObject({ image: 'Globe', action: [{ image: 'Ruler' }] });
    expect(argumentsOf(pages.action[0], file)).toEqual([`file://${file}`]);
    expect(fallback).toMatchObject({ id: 'default', menu_title: 'Odds and ends' });
    expect(argumentsOf(fallback.action[0], file)).toEqual([
      expect.stringMatching(/^\//),
      '{f}',
      file,
    ]);
  });

  test('bad lines are named', () => {
    expectBadLines(
      '[1\nno command\n%P=(\nA;a\n[2;x\n]\n[3\nB;b\n]',
      [1, 2, 3, 5],
      ['FileID 1', 'FileID 3'],
    );
  });
});

describe('DirMenu.cfg', () => {
  const rules = ruleSamples['DirMenu.cfg'];
  const argumentsFor = (name) =>
    argumentsOf(identifyBy(rules, name, '', 'text/plain').actions[0], file);

  test('the action of the narrower type wins', () => {
    expect(argumentsFor('x.txt')).toEqual(['-t', file]);
    expect(argumentsFor('x.py')).toEqual([file]);
  });

  test('Exe asks first, Unknown is the default, and paths are listed', () => {
    const { types, paths } = readRuleText(rules);
    expect(types.find(({ name }) => name === 'Exe').action).toEqual([
      { label: 'Run', run: '{f}', mode: 'detach', output: 'discard', confirm: true },
    ]);
    expect(types.at(-1)).toMatchObject({ id: 'default', action: [{ run: 'Show -u' }] });
    expect(paths.map(({ path }) => path)).toEqual(['Work:pictures/', '/srv/big files/', 'df0:']);
  });

  test('bad lines are named', () => {
    expectBadLines('early x\n#ACTIONS\nText\nZoo "open\nILBM Show', [1, 3, 4], ['ILBM']);
  });
});

describe('DArc-FileTypes', () => {
  const rules = ruleSamples['DArc-FileTypes'];

  test('patterns see 80 bytes, in any case', () => {
    expect(namer(rules)('x', `${' '.repeat(71)}@database`)).toBe('Guide');
    expect(namer(rules)('x', `${' '.repeat(72)}@database`)).toBe('Default');
  });

  test('placeholders are translated', () => {
    const { type, actions } = identifyBy(rules, 'x', 'FORM\0\0\n\0ANIM');
    expect(type.name).toBe('Größe');
    expect(argumentsOf(actions[0], file)).toEqual([file, 'a b', '/some where/', 'File', 'Folder']);
  });

  test('bad lines are named', () => {
    expectBadLines('DARC-FileTypes\n\nA\n(\na\n\nB\nb\n\nC\nc\nc', [4, 7], ['C']);
  });
});
