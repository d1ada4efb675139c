import { isatty } from 'node:tty';
import { Refusal } from '../base/errors.ts';
import { sanitize } from '../base/glyphs.ts';
import { message } from '../base/messages.ts';
import { exportable, writeIder } from '../file-types/importers/ider-writer.ts';
import { readTypesFile } from '../file-types/types-file.ts';
import { parseOptions } from './arguments.ts';
import { configurationOptions } from './configure.ts';
import { complain, print } from './print.ts';
import { ruleOptions, rulesFor } from './rules.ts';
import { usageOf } from './usage.ts';

const options = {
  ...configurationOptions,
  rules: ruleOptions.rules,
  format: { type: 'string' },
} as const;

export function run(words: string[]): void {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('export'));
  if (positionals.length > 0 || values.format?.toLowerCase() !== 'ider')
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz export --format ider' }));
  const { configuration, types, files } = rulesFor(values);

  const stored = readTypesFile(configuration.open('types', []));
  const changed = new Set([...stored, ...files.flatMap((file) => file.types)].map(({ id }) => id));
  const own = exportable(types, (id) => changed.has(id));
  const { text, losses } = writeIder(own);
  // An Amiga reads Latin-1, and a terminal does not.
  print(isatty(1) ? text.replace(/.+/g, sanitize) : Buffer.from(text, 'latin1'));
  for (const loss of losses) complain(loss);
  if (own.length === 0) complain(message('You have no types of your own to export'));
}
