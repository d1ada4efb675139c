import fc from 'fast-check';

/** Each is one character to a reader, and none joins its neighbour. */
export const clusters = [
  ...'aZ .é日本한😀𝐀',
  'e\u0301',
  '👩\u200d🔬',
  '👍🏽',
  '❤\ufe0f',
  '🇳🇴',
  'ที่',
  'น้ำ',
  'ｶﾞ',
  '\u1112\u1161\u11ab',
  '🏴\u{e0067}\u{e0062}\u{e0077}\u{e006c}\u{e0073}\u{e007f}',
];

/** Characters that must never reach a terminal. */
export const unprintable = [
  ...'\0\x07\t\n\x1b\x7f\x85\x9b\xad\u200b\u2028\u202e\u2066\ufeff',
  '\udcff',
  '\udc9b',
];

/** Pieces that join, or fail to join, whatever stands beside them. */
const joiners = [
  ...'\r\u0301\u200d\u200c\ufe0f\u0e33\u0903\u0600\u0d4e\u1161\ua960\ud7b0🏽🇳\u{e0067}',
];

export const oddText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...clusters),
    fc.constantFrom(...unprintable),
    fc.constantFrom(...joiners),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
  maxLength: 12,
});
