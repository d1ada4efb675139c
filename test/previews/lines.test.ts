import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { LineReader } from '../../source/previews/lines.ts';
import { codecFor } from '../../source/previews/text-form.ts';

async function open(text, encoding, end = '\n') {
  const addBOM = /^utf-(16|32)/.test(encoding);
  const bytes = iconv.encode(text, encoding, { addBOM });
  const skip = iconv.encode('', encoding, { addBOM }).length;
  const file = {
    size: bytes.length,
    taken: 0,
    async read(position, length) {
      file.taken += length;
      return bytes.subarray(position, position + length);
    },
  };
  return {
    file,
    skip,
    reader: new LineReader(file, { encoding, skip, lineEnd: end.at(-1) }, await codecFor(encoding)),
  };
}

/** Every line, got by walking outwards from a position, `count` lines at a time. */
async function walk({ reader, file, skip }, position, count) {
  const start = await reader.lineStart(position);
  expect(start).toBeLessThanOrEqual(Math.max(skip, position));
  const lines = [];
  for (let at = start; at < file.size; ) {
    const step = await reader.after(at, count);
    expect(step.end).toBeGreaterThan(at);
    lines.push(...step.lines);
    at = step.end;
  }
  for (let at = start; at > skip; at = lines[0].offset) {
    const step = await reader.before(at, count);
    expect(step[0].offset).toBeLessThan(at);
    lines.unshift(...step);
  }
  return lines;
}

test.each([
  ['utf-8', 'aé日😀'],
  ['utf-16le', 'a上č😀\u0100'],
  ['utf-16be', 'a上č😀\u0100'],
  ['utf-32le', 'a上😀'],
  ['windows-1251', 'aя '],
  ['shift_jis', 'a表ソｱあ'],
  ['gb18030', 'a中丂😀'],
  ['euc-kr', 'a한글'],
])('walking both ways from anywhere in %s gives the text exactly', async (encoding, alphabet) => {
  const word = fc.string({ unit: fc.constantFrom(...alphabet), maxLength: 5 });
  const line = fc.oneof(
    { weight: 3, arbitrary: word },
    fc.tuple(word, word, fc.nat(3000)).map(([head, body, times]) => head + body.repeat(times)),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(line, { minLength: 1 }),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.nat(),
      fc.integer({ min: 1, max: 20 }),
      async (texts, end, anywhere, count) => {
        const opened = await open(texts.map((text) => text + end).join(''), encoding, end);
        const starts = new Set();
        let offset = opened.skip;
        for (const text of texts) {
          starts.add(offset);
          offset += iconv.encode(text + end, encoding).length;
        }
        const joined = [];
        for (const piece of await walk(opened, anywhere % opened.file.size, count)) {
          if (starts.has(piece.offset)) joined.push('');
          joined[joined.length - 1] += piece.text;
        }
        expect(
          joined.length === texts.length && joined.every((text, index) => text === texts[index]),
        ).toBe(true);
      },
    ),
    { numRuns: 40 },
  );
});

test.each(['\n', '\r\n'])(
  'cutting a long line never leaves its end %j as a line of its own',
  async (end) => {
    for (let length = 4092; length < 4100; length++) {
      const opened = await open(`${'x'.repeat(length)}${end}next`, 'utf-8');
      expect((await walk(opened, 0, 5)).map(({ text }) => text)).not.toContain('');
    }
  },
);

test.each(['utf-8', 'utf-16le', 'utf-16be', 'gb18030'])(
  'a long line of %s is cut between characters, from any position',
  async (encoding) => {
    const text = `a${'😀'.repeat(2500)}`;
    const opened = await open(text, encoding);
    for (let position = 6000; position < 6004; position++) {
      const pieces = (await walk(opened, position, 5)).map((piece) => piece.text);
      expect(pieces.every((piece) => piece.isWellFormed()) && pieces.join('') === text).toBe(true);
    }
  },
);

test('a file of one huge line is read only in part', async () => {
  const { reader, file } = await open('x'.repeat(20e6), 'utf-8');
  const start = await reader.lineStart(10e6);
  const lines = [...(await reader.before(start, 300)), ...(await reader.after(start, 300)).lines];
  expect(lines.length).toBeGreaterThan(100);
  expect(file.taken).toBeLessThan(3e6);
});
