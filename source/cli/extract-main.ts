// The entry point of extract, which has the jobs' code and none of the screen's.
import { commandLineArguments } from './arguments.ts';
import { runSubcommand } from './subcommand.ts';

runSubcommand(() => import('./extract.ts'), commandLineArguments().slice(1));
