import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { drawn, flatPng, ilbm } from '../support/pictures.ts';
import { needPrograms } from '../support/scratch.ts';
import { key, startTopaz, wheel } from '../support/terminal.ts';

const [red, green, blue] = [0xfa0000, 0x00fa00, 0x0000fa];
const pictures = {
  'a.png': await flatPng([250, 0, 0]),
  'b.txt': 'plain words',
  'c.png': await flatPng([0, 250, 0]),
  // Each pixel tells where it is.
  'd.png': await drawn(250, 200, (x, y) => [x, y, 7])
    .png()
    .toBuffer(),
};
const start = (files, { env, ...options } = {}) =>
  startTopaz({ files, env: { COLORTERM: 'truecolor', ...env }, ...options });

const countOf = (topaz, color) =>
  topaz.lines
    .flatMap((_, y) => topaz.cells(y))
    .filter((cell) => cell.isBgRGB() && cell.getBgColor() === color).length;
const showsColor = (topaz, color) =>
  topaz.until(`the colour ${color.toString(16)}`, () => countOf(topaz, color) > 20);

describe('the preview and the viewer', () => {
  test('show a picture by its content, packed or oddly named, and take it away again', async () => {
    const svg =
      '<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9" fill="#0000fa"/></svg>';
    const topaz = start({
      'a[1]\udcff': gzipSync(pictures['a.png']),
      'b.txt': 'plain words',
      'c.svg': svg,
    });
    await showsColor(topaz, red);
    await topaz.shows('8×8');
    topaz.press('j');
    await topaz.shows('plain words');
    expect(countOf(topaz, red)).toBe(0);
    topaz.press('jV');
    await topaz.until('the viewer', () => countOf(topaz, blue) > 1000);
    topaz.press('x');
    await topaz.shows('<?xml version');
    topaz.press('xx');
    await showsColor(topaz, blue);
  });

  test('say so of a picture that is cut off or too large', async () => {
    const huge = ilbm({ planes: 1, rows: [[0]] }).fill(0xff, 20, 24);
    const topaz = start({ 'a.png': pictures['d.png'].subarray(0, 300), 'b.iff': huge });
    await topaz.shows('damaged or cut off');
    topaz.press('j');
    await topaz.shows('65,535×65,535');
  });

  test.each([
    ['256', /48;5;\d+/],
    ['16', /\x1b\[[\d;]*(4[1-7]|10[0-7])m/],
    ['none', /[░▓]/],
  ])('dither to %s colours', async (colors, sign) => {
    const topaz = start({ 'd.png': pictures['d.png'] }, { words: ['--set', `colors=${colors}`] });
    await topaz.shows('250×200');
    expect(topaz.output).toMatch(sign);
    expect(topaz.output).not.toContain('48;2;');
    expect(topaz.text).toMatch(colors === 'none' ? /░.*▒/ : /▀/);
  });

  test('show a frame of a video, and a page of a PDF', async (context) => {
    needPrograms(context, 'ffmpeg', 'pdftoppm');
    const page = '0 0 0.9804 rg 0 0 99 99 re f';
    const pdf = `%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 99 99]/Contents 4 0 R>>endobj\n4 0 obj<</Length ${page.length}>>stream\n${page}\nendstream endobj\ntrailer<</Root 1 0 R>>\n`;
    const video = execFileSync(
      'ffmpeg',
      '-v error -f lavfi -i testsrc=d=0.2:s=64x48 -c:v mpeg4 -f matroska -'.split(' '),
    );
    const topaz = start({ 'a.pdf': pdf, 'b.mkv': video, 'c.pdf': '%PDF-1.4\nnothing' });
    await showsColor(topaz, blue);
    topaz.press('j');
    await topaz.shows('64×48');
    topaz.press('j');
    await topaz.shows('25 50 44 46');
  });

  test.each([
    ['kitty', '\x1b_Gi=7201;OK\x1b\\', '\x1b_Ga=T'],
    ['iTerm2', '\x1bP>|iTerm2 3.5\x1b\\', '\x1b]1337;File='],
    ['sixel', '\x1b[?62;4c', '\x1bP0;1;q'],
  ])(
    "use %s's protocol where the terminal has it, but never under a window",
    async (name, reply, opening) => {
      const topaz = start(pictures, { answers: false });
      const sent = (text) => topaz.output.split(text).length - 1;
      const removals = () => (name === 'kitty' ? sent('a=d,d=I') : undefined);
      await topaz.until('a query', () => sent('\x1b[16t') > 0);
      topaz.press('\x1b[6;20;10t', reply, '\x1b[?62c');
      await topaz.until('the picture', () => sent(opening) === 1 && countOf(topaz, red) === 0);
      topaz.press('?');
      await topaz.shows('Type to search');
      expect([sent(opening), removals() ?? 1]).toEqual([1, 1]);
      topaz.press(key.escape);
      await topaz.until('the picture again', () => sent(opening) === 2);
      topaz.press('j');
      await topaz.shows('plain words');
      expect(removals() ?? 2).toBe(2);
      topaz.press('j');
      await topaz.until('the next picture', () => sent(opening) === 3);
      topaz.press('q');
      await topaz.exited;
      expect(removals() ?? 3).toBe(3);
    },
  );
});

describe('the magnifier', () => {
  const factors = (x, y = x) => RegExp(` ${x}% Y .* ${y}%`);

  test('zooms, pans by pixels, and tells the colour under the crosshair', async () => {
    const topaz = start(pictures, { words: ['d.png'] });
    topaz.press('zC');
    await topaz.shows(factors(18), '125,100 #7d6407');
    const steps = [
      ['s4', factors(100)],
      ['D', factors(200)],
      ['\x1b[1;2C\x1b[1;2B', factors(205, 195)],
      ['I', factors(200)],
      ['HH-', factors(33)],
      ['L\x1b[1;2A', factors(38)],
      ['+'.repeat(20), factors(1000)],
      ['6693', '129,100 #816407'],
      ['5', '125,100 '],
      ['-'.repeat(20), factors(10)],
    ];
    for (const [keys, wanted] of steps) {
      topaz.press(keys);
      await topaz.shows(wanted);
    }
  });

  test('follows the cursor unless frozen, steps to the next picture, and shows one being rewritten', async () => {
    const topaz = start(pictures, { words: ['--set', 'preview=false'] });
    topaz.press('z');
    await showsColor(topaz, red);
    expect(countOf(topaz, red)).toBe(16 * 8);
    topaz.press('n');
    await showsColor(topaz, green);
    topaz.press(key.escape, 'k');
    await topaz.shows('Not a picture');
    topaz.press('kzF', key.escape, 'jj');
    await topaz.shows('a.png ── 8×8, frozen');
    writeFileSync(`${topaz.home}/a.png`, await flatPng([0, 0, 250]));
    await showsColor(topaz, blue);
    topaz.press(key.alt('t'));
    await topaz.hides('frozen');
    topaz.press('zq', 'q');
    await topaz.exited;
  });

  test('is dragged, wheeled, moved and resized by the mouse', async () => {
    const topaz = start(pictures, {
      words: ['d.png', '--set', 'magnifier_keep_area=true', '--set', 'preview=false'],
    });
    topaz.press('zCs4');
    await topaz.shows(factors(100));
    topaz.press(key.escape);
    await topaz.hides('Esc list');
    topaz.drag({ x: 70, y: 10 }, { x: 60, y: 12 });
    await topaz.shows('135,96 ');
    topaz.click({ x: 70, y: 10 }, { button: wheel.up });
    await topaz.shows(factors(150));
    const title = topaz.find('d.png ──');
    topaz.drag(title, { x: title.x - 30, y: title.y + 2 });
    await topaz.until('a move', () => topaz.lines[title.y + 2].includes('d.png ──'));
    const corner = topaz.find('135,96');
    topaz.drag(corner, { x: corner.x - 20, y: corner.y });
    await topaz.shows(factors(93, 150));
    topaz.press('M\x1b[1;5C');
    await topaz.shows('The magnifier is fixed');
  });

  test('shows the screen round the cursor or the mouse, and jumps to other tabs', async () => {
    const topaz = start(
      { 'one/I': '', 'two/a.png': pictures['a.png'] },
      { words: ['one', 'two/a.png'] },
    );
    topaz.press('zC');
    await topaz.shows('Screen', '\u2580');
    const before = /\d+,\d+ #/.exec(topaz.text)?.[0];
    topaz.press('\x1b[<35;3;1M');
    await topaz.shows(/20,8 #/);
    expect(before).not.toBe('20,8 #');
    topaz.press('J');
    await showsColor(topaz, red);
    await topaz.shows('tab 2');
    expect(topaz.output).toMatch(/\?1003h.*\?1003l/s);
  });
});

describe('topaz view', () => {
  test('opens the magnifier, and ends with it', async () => {
    const topaz = start(pictures, { words: ['view', 'c.png'] });
    await showsColor(topaz, green);
    topaz.press('q');
    expect((await topaz.exited).exitCode).toBe(0);
  });

  test('prints into a pipe, and exports every pixel without touching other files', async () => {
    const tall = ilbm({ planes: 24, aspect: [1, 2], rows: [[0x0000fa, 0xfa0000]] });
    const { home, topaz } = commandLine({ ...pictures, tall });
    expect(topaz('view', 'a.png').lines).toEqual(
      Array(4).fill(expect.stringMatching(/^(.*?48;2;250;0;0m.*?▄){8}[^▄]*$/)),
    );
    expect(topaz('view', 'tall', '--export', 'out.png').status).toBe(0);
    expect([...(await sharp(`${home}/out.png`).removeAlpha().raw().toBuffer())]).toEqual([
      250, 0, 0, 0, 0, 250,
    ]);
    expect(topaz('view', 'a.png', '--export', 'out.png').errors).toContain('--force');
    expect(topaz('view', 'a.png', '--export', './a.png', '--force').errors).toContain(
      'the picture itself',
    );
    expect(readFileSync(`${home}/a.png`)).toEqual(pictures['a.png']);
    expect(topaz('view', 'b.txt')).toMatchObject({
      status: 2,
      errors: 'topaz: b.txt: Not a picture that Topaz can show\n',
    });
  });

  test('loads nothing that an SVG refers to', async () => {
    const { home, topaz } = commandLine(pictures);
    const images = ['a.png', `${home}/a.png`, `file://${home}/a.png`].map(
      (link) => `<image href="${link}" width="8" height="8"/>`,
    );
    writeFileSync(
      `${home}/x.svg`,
      `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8">${images.join('')}</svg>`,
    );
    topaz('view', 'x.svg', '--export', 'out.png');
    expect((await sharp(`${home}/out.png`).raw().toBuffer()).every((byte) => byte === 0)).toBe(
      true,
    );
  });
});

describe('a zoom', () => {
  test('halves and doubles between the whole of a large picture and the least factor', async () => {
    const topaz = start({ 'a.png': await flatPng([250, 0, 0], 3000) });
    topaz.press('z');
    await topaz.shows(/X .* 1\.2% +Y .* 1\.2%/);
    topaz.press('\x1b[1;2D', 'D');
    await topaz.shows(/X .* 2\.4% +Y .* 2\.4%/);
  });

  test('leaves each picture the shape of its pixels', async () => {
    const tall = ilbm({
      planes: 1,
      rows: [
        [0, 0],
        [0, 0],
      ],
    });
    tall.set([5, 10], 34);
    const topaz = start({ 'a.iff': tall, 'b.png': pictures['a.png'] });
    topaz.press('z');
    await topaz.shows(/X .* 200% +Y .* 200%/);
    topaz.press('+n');
    await topaz.until(
      'a square',
      () => countOf(topaz, red) >= 24 * 11 && /300% +Y .* 300%/.test(topaz.text),
    );
  });
});

test('a hidden magnifier comes back with the keys and its size', async () => {
  const topaz = start({ 'a.png': pictures['a.png'] });
  topaz.press('zf', key.alt('t'));
  await topaz.shows('1Help');
  topaz.press(key.alt('t'));
  await topaz.hides('1Help');
  topaz.press('q');
  await topaz.hasCursorOn('a.png');
});
