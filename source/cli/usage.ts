import { message, type Phrase } from '../base/messages.ts';
import { textWidth } from '../base/text-width.ts';
import { versionNumber } from '../base/version.ts';
import { browsing, browsingOptions, type Synopsis, synopses } from './subcommand-list.ts';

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

function explain(term: string, indent: number, help: Phrase): string {
  return hanging(`  ${term.padEnd(indent)}`, message(help).split(' '));
}

function describe({ name, words, help }: Synopsis, lead = `topaz ${name}`): string {
  const groups = words.match(/\[[^\]]*\]\S*|--\S+ [^-[\s]\S*|\S+/g) ?? [];
  return `${hanging(lead, groups)}\n${explain('', 1, help)}`;
}

export function usageOf(subcommand: string): string {
  const own = synopses.find(({ name }) => name === subcommand);
  const lead = message('Usage: {usage}', { usage: `topaz ${subcommand}` });
  return own ? `${describe(own, lead)}\n` : usage();
}

export function usage(): string {
  const paragraphs = [
    [message('Usage: {usage}', { usage: `topaz ${browsing.words}` })],
    [hanging('', message(browsing.help).split(' ')).replace(/^ /gm, '')],
    browsingOptions.map(([option, help]) => explain(option, 20, help)),
    synopses.map((own) => describe(own)),
  ];
  return `${paragraphs.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
