import { statSync } from 'node:fs';
import { features } from '../app/feature.ts';
import { Configuration } from '../app/session/configuration.ts';
import { attempt, Refusal } from '../base/errors.ts';
import { userFolder } from '../base/folders.ts';
import { message } from '../base/messages.ts';
import { expandTyped, goesUp, native, type Path } from '../base/path.ts';
import { parseSetting, type Settings } from '../settings/schema.ts';
import { argumentPath } from './argument-path.ts';
import { keyVocabulary } from './features.ts';

/** The options of every subcommand that reads the configuration. */
export const configurationOptions = {
  'config-dir': { type: 'string' },
  theme: { type: 'string' },
  set: { type: 'string', multiple: true },
  help: { type: 'boolean', short: 'h' },
} as const;

interface Values {
  readonly 'config-dir'?: string | undefined;
  readonly theme?: string | undefined;
  readonly set?: readonly string[] | undefined;
}

function parseAssignment(assignment: string): Partial<Settings> {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(.*)$/s.exec(assignment) ?? [];
  if (name !== undefined && value !== undefined) return parseSetting(name, value);
  throw new Refusal(message('--set needs KEY=VALUE, not "{assignment}"', { assignment }));
}

export function configure(
  { 'config-dir': given, theme, set = [] }: Values,
  workingFolder: Path,
): Configuration {
  const folder = given === undefined ? userFolder('CONFIG') : argumentPath(workingFolder, given);
  if (given !== undefined && !attempt(() => statSync(native(folder)).isDirectory())) {
    throw new Refusal(message('--config-dir: {folder} is not a folder', { folder: given }));
  }
  const overrides: Partial<Settings> = Object.assign(
    {},
    ...set.map(parseAssignment),
    theme === undefined ? {} : { theme },
  );
  const { root = '' } = overrides;
  const resolved = goesUp(root) && { root: argumentPath(workingFolder, expandTyped(root)) };
  return new Configuration(
    { folder, workingFolder, vocabulary: keyVocabulary, features },
    { ...overrides, ...resolved },
  );
}
