import { analyse } from 'chardet';
import iconv from 'iconv-lite';

export { iconv };

const western = 'windows-1252';

/** The likeliest encoding of text that is not Unicode. */
export function guessLegacyEncoding(head: Buffer): string {
  // Accents stand alone among plain letters, while other scripts come in runs. With so little to
  // go on, statistics often take a short Western text for something else.
  const runs = head.toString('latin1').match(/[\x80-\xff]+/g) ?? [];
  const scattered = runs.filter((run) => run.length <= 2).length > runs.length * 0.7;
  const candidates = analyse(head).filter(
    ({ name }) => !/^(UTF|ASCII|ISO-2022)/.test(name) && iconv.encodingExists(name),
  );
  const [best] = candidates;
  if (!best || best.name === 'ISO-8859-1') return western;
  const convincing = best.confidence >= 60 || (runs.length >= 20 && best.confidence >= 25);
  return scattered && !convincing ? western : best.name.toLowerCase();
}
