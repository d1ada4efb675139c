const lookAlikes: Readonly<Record<string, string>> = {
  '+': '╭╮╰╯┌┐└┘╔╗╚╝┏┓┗┛├┤',
  '-': '─━–—',
  '=': '═≡',
  '|': '│║',
  '#': '█┃▌',
  ':': '▒░',
  '>': '▸▶→›»↗',
  '<': '◂←‹',
  '^': '↑▲',
  o: '○◦',
  v: '↓',
  '*': '✓•●★',
  '~': '…',
  '.': '·',
  x: '×',
  "'": '‘’',
  '"': '“”„«»',
  s: 'ß',
  ' ': '\u00a0\u202f',
  '!': '¡',
};

const replacements = new Map(
  Object.entries(lookAlikes).flatMap(([plain, fancy]) =>
    [...fancy].map((character) => [character, plain] as const),
  ),
);

/** One ASCII character for a glyph, for terminals whose locale is not UTF-8. */
export function asciiFor(text: string): string {
  const letter = text.normalize('NFD').charAt(0);
  return replacements.get(text) ?? (letter <= '~' ? letter : '?');
}
