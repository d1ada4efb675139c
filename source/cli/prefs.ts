import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { parseOptions } from './arguments.ts';
import { configurationOptions, configure } from './configure.ts';
import { launchWindow } from './launch.ts';
import { print } from './print.ts';
import { openingsFor } from './start-place.ts';
import { usageOf } from './usage.ts';
import { workingFolder } from './working-folder.ts';

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, configurationOptions);
  if (values.help) return void print(usageOf('prefs'));
  if (positionals.length > 1)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz prefs [PAGE]' }));
  const base = workingFolder();
  const configuration = configure(values, base);
  const openings = await openingsFor([], base, configuration.current.root);
  await launchWindow('prefs', { configuration, openings }, positionals[0]);
}
