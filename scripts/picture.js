// Makes docs/picture.png: runs the built Topaz in a made-up home, and draws what the terminal then shows.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';
import sharp from 'sharp';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const [cols, rows, cell] = [124, 24, { width: 9, height: 18 }];
const [paper, ink] = ['#18181c', '#d4d4d4'];
// biome-ignore format: two rows of eight
const palette = [
  '#000000', '#e06c75', '#98c379', '#e5c07b', '#61afef', '#c678dd', '#56b6c2', '#d4d4d4',
  '#666666', '#ff7b86', '#b1e18b', '#efd68b', '#7cc2ff', '#de8cf5', '#6cd0dd', '#ffffff',
];

const sunset = `<svg xmlns="http://www.w3.org/2000/svg" width="4000" height="3000" viewBox="0 0 40 30">
  <linearGradient id="sky" x2="0" y2="1"><stop stop-color="#27306e"/><stop offset=".6" stop-color="#e2607a"/><stop offset="1" stop-color="#ffc96b"/></linearGradient>
  <rect width="40" height="21" fill="url(#sky)"/><circle cx="27" cy="17" r="4" fill="#fff1b8"/>
  <rect y="20" width="40" height="10" fill="#1f4a78"/><path d="M23 21h8l-3 8h-2z" fill="#f0a868" opacity=".7"/>
  <path d="M0 11l6-3 5 6 4 2 5 6-4 8H0z" fill="#2b2140"/></svg>`;

async function makeHome(home) {
  const photo = await sharp(Buffer.from(sunset)).jpeg().toBuffer();
  const names = ['2025/', 'scans/', 'index.md', '2026/alps/', '2026/oslo/', '2026/plan.pdf'];
  const inLisbon = ['castle.jpg', 'harbour.jpg', 'notes.md', 'tickets.zip', 'tram.jpg'];
  for (const [index, name] of [
    ...names,
    ...inLisbon.map((own) => `2026/lisbon/${own}`),
  ].entries()) {
    const path = `${home}/photos/${name}`;
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    const content = name.endsWith('.jpg')
      ? Buffer.concat([photo, Buffer.alloc(index * 270_000)])
      : 'words\n'.repeat(index * 90);
    if (!name.endsWith('/')) writeFileSync(path, content);
  }
}

function colorOf(isDefault, isRgb, value, usual) {
  const hex = (number) => `#${number.toString(16).padStart(6, '0')}`;
  if (isDefault || isRgb) return isDefault ? usual : hex(value);
  if (value > 231) return hex(0x010101 * (8 + 10 * (value - 232)));
  const level = (step) => ((own) => own && 55 + 40 * own)(Math.floor((value - 16) / step) % 6);
  return palette[value] ?? hex((level(36) << 16) | (level(6) << 8) | level(1));
}

function drawCell(own, x, y) {
  const colors = [
    colorOf(own.isFgDefault(), own.isFgRGB(), own.getFgColor(), ink),
    colorOf(own.isBgDefault(), own.isBgRGB(), own.getBgColor(), paper),
  ];
  const [front, back] = own.isInverse() ? colors.reverse() : colors;
  const box = (fill, top, share) =>
    `<rect x="${x}" y="${y + top * cell.height}" width="${cell.width}" height="${share * cell.height}" fill="${fill}"/>`;
  const text = own.getChars().trim();
  const look = `fill="${front}" opacity="${own.isDim() ? 0.6 : 1}" font-weight="${own.isBold() ? 700 : 400}"`;
  const letter = text && `<text x="${x}" y="${y + 14}" ${look}>&#${text.codePointAt(0)};</text>`;
  return box(back, 0, 1) + ({ '▀': box(front, 0, 0.5), '▄': box(front, 0.5, 0.5) }[text] ?? letter);
}

function draw({ buffer: { active } }) {
  const cells = Array.from({ length: cols * rows }, (_, index) => {
    const [x, y] = [index % cols, Math.floor(index / cols)];
    return drawCell(active.getLine(y).getCell(x), x * cell.width, y * cell.height);
  });
  const size = `width="${cols * cell.width}" height="${rows * cell.height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono, monospace" font-size="15">${cells.join('')}</svg>`;
}

const home = mkdtempSync(`${tmpdir()}/topaz-picture-`);
await makeHome(home);
const screen = new xterm.Terminal({ cols, rows, allowProposedApi: true });
const env = {
  PATH: process.env.PATH,
  HOME: home,
  XDG_RUNTIME_DIR: home,
  LANG: 'C.UTF-8',
  TERM: 'xterm-256color',
  COLORTERM: 'truecolor',
};
const words = [`${checkout}/dist/topaz.cjs`, 'photos/2026/lisbon', '--set', 'background=dark'];
const topaz = pty.spawn(process.execPath, words, { cols, rows, cwd: home, env });
topaz.onData((data) => screen.write(data));
screen.onData((reply) => topaz.write(reply));

async function shown(text) {
  const lines = () =>
    Array.from({ length: rows }, (_, y) => screen.buffer.active.getLine(y).translateToString());
  for (let tries = 0; !lines().some((line) => line.includes(text)); tries++) {
    if (tries > 100) throw new Error(`The screen does not show ${text}`);
    await sleep(100);
  }
}

try {
  await shown('tram.jpg');
  topaz.write('jj j');
  await shown('4000×3000');
  await shown('▀');
  await sharp(Buffer.from(draw(screen)))
    .png({ compressionLevel: 9 })
    .toFile(`${checkout}/docs/picture.png`);
} finally {
  topaz.kill();
  await new Promise((resolve) => topaz.onExit(resolve));
  rmSync(home, { recursive: true });
}
