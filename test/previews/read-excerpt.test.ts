import { execFileSync } from 'node:child_process';
import { appendFileSync, truncateSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { previewOperations } from '../../source/previews/operations.ts';
import { callFor } from '../support/previews.ts';
import { needPrograms, scratchFolder } from '../support/scratch.ts';

const { readExcerpt, examine } = previewOperations;
const request = { name: 'file', position: 0, aligned: false, reach: 50, hex: undefined, width: 80 };
const read = (content, more) => readExcerpt(callFor(content), { ...request, ...more });
const textsOf = ({ lines }) => lines.map(({ text }) => text);

const russian = [
  'Вчера вечером мы долго гуляли по старому парку.',
  'Потом пошёл дождь, и все вернулись домой пить чай.',
];
const samples = [
  [
    'latin1',
    ['Der Bäcker öffnet früh, und die Straße riecht süß.', 'Après le dîner, nous irons à la fête.'],
  ],
  ['windows-1252', ['She said “soon” – and paid 5 € for the café’s last bun.', 'Nobody minded.']],
  ['windows-1251', russian],
  ['koi8-r', russian],
  [
    'shift_jis',
    [
      '昨日は駅の近くで友達と昼ご飯を食べました。',
      '明日も天気が良ければ、公園まで歩くつもりです。',
    ],
  ],
  [
    'euc-jp',
    [
      '昨日は駅の近くで友達と昼ご飯を食べました。',
      '明日も天気が良ければ、公園まで歩くつもりです。',
    ],
  ],
  ['gbk', ['昨天下午我们在图书馆看了很长时间的书。', '如果明天不下雨，大家就一起去公园散步。']],
  ['big5', ['昨天下午我們在圖書館看了很長時間的書。', '如果明天不下雨，大家就一起去公園散步。']],
  [
    'euc-kr',
    ['어제는 친구와 함께 시장에서 과일을 샀습니다.', '내일 날씨가 좋으면 공원에 갈 생각입니다.'],
  ],
];

describe('encodings', () => {
  test.each(samples)('%s is recognised in one line, two, or many', async (encoding, lines) => {
    for (const text of [lines.slice(0, 1), lines, Array(200).fill(lines).flat()]) {
      expect(textsOf(await read(iconv.encode(text.join('\r\n'), encoding)))).toEqual(
        text.slice(0, 50),
      );
    }
  });

  test.each(['café', 'Größe: 5 µm', 'naïve\nseñor', '© 1993 Åke'])(
    'the scrap of Latin-1 %j is read as such',
    async (text) => {
      expect(textsOf(await read(Buffer.from(text, 'latin1')))).toEqual(text.split('\n'));
    },
  );

  test.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['utf-16le', false],
    ['utf-16be', false],
    ['utf-32le', true],
    ['utf-32be', true],
  ])('%s (mark: %s) is read with any line end', async (encoding, addBOM) => {
    // In the wide forms, these two characters hold the bytes of a line feed and a carriage return.
    const lines = ['The first line has 上 and č in it.', '', 'The third one ends in 😀'];
    for (const end of ['\n', '\r\n', '\r']) {
      expect(textsOf(await read(iconv.encode(lines.join(end), encoding, { addBOM })))).toEqual(
        lines,
      );
    }
  });

  test('UTF-8 survives one bad byte, and a character across the end of the sample', async () => {
    expect(
      textsOf(await read(Buffer.concat([Buffer.from('süß, größer'), Buffer.of(0xff)]))),
    ).toEqual(['süß, größer\udcff']);
    expect((await read(`${'a'.repeat(8191)}日`)).form.encoding).toBe('utf-8');
  });
});

test.each([
  ['', 'text'],
  ['\x1b[31mred\x1b[m\x07\b\f\n', 'text'],
  ['one \x02 stray control', 'text'],
  ['a\0\0b', 'data'],
  ['\x01\x02\x03\x04\x05\x06', 'data'],
  ['%PDF-1.4\nplain so far', 'data'],
  ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'data'],
  ['\x7fELF\x02\x01\x01\0\0', 'data'],
  ['MZ is how this note starts', 'text'],
])('%j is %s', async (content, kind) => {
  const { text } = await examine(callFor(Buffer.from(content, 'latin1')), false);
  expect(text ? 'text' : 'data').toBe(kind);
});

test.each([undefined, true])('an empty file has no lines (hex: %s)', async (hex) => {
  expect(await read('', { hex })).toMatchObject({
    lines: [],
    anchor: 0,
    atStart: true,
    atEnd: true,
  });
});

test('tabs line up by cells', async () => {
  expect(textsOf(await read('\ta\tbcde\tf\n日本\tx\ne\u0301\tx'))).toEqual([
    '    a   bcde    f',
    '日本    x',
    'e\u0301   x',
  ]);
});

test('an excerpt holds the lines around a position', async () => {
  const excerpt = await read('a1\nb2\nc3\nd4\ne5\nf6\ng7\n', { position: 10, reach: 2 });
  expect(textsOf(excerpt)).toEqual(['b2', 'c3', 'd4', 'e5']);
  expect(excerpt).toMatchObject({ anchor: 2, atStart: false, atEnd: false, end: 15 });
});

test('the end of a file of 5 GB is read without the rest', async () => {
  const call = callFor('line\n'.repeat(2000));
  truncateSync(call.path, 5e9);
  appendFileSync(call.path, '\nlast\n');
  const excerpt = await readExcerpt(call, { ...request, position: Number.MAX_SAFE_INTEGER });
  expect(excerpt.lines[excerpt.anchor]).toEqual({
    offset: 5e9 + 1,
    text: 'last',
    continues: false,
  });
  expect(excerpt.atEnd).toBe(true);
});

test('a pipe and a folder are named, not opened', async (context) => {
  needPrograms(context, 'mkfifo');
  const folder = scratchFolder({ link: { link: 'pipe' } });
  execFileSync('mkfifo', [`${folder}/pipe`]);
  await expect(readExcerpt({ path: `${folder}/link` }, request)).rejects.toThrow('Named pipe');
  await expect(readExcerpt({ path: folder }, request)).rejects.toThrow('Folder');
});

test('colours carry over line ends, and cover each line', async () => {
  const { lines } = await read('/* one\n\ttwo */\nreturn 1;', { name: 'a.c', position: 8 });
  expect(lines.map(({ spans }) => spans[0].role)).toEqual(['comment', 'comment', 'keyword']);
  expect(lines.map(({ spans }) => spans.at(-1).end)).toEqual(lines.map(({ text }) => text.length));
});

describe('hex', () => {
  const bytes = Buffer.from(Array.from({ length: 300 }, (_, index) => index % 256));

  test('a short last row keeps the columns', async () => {
    expect(textsOf(await read(Buffer.from('Topaz\0\0\xff\n!', 'latin1'), { width: 40 }))).toEqual([
      '0000  54 6f 70 61 7a 00 00 ff  Topaz...',
      '0008  0a 21                    .!',
    ]);
  });

  test.each([23, 38, 39, 71, 80, 138, 139, 220])(
    'rows fit in %i cells and hold every byte',
    async (width) => {
      const { lines, anchor } = await read(bytes, { width, position: 150, reach: 100 });
      const pairs = lines.map(({ text, spans }) =>
        text.slice(spans[0].end, spans[1].end).replaceAll(' ', ''),
      );
      expect(pairs.join('')).toBe(bytes.toString('hex'));
      expect(Math.max(...lines.map(({ text }) => text.length))).toBeLessThanOrEqual(width);
      expect(lines.findLastIndex(({ offset }) => offset <= 150)).toBe(anchor);
    },
  );
});
