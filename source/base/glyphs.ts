import { eastAsianWidth } from 'get-east-asian-width';

/** What one or two terminal cells show, and where in the source text it came from. */
export interface Glyph {
  readonly text: string;
  readonly width: number;
  readonly index: number;
  /** Part of a visible stand-in for a character that must not reach the terminal. */
  readonly placeholder: boolean;
}

export function isPlainAscii(text: string): boolean {
  return !/[^ -~]/.test(text);
}

// Unicode property patterns and the segmenter take many milliseconds to set up, so they are built
// on first use, and the scripts and symbols that never combine are recognised by range.
const beyondSimple = /[^\0-\xac\xae-\u02ff\u2010-\u2027\u2190-\u27bf]/;

const tags = '[\\u{e0020}-\\u{e007f}]';
const hangulFillers = '\\u115f\\u1160\\u3164\\uffa0';
/** The letters that Unicode joins to whatever follows them, even to a stray byte. */
const prefixLetters =
  '\\u0d4e\\u{111c2}\\u{111c3}\\u{113d1}\\u{1193f}\\u{11941}\\u{11a3a}\\u{11a84}-\\u{11a89}\\u{11d46}\\u{11f02}';

function buildUnicodeTools() {
  const pattern = (source: string): RegExp => new RegExp(source, 'u');
  return {
    segmenter: new Intl.Segmenter('en'),
    combines: pattern(
      '[\\p{M}\\u200c\\u200d\\p{Emoji_Modifier}\\p{RI}\\u{1f3f4}\\u0e33\\u0eb3\\uff9e\\uff9f' +
        '\\u1100-\\u11ff\\ua960-\\ua97f\\ud7b0-\\ud7ff]',
    ),
    // In a cluster, one of these would hide the rest or slip through with it. Tags belong in flags.
    standsAlone: pattern(
      `([\\p{Cc}\\p{Cs}${hangulFillers}${prefixLetters}]|` +
        `(?![\\u200c\\u200d]|(?<=\\u{1f3f4}${tags}{0,6})${tags})\\p{Cf})`,
    ),
    invisible: pattern(`^[\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}${hangulFillers}]`),
    startsWithMark: pattern('^\\p{M}'),
    widens: pattern(
      '^\\p{Emoji}\\ufe0f|^\\p{RI}|.[\\p{Mc}\\p{Emoji_Modifier}\\u0e33\\u0eb3\\uff9e\\uff9f]',
    ),
  };
}

let unicodeTools: ReturnType<typeof buildUnicodeTools> | undefined;

function unicode(): ReturnType<typeof buildUnicodeTools> {
  unicodeTools ??= buildUnicodeTools();
  return unicodeTools;
}

/** Splits text into what a reader takes for single characters. */
export function clustersOf(text: string): string[] {
  if (!beyondSimple.test(text) || !unicode().combines.test(text)) return [...text];
  const { segmenter, standsAlone } = unicode();
  return text
    .split(standsAlone)
    .flatMap((run) =>
      run.length === 1 ? run : Array.from(segmenter.segment(run), ({ segment }) => segment),
    );
}

function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

function placeholderFor(cluster: string): string | undefined {
  const code = cluster.codePointAt(0) ?? 0;
  if (code < 0x20 || code === 0x7f) return `^${String.fromCharCode(code ^ 0x40)}`;
  if (code >= 0xdc80 && code <= 0xdcff) return `<${hex(code - 0xdc00, 2)}>`;
  const hidden =
    (code >= 0x80 && code < 0xa0) ||
    (beyondSimple.test(cluster) && unicode().invisible.test(cluster));
  return hidden ? `<${hex(code, 4)}>` : undefined;
}

/** Terminals keep only a few marks per cell; the longest emoji sequence has ten code points. */
const longestCluster = 12;

function drawable(cluster: string, index: number): Glyph {
  const width = eastAsianWidth(cluster.codePointAt(0) ?? 0);
  if (!beyondSimple.test(cluster)) return { text: cluster, width, index, placeholder: false };
  const text = [...cluster].slice(0, longestCluster).join('');
  // A mark with no letter would attach itself to the cell before it.
  if (unicode().startsWithMark.test(text)) {
    return { text: `◌${text}`, width: 1, index, placeholder: false };
  }
  return { text, width: unicode().widens.test(text) ? 2 : width, index, placeholder: false };
}

/** Lays text out in cells. No glyph holds a control character, whatever the text holds. */
export function glyphsOf(text: string): Glyph[] {
  const glyphs: Glyph[] = [];
  let index = 0;
  for (const cluster of clustersOf(text)) {
    const placeholder = placeholderFor(cluster);
    if (placeholder === undefined) glyphs.push(drawable(cluster, index));
    for (const part of placeholder ?? '') {
      glyphs.push({ text: part, width: 1, index, placeholder: true });
    }
    index += cluster.length;
  }
  return glyphs;
}

/** The text as it may be printed to a terminal. */
export function sanitize(text: string): string {
  if (isPlainAscii(text)) return text;
  return glyphsOf(text)
    .map((glyph) => glyph.text)
    .join('');
}
