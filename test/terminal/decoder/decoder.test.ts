import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rgbColor } from '../../../source/terminal/color.ts';
import { Decoder } from '../../../source/terminal/decoder/decoder.ts';
import { dialectOf } from '../../../source/terminal/decoder/legacy-keys.ts';
import { qualifier } from '../../../source/terminal/input.ts';
import { needPrograms } from '../../support/scratch.ts';

const utf8 = (text) => Buffer.from(text).toString('latin1');
const qualifierNames = {
  ctrl: qualifier.control,
  alt: qualifier.leftAlt,
  ralt: qualifier.rightAlt,
  shift: qualifier.leftShift,
  rshift: qualifier.rightShift,
  super: qualifier.leftCommand,
  caps: qualifier.capsLock,
  pad: qualifier.numericPad,
  repeat: qualifier.repeat,
};

function inWords(input) {
  if (input.kind === 'reply') return `reply ${input.about}`;
  if (input.kind === 'paste') return `paste ${input.text}`;
  const held = Object.keys(qualifierNames).filter(
    (name) => input.qualifiers & qualifierNames[name],
  );
  if (input.kind === 'mouse')
    return [...held, input.action, input.button, input.x, input.y].join(' ');
  return [...held, ...(input.released ? ['released'] : []), input.key].join(' ');
}

const expiry = Symbol('expiry');

function inputsOf(chunks, dialect = 'xterm') {
  const decoder = new Decoder(dialect);
  return [...chunks, expiry].flatMap((chunk) =>
    chunk === expiry ? decoder.expire() : decoder.feed(chunk),
  );
}

const decode = (chunks, dialect) => inputsOf(chunks, dialect).map(inWords);

// biome-ignore format: a table reads better in rows
const xtermKeys = Object.entries({
  a: 'a', G: 'shift g', '?': '?', ' ': 'space', '\r': 'return', '\n': 'return', '\t': 'tab', '\x7f': 'backspace',
  '\x01': 'ctrl a', '\0': 'ctrl space', '\x1c': 'ctrl \\', '\x1f': 'ctrl _',
  [utf8('Ä')]: 'shift ä', [utf8('日')]: '日', [utf8('😀')]: '😀', [`\x1b${utf8('é')}`]: 'alt é',
  '\x1bx': 'alt x', '\x1bX': 'alt shift x', '\x1b\x7f': 'alt backspace', '\x1b\x04': 'ctrl alt d',
  '\x1b[A': 'up', '\x1bOB': 'down', '\x1b[H': 'home', '\x1b[4~': 'end', '\x1b[Z': 'shift tab',
  '\x1b[1;3A': 'alt up', '\x1b[6;5~': 'ctrl page_down', '\x1bOP': 'f1', '\x1b[1;2S': 'shift f4',
  '\x1bO2Q': 'shift f2', '\x1bO1;5R': 'ctrl f3', '\x1b[24~': 'f12', '\x1b[28~': 'help',
  '\x1bOM': 'pad return', '\x1bOk': 'pad +', '\x1bOu': 'pad 5', '\x1b[E': 'pad 5',
});

// biome-ignore format: a table reads better in rows
const codedKeys = Object.entries({
  '\x1b[27;5;13~': 'ctrl return', '\x1b[27;6;80~': 'ctrl shift p', '\x1b[27;2;33~': '!', '\x1b[27;5;105~': 'ctrl i',
  '\x1b[27;2;9~': 'shift tab', '\x1b[27;5;8~': 'ctrl backspace', '\x1b[27;2;32~': 'shift space', '\x1b[27;3;27~': 'alt esc',
  '\x1b[27u': 'esc', '\x1b[13;2u': 'shift return', '\x1b[127;3u': 'alt backspace', '\x1b[99;5u': 'ctrl c',
  '\x1b[112;6u': 'ctrl shift p', '\x1b[44:60;4u': 'alt <', '\x1b[97;9u': 'super a', '\x1b[97;2;65u': 'shift a',
  '\x1b[106;65;74u': 'caps j', '\x1b[100;133u': 'ctrl d', '\x1b[1;129B': 'down', '\x1b[0;;229u': 'å',
  '\x1b[106;1:2u': 'repeat j', '\x1b[106;1:3u': 'released j', '\x1b[21;5:3~': 'ctrl released f10', '\x1b[1;1:2A': 'repeat up',
  '\x1b[P': 'f1', '\x1b[13~': 'f3', '\x1b[57362u': 'pause', '\x1b[57399;129u': 'pad 0', '\x1b[57413u': 'pad +',
  '\x1b[57414u': 'pad return', '\x1b[57419u': 'pad up', '\x1b[57426u': 'pad delete', '\x1b[57427~': 'pad 5',
  '\x1b[57442;5u': 'ctrl qualifier',
  '\x1b[1089::99;5u': 'ctrl c', '\x1b[1079:1047:112;6u': 'ctrl shift p', '\x1b[122::121;5u': 'ctrl z', '\x1b[228::39;5u': 'ctrl ä',
});

// biome-ignore format: a table reads better in rows
const mouseEvents = Object.entries({
  '\x1b[<0;1;1M': 'press left 0 0', '\x1b[<2;300;70m': 'release right 299 69', '\x1b[<32;5;6M': 'drag left 4 5',
  '\x1b[<64;5;6M': 'wheel-up none 4 5', '\x1b[<81;5;6M': 'ctrl wheel-down none 4 5', '\x1b[<13;5;6M': 'alt shift press middle 4 5',
  '\x1b[M !\xc8': 'press left 0 167', '\x1b[M#!!': 'release none 0 0',
});

const pastes = ['', 'dy\rq', 'é日\x1b[A\x1b[201', '\x1b[200~\x1b'].map((text) => [
  `\x1b[200~${utf8(text)}\x1b[201~`,
  `paste ${text}`,
]);

const replies = Object.entries({
  '\x1b[?64;1;22c': 'reply attributes',
  '\x1b[?5u': 'reply kitty',
  '\x1b[>4;2m': 'reply modify-other-keys',
  '\x1b]11;rgb:1e1e/2020/ffff\x1b\\': 'reply background',
  '\x1b]11;rgb:ff/ff/ff\x07': 'reply background',
  '\x1bP>|quickterm(3.1)\x1b\\': undefined,
  '\x1bP1+r544e=78\x1b\\': undefined,
  '\x1b_Gi=1;OK\x1b\\': 'reply graphics',
  '\x1b_Gi=1;ENOTSUP\x1b\\': undefined,
  '\x1b[6;20;10t': 'reply cell',
  '\x1b[>41;390;0c': undefined,
  '\x1b[?2026;2$y': undefined,
  '\x1b[24;80R': undefined,
});

const unknown = ['\x1b[I', '\x1b[99~', '\x1b[57428u', '\x1b[<66;1;1M', '\x1b[9999999u'].map(
  (bytes) => [bytes, undefined],
);
const events = [...xtermKeys, ...codedKeys, ...mouseEvents, ...pastes, ...replies, ...unknown];

test.each(events)('%j is %j, without waiting', (bytes, meaning) => {
  const decoder = new Decoder('xterm');
  expect(decoder.feed(bytes).map(inWords)).toEqual(meaning ? [meaning] : []);
  expect(decoder.waiting).toBe('no');
});

test.each([
  ['rxvt', '\x1b\x1b[A', ['alt up']],
  ['xterm', '\x1b\x1b[A', ['esc', 'up']],
  ['rxvt', '\x1b\x1b', ['esc', 'esc']],
  ['rxvt', '\x1b[25~', ['shift f3']],
  ['rxvt', '\x1b[11^', ['ctrl f1']],
  ['rxvt', '\x1b[23@', ['ctrl shift f11']],
  ['rxvt', '\x1b\x1b[200~q\x1b[201~', ['esc', 'paste q']],
  ['rxvt', '\x1b\x1b[?1;2c', ['esc', 'reply attributes']],
  ['linux', '\x1b[25~', ['shift f1']],
  ['linux', '\x1b[G', ['pad 5']],
  ['linux', '\x1b\t', ['shift tab']],
  ['xterm', '\x1b\t', ['alt tab']],
  ['xterm', '\x1b', ['esc']],
  ['xterm', '\x1b[', ['alt [']],
  ['xterm', '\x1bO', ['alt shift o']],
  ['xterm', '\x1bPj', ['alt shift p', 'j']],
  ['xterm', '\xe9a', ['\udce9', 'a']],
  ['xterm', '\x1b[1;\x03', ['ctrl c']],
  ['xterm', '\x1b]11;rg\x03', ['ctrl c']],
])('from %s, %j is %j', (dialect, bytes, meanings) => {
  expect(decode([bytes], dialect)).toEqual(meanings);
  expect(decode([...bytes], dialect)).toEqual(meanings);
});

describe('the installed terminfo entries', () => {
  // biome-ignore format: a table reads better in rows
  const meanings = {
    kcuu1: 'up', kcud1: 'down', kcub1: 'left', kcuf1: 'right', khome: 'home', kend: 'end', kpp: 'page_up', knp: 'page_down',
    kich1: 'insert', kdch1: 'delete', kcbt: 'shift tab', kent: 'pad return', khlp: 'help',
  };
  for (let number = 1; number <= 12; number++) meanings[`kf${number}`] = `f${number}`;
  const modified = {
    UP: 'up',
    DN: 'down',
    LFT: 'left',
    RIT: 'right',
    HOM: 'home',
    END: 'end',
    PRV: 'page_up',
    NXT: 'page_down',
    IC: 'insert',
    DC: 'delete',
  };
  for (const [capability, key] of Object.entries(modified)) {
    for (const [suffix, held] of [
      ['', 'shift'],
      [3, 'alt'],
      [4, 'alt shift'],
      [5, 'ctrl'],
      [7, 'ctrl alt'],
    ]) {
      meanings[`k${capability}${suffix}`] = `${held} ${key}`;
    }
  }

  test.for([
    'xterm-256color',
    'vt220',
    'rxvt',
    'rxvt-unicode',
    'linux',
    'tmux-256color',
    'screen',
    'putty',
  ])('agree for %s', (name, context) => {
    needPrograms(context, 'infocmp');
    const entry = spawnSync('infocmp', ['-x', '-1', name], { encoding: 'latin1' });
    if (entry.status !== 0) context.skip('terminfo entries not installed');
    const keys = [...entry.stdout.matchAll(/^\t(k\w+)=(.*),$/gm)].filter(
      ([, capability]) => meanings[capability],
    );
    expect(keys.length).toBeGreaterThan(15);
    for (const [, capability, written] of keys) {
      const bytes = written.replaceAll('\\E', '\x1b').replace('^I', '\t').replace('\\^', '^');
      expect(decode([bytes], dialectOf(name)), capability).toEqual([meanings[capability]]);
    }
  });
});

test('only a plain press types text', () => {
  const bytes = ['A', ' ', '\x1b[49:33;2u', '\x1bOq', '\x1ba', '\x01', '\x1b[97;1:3u', '\r'];
  expect(inputsOf(bytes).map(({ text }) => text)).toEqual(['A', ' ', '!', '1', '', '', '', '']);
});

test('the right Alt key is told from the left while it is held', () => {
  const meanings = decode(['\x1b[57449;3u', '\x1b[100;3u', '\x1b[57449;1:3u', '\x1b[100;3u']);
  expect([meanings[1], meanings[3]]).toEqual(['ralt d', 'alt d']);
});

test.each(['f/8/0', 'ff/88/00', 'ffff/8888/0000'])('the background %s is orange', (channels) => {
  expect(inputsOf([`\x1b]11;rgb:${channels}\x07`])[0].color).toBe(rgbColor(255, 0x88, 0));
});

const dialects = fc.constantFrom('xterm', 'rxvt', 'linux');

function cutUp(bytes, lengths) {
  let at = 0;
  return [...lengths, bytes.length].map((length) => {
    at += length;
    return bytes.slice(at - length, at);
  });
}

const chunkLengths = fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 60, size: 'max' });

test('a stream of events is the same however it is split', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...events)), chunkLengths, (stream, lengths) => {
      const chunks = cutUp(stream.map(([bytes]) => bytes).join(''), lengths);
      expect(decode(chunks)).toEqual(stream.flatMap(([, meaning]) => meaning ?? []));
    }),
    { numRuns: 400 },
  );
});

test('noise is the same however it is split, and the next key after it works', () => {
  const unit = fc.oneof(
    fc.constantFrom(...'\x1b\x1b\x1b[[]OP_G>|01;:<M~u$\\\x07', '\x1b[200~', '\x1b[201~'),
    fc.nat(255).map((code) => String.fromCharCode(code)),
  );
  fc.assert(
    fc.property(
      fc.string({ unit, maxLength: 40, size: 'max' }),
      chunkLengths,
      dialects,
      (bytes, lengths, dialect) => {
        const decoder = new Decoder(dialect);
        const inputs = [
          ...cutUp(bytes, lengths).flatMap((chunk) => decoder.feed(chunk)),
          ...decoder.expire(),
        ];
        expect(inputs).toEqual(inputsOf([bytes], dialect));
        expect(decoder.waiting).toBe('no');
        decoder.forget();
        expect(decoder.feed('q').map(inWords)).toEqual(['q']);
      },
    ),
    { numRuns: 600 },
  );
});

test.each([...replies, ...mouseEvents])(
  '%j may stall anywhere without its rest becoming keys',
  (bytes, meaning) => {
    for (let at = 1; at < bytes.length; at++) {
      const [head, rest] = [bytes.slice(0, at), bytes.slice(at)];
      // The first byte is the Esc key and the first two are an Alt key; nothing tells them apart.
      const mistaken = at <= 2 ? decode([head]) : [];
      expect(decode([head, expiry, ...rest, 'j']), `at ${at}`).toEqual([
        ...mistaken,
        ...(meaning ? [meaning] : []),
        'j',
      ]);
    }
  },
);

test('what a person types after Esc stays keys', () => {
  expect(decode(['\x1b', expiry, 'j'])).toEqual(['esc', 'j']);
  expect(decode(['\x1b', expiry, '[', 'j'])).toEqual(['esc', '[', 'j']);
  expect(decode(['\x1b', expiry, 'P', expiry, 'j'])).toEqual(['esc', 'shift p', 'j']);
  expect(decode(['\x1b', expiry, 'P', '1', 'j'])).toEqual(['esc', 'shift p', '1', 'j']);
  expect(decode(['\x1b', expiry, '\x1b', expiry, '\x1b[B'])).toEqual(['esc', 'esc', 'down']);
});

test('a reply that never ends does not swallow keys for good', () => {
  expect(decode(['\x1b]11;', expiry, 'j', expiry, 'k']).at(-1)).toBe('k');
  expect(decode(['\x1b[?6', expiry, '\x1b[B'])).toEqual(['down']);
});

test('only what could be a whole key is waited for briefly', () => {
  const waiting = (bytes) => {
    const decoder = new Decoder('xterm');
    decoder.feed(bytes);
    return decoder.waiting;
  };
  for (const bytes of ['\x1b', '\x1b[', '\x1bO', '\x1bP']) expect(waiting(bytes)).toBe('briefly');
  for (const bytes of ['\x1b[?', '\x1b]1', '\x1b[200~', '\xe6\x97'])
    expect(waiting(bytes)).toBe('patiently');
});

test('a paste that is huge or never ends is still only a paste', () => {
  const [huge, ...others] = inputsOf([
    '\x1b[200~',
    ...Array(40).fill('q'.repeat(1 << 16)),
    '\x1b[201~',
  ]);
  expect([huge.kind, others]).toEqual(['paste', []]);
  expect(huge.text.length).toBeLessThan(1.2 * 2 ** 20);
  expect(decode(['\x1b[200~quit', expiry, 'j'])).toEqual(['paste quit', 'j']);
});
