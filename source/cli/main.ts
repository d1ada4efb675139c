import { causeOf, errorCode, Refusal } from '../base/errors.ts';
import { harmless } from '../base/glyphs.ts';
import { message } from '../base/messages.ts';
import { commandLineArguments } from './arguments.ts';

type Subcommand = () => Promise<{ run(words: string[]): Promise<void> | void }>;

const subcommands = new Map<string, Subcommand>([
  ['check', () => import('./check.ts')],
  ['export', () => import('./export.ts')],
  ['identify', () => import('./identify.ts')],
  ['import', () => import('./import.ts')],
  ['init', () => import('./init.ts')],
  ['open', () => import('./open.ts')],
]);

/** Kept free, so that `topaz find` never means one thing today and another tomorrow. */
const reservedWords = 'find scan catalog info icon view extract shell send prefs';

async function main(): Promise<void> {
  const words = commandLineArguments();
  const [first = ''] = words;
  const subcommand = subcommands.get(first);
  if (subcommand) {
    // The function from `topaz init` sets this for browsing; no program started from here needs it.
    delete process.env.TOPAZ_CWD_FILE;
    return (await subcommand()).run(words.slice(1));
  }
  if (reservedWords.split(' ').includes(first)) {
    throw new Refusal(
      message('"{word}" is not a subcommand of this version. For a folder, write ./{word}', {
        word: first,
      }),
    );
  }
  return (await import('./browse.ts')).run(words);
}

main().catch((error: unknown) => {
  if (!(error instanceof Refusal) && errorCode(error) === undefined) throw error;
  process.stderr.write(`topaz: ${harmless(causeOf(error))}\n`);
  process.exit(2);
});
