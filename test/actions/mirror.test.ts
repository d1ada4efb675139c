import xterm from '@xterm/headless';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withoutPassingLines } from '../../source/actions/shell/mirror.ts';

async function screenAfter(bytes) {
  const terminal = new xterm.Terminal({ cols: 30, rows: 8, allowProposedApi: true });
  await new Promise((resolve) => terminal.write(bytes, resolve));
  const { active } = terminal.buffer;
  const rows = Array.from({ length: 8 }, (_, y) => active.getLine(active.baseY + y));
  return [
    active.cursorX,
    active.cursorY,
    rows.map((row) => [row.translateToString(), row.getCell(0).getFgColor()]),
  ];
}

test('leaving out passing lines changes nothing that can be seen', () => {
  const flood = fc
    .nat(50)
    .map((width) =>
      Array.from(
        { length: 6000 },
        (_, line) => `${line}é${'x'.repeat(line % (width + 1))}\r\n`,
      ).join(''),
    );
  const piece = fc.oneof(
    flood,
    fc.constantFrom(
      '\x1b[31m',
      '\x1b[H',
      '\x1b[2;5r',
      '\x1b[?1049h',
      'text',
      '\x1b[3;9Hlong line of text',
    ),
  );
  return fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 5 }), flood, async (pieces, last) => {
      const bytes = Buffer.from(pieces.join('') + last);
      const thinned = withoutPassingLines(bytes, 8);
      expect(thinned.length).toBeLessThan(8000);
      expect(await screenAfter(thinned)).toEqual(await screenAfter(bytes));
    }),
    { numRuns: 25 },
  );
});
