import { Refusal } from '../base/errors.ts';
import { message, phrase } from '../base/messages.ts';
import { checkValue, choice } from '../base/value-kinds.ts';
import { command, type Feature } from '../commands/command.ts';
import { pageNames } from '../state/preferences.ts';
import { parseOptions } from './arguments.ts';
import { configurationOptions, configure } from './configure.ts';
import { launch } from './launch.ts';
import { print } from './print.ts';
import { openingsFor } from './start-place.ts';
import { usage } from './usage.ts';
import { workingFolder } from './working-folder.ts';

const alone: Feature = {
  name: 'preferences-alone',
  title: phrase('The preferences by themselves'),
  priority: 0,
  inWindow: true,
  commands: [
    command({
      name: 'quit-after-preferences',
      title: phrase('Quit when the preferences close'),
      listed: () => false,
      run: ({ store, next }) =>
        void store.until(({ preferences }) => !preferences).then(() => next(['quit'])),
    }),
  ],
};

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, configurationOptions);
  if (values.help) return void print(usage());
  if (positionals.length > 1)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz prefs [PAGE]' }));
  const page = checkValue(choice(...pageNames), 'PAGE', positionals[0] ?? 'types');
  const base = workingFolder();
  const configuration = configure(values, base);
  const runThere = await launch({
    configuration,
    openings: openingsFor([], base, configuration.current.root),
    outputs: { cwdFile: undefined, chooserFile: undefined, separator: '\n' },
    extraFeatures: [alone],
  });
  runThere(['preferences', page], ['quit-after-preferences']);
}
