import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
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

/** Kept free, so that `topaz extract` never means one thing today and another tomorrow. */
const reservedWords = 'extract';

function refuseReserved(word: string): Promise<never> {
  const text = message(
    '"{word}" is not a subcommand of this version. For a folder, write ./{word}',
    { word },
  );
  return Promise.reject(new Refusal(text));
}

const words = commandLineArguments();
const [first = ''] = words;
const subcommand = subcommands.get(first);
if (subcommand) {
  // The function from `topaz init` sets this for browsing; no program started from here needs it.
  delete process.env.TOPAZ_CWD_FILE;
  runSubcommand(subcommand, words.slice(1));
} else {
  const reserved = reservedWords.split(' ').includes(first);
  runSubcommand(() => (reserved ? refuseReserved(first) : import('./browse.ts')), words);
}
