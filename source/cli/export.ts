import { isatty } from 'node:tty';
import { Refusal } from '../base/errors.ts';
import { harmless } from '../base/glyphs.ts';
import { message } from '../base/messages.ts';
import type { FileType } from '../filetypes/file-type.ts';
import { type Exportable, writeIder } from '../filetypes/importers/ider-writer.ts';
import { userTypesPath } from '../filetypes/load.ts';
import { readTypesFile } from '../filetypes/types-file.ts';
import { ConfigFile } from '../settings/config-file.ts';
import { parseOptions } from './arguments.ts';
import { configurationOptions } from './configure.ts';
import { complain, print } from './print.ts';
import { ruleOptions, rulesFor } from './rules.ts';
import { usage } from './usage.ts';

const options = {
  ...configurationOptions,
  rules: ruleOptions.rules,
  format: { type: 'string' },
} as const;

export function run(words: string[]): void {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usage());
  if (positionals.length > 0 || values.format?.toLowerCase() !== 'ider')
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz export --format ider' }));
  const { configuration, types, files } = rulesFor(values);

  function withActions(type: FileType): Exportable {
    const actions =
      type === types.fallback
        ? type.actions.filter(({ remove }) => !remove)
        : types.actionsOf(type);
    return { type, actions };
  }

  const stored = readTypesFile(new ConfigFile(userTypesPath(configuration.folder), []));
  const changed = new Set([...stored, ...files.flatMap((file) => file.types)].map(({ id }) => id));
  const own = [...types.types, types.fallback].filter(
    ({ id, shipped }) => !shipped || changed.has(id),
  );
  const { text, losses } = writeIder(own.map(withActions));
  // An Amiga reads Latin-1, and a terminal does not.
  print(isatty(1) ? text.replace(/.+/g, harmless) : Buffer.from(text, 'latin1'));
  for (const loss of losses) complain(loss);
  if (own.length === 0) complain(message('You have no types of your own to export'));
}
