// The entry point of find, scan, catalog and send. They are bundled apart, since loading the screen's
// code would take longer than a search of a million names.
import { commandLineArguments } from './arguments.ts';
import { runSubcommand, type Subcommand } from './subcommand.ts';

const subcommands: Readonly<Record<string, Subcommand>> = {
  find: () => import('./find.ts'),
  scan: () => import('./scan.ts'),
  send: () => import('./send.ts'),
  catalog: () => import('./catalog.ts'),
};

const [name = '', ...words] = commandLineArguments();
const subcommand = subcommands[name];
if (subcommand) runSubcommand(subcommand, words);
