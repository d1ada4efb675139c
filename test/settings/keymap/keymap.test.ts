import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { shippedPath } from '../../../source/base/folders.ts';
import { keyVocabulary } from '../../../source/cli/features.ts';
import { whyUnsendable } from '../../../source/settings/keymap/sendable.ts';
import { settingsSchema } from '../../../source/settings/schema.ts';
import { loadKeys } from '../../support/keys.ts';

const presets = settingsSchema.key_preset.kind.choices.filter((name) => name !== 'topaz');

describe("a user's file", () => {
  test.each([
    ['j = "quit"', { j: 'quit', k: 'move up' }],
    ['[tabs]\n"CONTROL d" = "tab-new"', { '\x04': 'tab-new' }],
    ['[tabs]\n"shift g" = "tab-new"', { G: 'tab-new' }],
    ['j = ""', { j: undefined, '\x1b[B': 'move down' }],
    ['g = "quit"', { g: 'quit', gg: undefined }],
    ['g = ""', { g: undefined }],
    ['"g then g" = ""', { gg: undefined, gh: 'home' }],
    ['"q then x" = ""', { q: 'quit' }],
    ['"q then q" = "quit"', { q: 'more', qq: 'quit' }],
    ['";" = "quit"\n"alt ;" = "home"', { ';': 'quit', '\x1b;': 'home' }],
    ['"-shift f1" = "quit"', { '\x1bOP': 'quit', '\x1b[1;2P': 'quit' }],
    ['"-ctrl j" = "quit"', { j: 'quit' }],
    ['"lshift g" = "quit"', { G: 'quit' }],
    ['"repeat j" = "quit"', { j: 'move down', '\x1b[106;1:2u': 'quit' }],
    [
      '[help]\npopup = ["f9", "alt h"]',
      { '?': undefined, '\x1b[20~': 'help', '\x1bh': 'help', '\x1bOP': 'button 1' },
    ],
    ['[tabs]\nenabled = false', { t: undefined, j: 'move down' }],
    ['[tabs]\npriority = 50\n"-ctrl x" = "tab-new"\n[marks]\nx = "mark"', { x: 'tab-new' }],
    ['[tabs]\npriority = -50\n"-ctrl x" = "tab-new"\n[marks]\nx = "mark"', { x: 'mark' }],
    ['[viewer]\nj = "close"', { j: 'move down' }],
  ])('%j gives %j', (user, expected) => {
    const { problems, commandFor } = loadKeys({ user });
    expect(problems).toEqual([]);
    for (const [bytes, command] of Object.entries(expected))
      expect(commandFor(bytes), bytes).toBe(command);
  });

  test.each([
    ['x = "qiut"', 2, 'Did you mean "quit"?'],
    ['x = "move sideways"', 2, 'must be one of'],
    ['x = 5', 2, 'must be text'],
    ['[cascad]\nx = "quit"', 2, 'Did you mean "cascade"?'],
    ['[tabs] # one, two\n\n"ctrl-x" = "quit"', 4, 'Write it as "ctrl x"'],
    ['[tabs]\npriority = 128', 3, 'from -128 to 127'],
    ['[tabs]\npopup = "x"', 3, 'nothing to pop up'],
    ['"ctrl x" = "quit"\n"control x" = "home"', 3, 'clashes with "ctrl x"'],
    ['x = "quit"\n"x then y" = "home"', 3, 'clashes with "x"'],
    ['tbas.x = "quit"', 2, 'Did you mean "tabs"?'],
  ])('%j is reported at line %i, and the rest loads', (text, line, complaint) => {
    const { problems, commandFor } = loadKeys({ user: `Z = "root"\n${text}` });
    expect(problems).toMatchObject([{ line, text: expect.stringContaining(complaint) }]);
    expect(commandFor('Z')).toBe('root');
  });

  test('wins over a preset, which wins over the defaults', () => {
    const { commandFor } = loadKeys({ preset: 'lf', user: 'w = "quit"' });
    expect(['w', 'v', 'j'].map((key) => commandFor(key))).toEqual([
      'quit',
      'mark-invert',
      'move down',
    ]);
  });
});

test('keys that a window does not bind never reach the file list', () => {
  const { commandFor } = loadKeys();
  expect(['viewer', 'menu', 'prompt', 'picker'].map((window) => commandFor('t', window))).toEqual(
    Array(4).fill(undefined),
  );
  expect(commandFor('\x1b', 'prompt')).toBe('close');
});

test('every preset has its file, and every file its preset', () => {
  const files = readdirSync(shippedPath('config')).filter((name) => name.startsWith('keys-'));
  expect(files.sort()).toEqual(presets.map((name) => `keys-${name}.toml`).sort());
});

describe.each([undefined, ...presets])('the shipped keys with the preset %s', (preset) => {
  test('load without problems and name commands that exist', () => {
    const { keymap, problems } = loadKeys({ preset });
    expect(problems).toEqual([]);
    for (const { command } of keymap.flatMap(({ bindings }) => bindings)) {
      expect(() => keyVocabulary.ownerOf(command), command).not.toThrow();
    }
  });

  test('give every bound command a key that a plain xterm sends', () => {
    for (const { bindings } of loadKeys({ preset }).keymap) {
      const sendable = bindings.filter(({ sequence }) =>
        sequence.every((step) => !whyUnsendable(step, 'plain')),
      );
      expect(new Set(sendable.map(({ command }) => command))).toEqual(
        new Set(bindings.map(({ command }) => command)),
      );
    }
  });

  test('leave alone the keys that a stalled reply from the terminal can pass for', () => {
    const { commandFor } = loadKeys({ preset });
    for (const window of [undefined, 'viewer', 'menu', 'prompt', 'picker']) {
      for (const second of '[]P_') expect(commandFor(`\x1b${second}`, window)).toBeUndefined();
    }
  });
});

// biome-ignore format: a table reads better in rows
const promisedKeys = {
  'move down': ['j', '\x1b[B'], 'move up': ['k', '\x1b[A'], enter: ['l', '\x1b[C'], parent: ['h', '\x1b[D', '\x7f'], open: ['\r'],
  'move top': ['gg', '\x1b[H'], 'move bottom': ['G', '\x1b[F'], 'move page-up': ['\x1b[5~'], 'move page-down': ['\x1b[6~'],
  'move half-up': ['\x15'], 'move half-down': ['\x04'], 'move ten-up': ['\x1b[1;3A'], 'move ten-down': ['\x1b[1;3B'],
  back: ['H'], forward: ['L'], home: ['~'], start: ['`'], 'go-to': ['c'], bookmark: ['m'], bookmarks: ["'"],
  'tab-new': ['t'], 'tab-next': ['\t'], 'tab-previous': ['\x1b[Z'], 'tab-close': ['\x17'], split: ['|'],
  filter: ['/'], 'toggle show_hidden': ['.'], sort: ['s'],
  mark: [' ', '\x1b[2~'], 'mark-range': ['v'], 'mark-all': ['\x01'], 'mark-invert': ['*'], 'mark-pattern': ['+'],
  actions: ['o'], edit: ['e'], find: ['f'], info: ['i'], palette: [':'], run: ['!'], shell: ['\x0f'], suspend: ['\x1a'],
  help: ['?'], cancel: ['\x1b', '\x03'], quit: ['q'],
  'button 1': ['\x1bOP'], 'button 3': ['\x1bOR'], 'button 10': ['\x1b[21~'], 'button 12': ['\x1b[24~'],
};

test('the default keys are the promised ones', () => {
  const { commandFor } = loadKeys();
  for (const [command, keys] of Object.entries(promisedKeys)) {
    for (const bytes of keys) expect(commandFor(bytes), JSON.stringify(bytes)).toBe(command);
  }
});
