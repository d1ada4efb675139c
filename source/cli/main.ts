import { commandLineArguments } from './arguments.ts';
import { runSubcommand, type Subcommand } from './subcommand.ts';

const subcommands = new Map<string, Subcommand>([
  ['check', () => import('./check.ts')],
  ['export', () => import('./export.ts')],
  ['icon', () => import('./icon.ts')],
  ['identify', () => import('./identify.ts')],
  ['import', () => import('./import.ts')],
  ['info', () => import('./info.ts')],
  ['init', () => import('./init.ts')],
  ['open', () => import('./open.ts')],
  ['prefs', () => import('./prefs.ts')],
  ['shell', () => import('./shell.ts')],
  ['view', () => import('./view.ts')],
]);

const words = commandLineArguments();
const [first = ''] = words;
const subcommand = subcommands.get(first);
if (subcommand) {
  // The function from `topaz init` sets this for browsing; no program started from here needs it.
  delete process.env.TOPAZ_CWD_FILE;
  runSubcommand(subcommand, words.slice(1));
} else runSubcommand(() => import('./browse.ts'), words);
