import { causeOf, errorCode, Refusal } from '../base/errors.ts';
import { sanitize } from '../base/glyphs.ts';
import { useSavedLanguage } from '../settings/language.ts';

export type Subcommand = () => Promise<{ run(words: string[]): Promise<void> | void }>;

/** A refusal, or an error of the system's, ends the program with its cause and no stack. */
export function runSubcommand(load: Subcommand, words: string[]): void {
  useSavedLanguage();
  load()
    .then((subcommand) => subcommand.run(words))
    .catch((error: unknown) => {
      if (!(error instanceof Refusal) && errorCode(error) === undefined) throw error;
      process.stderr.write(`topaz: ${sanitize(causeOf(error))}\n`);
      process.exit(2);
    });
}
