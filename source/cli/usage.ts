import { message, type Phrase } from '../base/messages.ts';
import { textWidth } from '../base/text-width.ts';
import { versionNumber } from '../base/version.ts';
import { browsing, browsingOptions, synopses } from './subcommand-list.ts';

export function version(): string {
  return `topaz ${versionNumber()}\n`;
}

const width = 79;

/** The lines after the first stand under its text. */
function hanging(lead: string, words: readonly string[]): string {
  const lines = [lead];
  for (const word of words) {
    const line = lines.pop() ?? '';
    const fits = line.length === lead.length || textWidth(`${line} ${word}`) <= width;
    lines.push(...(fits ? [`${line} ${word}`] : [line, `${' '.repeat(lead.length)} ${word}`]));
  }
  return lines.join('\n');
}

export function usage(): string {
  const groups = (words: string): string[] =>
    words.match(/\[[^\]]*\]\S*|--\S+ [^-[\s]\S*|\S+/g) ?? [];
  const explain = (term: string, indent: number, help: Phrase): string =>
    hanging(`  ${term.padEnd(indent)}`, message(help).split(' '));
  const paragraphs = [
    [message('Usage: {usage}', { usage: `topaz ${browsing.words}` })],
    [hanging('', message(browsing.help).split(' ')).replace(/^ /gm, '')],
    browsingOptions.map(([option, help]) => explain(option, 20, help)),
    synopses.flatMap(({ name, words, help }) => [
      hanging(`topaz ${name}`, groups(words)),
      explain('', 1, help),
    ]),
  ];
  return `${paragraphs.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
