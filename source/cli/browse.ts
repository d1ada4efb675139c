import { accessSync, constants, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { failureAt, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { native, type Path, parentPath } from '../base/path.ts';
import { argumentPath } from './argument-path.ts';
import { parseOptions } from './arguments.ts';
import { configurationOptions, configure } from './configure.ts';
import { launch } from './launch.ts';
import { print } from './print.ts';
import { openingsFor } from './start-place.ts';
import { usage, version } from './usage.ts';
import { workingFolder } from './working-folder.ts';

const options = {
  ...configurationOptions,
  'cwd-file': { type: 'string' },
  'chooser-file': { type: 'string' },
  port: { type: 'string' },
  null: { type: 'boolean', short: '0' },
  version: { type: 'boolean', short: 'V' },
} as const;

/** Refuses now what could otherwise fail only after the user has made a choice. */
function outputFile(word: string | undefined, base: Path): Path | '-' | undefined {
  if (word === undefined || word === '-') return word;
  const path = argumentPath(base, word);
  try {
    const existing = statSync(native(path), { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Refusal(message('It is a folder'));
    accessSync(native(existing ? path : parentPath(path)), constants.W_OK);
  } catch (error) {
    throw failureAt(word, error);
  }
  return path;
}

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  if (values.help || values.version) return void print(values.help ? usage() : version());
  const base = workingFolder();
  const configuration = configure(values, base);
  const openings = await openingsFor(
    positionals.filter((word) => word !== '-'),
    base,
    configuration.current.root,
  );
  const piped = positionals.includes('-');
  if (piped && isatty(0))
    throw new Refusal(message('With -, paths are read from a pipe, as in: fd | topaz -'));
  // The function from `topaz init` sets this. A Topaz started from this one must not inherit it.
  const { TOPAZ_CWD_FILE } = process.env;
  delete process.env.TOPAZ_CWD_FILE;
  const outputs = {
    cwdFile: outputFile(values['cwd-file'] ?? (TOPAZ_CWD_FILE || undefined), base),
    chooserFile: outputFile(values['chooser-file'], base),
    separator: values.null ? '\0' : '\n',
  } as const;

  await launch({
    configuration,
    openings,
    outputs,
    port: values.port,
    pipedIn: piped ? base : undefined,
  });
}
