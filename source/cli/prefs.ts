import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { checkValue, choice } from '../base/value-kinds.ts';
import { pageNames } from '../features/preferences/state.ts';
import { parseOptions } from './arguments.ts';
import { configurationOptions, configure } from './configure.ts';
import { launchUntil } from './launch.ts';
import { print } from './print.ts';
import { openingsFor } from './start-place.ts';
import { usageOf } from './usage.ts';
import { workingFolder } from './working-folder.ts';

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, configurationOptions);
  if (values.help) return void print(usageOf('prefs'));
  if (positionals.length > 1)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz prefs [PAGE]' }));
  const page = checkValue(choice(...pageNames), 'PAGE', positionals[0] ?? 'types');
  const base = workingFolder();
  const configuration = configure(values, base);
  const openings = await openingsFor([], base, configuration.current.root);
  await launchUntil(
    { configuration, openings },
    [['preferences', page]],
    ({ preferences }) => !preferences,
  );
}
