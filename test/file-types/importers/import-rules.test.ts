import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseTemplate } from '../../../source/actions/template.ts';
import { actionFields, checkField, typeFields } from '../../../source/file-types/entry.ts';
import { compileTests } from '../../../source/file-types/file-type.ts';
import { writeIder } from '../../../source/file-types/importers/ider-writer.ts';
import { importRules } from '../../../source/file-types/importers/import-rules.ts';
import { shippedTypes } from '../../../source/file-types/merge.ts';
import { descriptor, readRuleText, ruleSamples } from '../../support/amiga-rules.ts';

const keywords =
  /\b(CLASS|SUFFIX|NAME|OFFSET|STACK|PRI|FLAGS=\w+|ACTIONS?|PATHS|NIL|[A-Z]*(TYPE|PATTERN|BYTE)|ICONNAME|INSERTAFTER|DARC)\b|%[PI]/g;
const pieces = [...'"\'\\;#*()[]{}|~$%<>=, \n\0\xff9', '%s', '{f}', 'run ', '>NIL:', '99999999999'];
const editsOf = (piece) => fc.array(fc.tuple(fc.nat(), fc.nat(6), piece), { maxLength: 8 });

function edited(text, edits) {
  return edits.reduce((former, [place, cut, piece]) => {
    const at = place % (former.length + 1);
    return former.slice(0, at) + piece + former.slice(at + cut);
  }, text);
}

function expectUsable(bytes) {
  const types = importRules(bytes)?.types ?? [];
  expect(new Set(types.map(({ id }) => id)).size).toBe(types.length);
  for (const { action, ...fields } of types) {
    compileTests(fields);
    for (const [name, value] of Object.entries(fields)) checkField(typeFields, name, value);
    for (const one of action) {
      expect(one.label && (one.run || one.ask)).toBeTruthy();
      parseTemplate(one.run ?? '');
      for (const [name, value] of Object.entries(one)) checkField(actionFields, name, value);
    }
  }
}

describe.each(Object.entries(ruleSamples))('%s', (format, text) => {
  const expected = readRuleText(text);

  test('is told by its content', () => expect(expected).toMatchObject({ format, faults: [] }));

  test.each([
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['CRLF', Buffer.from(`${text.replaceAll('\n', '\r\n')}\x1a`)],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['lower case', Buffer.from(text.replace(keywords, (word) => word.toLowerCase()))],
  ])('reads the same in %s', (_, bytes) => expect(importRules(bytes)).toEqual(expected));

  test('gives only usable entries, however it is damaged', () => {
    fc.assert(
      fc.property(editsOf(fc.constantFrom(...pieces)), (edits) =>
        expectUsable(Buffer.from(edited(text, edits))),
      ),
      { numRuns: 200 },
    );
  });

  test('comes to an end on huge lines', () => {
    for (const piece of pieces)
      expectUsable(Buffer.from(text.replace('Größe', () => `x${piece.repeat(50_000)}x`)));
  });
});

test('a damaged descriptor gives only usable entries', () => {
  const whole = descriptor({ mask: [68, -1], pattern: '#?.dot' }).toString('latin1');
  const bytes = fc.uint8Array({ maxLength: 6 }).map((array) => String.fromCharCode(...array));
  fc.assert(
    fc.property(editsOf(bytes), (edits) =>
      expectUsable(Buffer.from(edited(whole, edits), 'latin1')),
    ),
    { numRuns: 1000 },
  );
});

test('exporting any IDer.prefs never throws', () => {
  fc.assert(
    fc.property(editsOf(fc.constantFrom(...pieces)), (edits) => {
      const types = readRuleText(edited(ruleSamples['IDer.prefs'], edits))?.types ?? [];
      writeIder(shippedTypes(types).map((type) => ({ type, actions: type.actions })));
    }),
    { numRuns: 1000 },
  );
});

test.each(['', 'Dear diary; hello', '#actions\n[[type]]\nname = "x"', '\xff\xfe\0\0'])(
  '%j is no Amiga file',
  (text) => expect(importRules(Buffer.from(text, 'latin1'))).toBeUndefined(),
);
