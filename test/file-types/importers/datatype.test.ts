import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { importRules } from '../../../source/file-types/importers/import-rules.ts';
import { descriptor, iffChunk } from '../../support/amiga-rules.ts';

const tool = (purpose, program) =>
  iffChunk('DTTL', Buffer.from(`\0${String.fromCharCode(purpose)}\0\x01\0\0\0\x08${program}\0`));

test('a mask and a pattern must both hold, and the editor is preferred', () => {
  const chunks = [tool(2, 'Browse'), tool(3, 'Paint')];
  const { types } = importRules(descriptor({ mask: [68, -1, 84], pattern: '#?.dot', chunks }));
  expect(types).toMatchObject([
    {
      name: 'Dots_Picture',
      bytes: ['0,"D?T"'],
      pattern: '#?.dot',
      needs: 'two',
      ignore_case: true,
      action: [{ run: 'Paint' }],
    },
  ]);
});

test('a mask that is not text is written in hex', () => {
  const [type] = importRules(descriptor({ mask: [255, -1, 63], flags: 0x10 })).types;
  expect(type).toEqual({ id: type.id, name: 'Dots_Picture', bytes: ['0,FF..3F'], action: [] });
});

test.each([
  [/Amiga code/, descriptor({ mask: [1], chunks: [iffChunk('DTCD', Buffer.alloc(4))] })],
  [/neither/, descriptor({})],
  [/damaged/, descriptor({ mask: [1] }).subarray(0, 40)],
])('one that cannot be used says why: %s', (cause, bytes) => {
  expect(importRules(bytes)).toMatchObject({
    types: [],
    faults: [{ text: expect.stringMatching(cause) }],
  });
});

test.for([
  ['WAVE', { name: 'RIFF-WAVE_Sound', bytes: ['0,"RIFF????WAVE"'] }],
  ['FONT', { name: 'Font_Picture', pattern: expect.stringContaining('|ttf|') }],
])('the real descriptor %s is read', ([name, type], { skip }) => {
  const path = new URL(`../../../../shared/samples/datatypes/binary/${name}`, import.meta.url);
  if (!existsSync(path)) skip('../shared/samples/datatypes is not beside the checkout');
  expect(importRules(readFileSync(path))).toMatchObject({ types: [type], faults: [] });
});
