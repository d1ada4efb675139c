import { isatty } from 'node:tty';
import { loadLayer } from '../actions/load-layer.ts';
import { sharesTerminalWith } from '../actions/shell/processes.ts';
import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { installedShell } from '../features/shell/user-shell.ts';
import { parseOptions } from './arguments.ts';
import { configurationOptions, configure } from './configure.ts';
import { launch } from './launch.ts';
import { complain, print } from './print.ts';
import { noOutputs } from './shutdown.ts';
import { openingsFor } from './start-place.ts';
import { usageOf } from './usage.ts';
import { workingFolder } from './working-folder.ts';

const options = { ...configurationOptions, port: { type: 'string' } } as const;

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('shell'));
  if (positionals.length > 0)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz shell [--port NAME]' }));
  if (sharesTerminalWith(Number(process.env.TOPAZ_SHELL))) {
    complain(message('This shell runs in Topaz already; Ctrl-O pops it up'));
    process.exit(1);
  }
  if (!isatty(0)) throw new Refusal(message('The shell needs a terminal as its input'));
  if (!loadLayer()) throw new Refusal(message('That needs the package @lydell/node-pty'));
  const folder = workingFolder();
  const configuration = configure(values, folder);
  const { settings, root } = configuration.current;
  if (!values.set?.some((assignment) => /^preview\s*=/.test(assignment)))
    configuration.change({ preview: settings.popup_preview });
  await launch({
    configuration,
    openings: await openingsFor([], folder, root),
    outputs: noOutputs,
    port: values.port,
    shell: { program: installedShell(), folder },
  });
}
