import type { Configuration } from '../app/session/configuration.ts';
import { failureAt } from '../base/errors.ts';
import { abbreviateHome, type Path } from '../base/path.ts';
import type { Imported } from '../file-types/importers/imported.ts';
import { readRules } from '../file-types/load.ts';
import type { TypeList } from '../file-types/type-list.ts';
import { describeProblem, type Problem } from '../settings/config-file.ts';
import type { Settings } from '../settings/schema.ts';
import { kernelPath } from '../workers/kernel-path.ts';
import { configurationOptions, configure } from './configure.ts';
import { complain } from './print.ts';
import { workingFolder } from './working-folder.ts';

export const ruleOptions = {
  ...configurationOptions,
  rules: { type: 'string', multiple: true },
  'no-crunched': { type: 'boolean' },
} as const;

export function readRuleFiles(
  words: readonly string[],
  base: Path,
  problems: Problem[],
): Imported[] {
  return words.map((word) => {
    try {
      return readRules(kernelPath(base, word), problems);
    } catch (error) {
      throw failureAt(word, error);
    }
  });
}

export interface Rules {
  readonly base: Path;
  readonly configuration: Configuration;
  readonly settings: Settings;
  readonly files: readonly Imported[];
  readonly types: TypeList;
}

/** Loads the types for a subcommand, and reports bad lines on standard error. */
export function rulesFor(
  values: Parameters<typeof configure>[0] & {
    rules?: string[] | undefined;
    'no-crunched'?: boolean | undefined;
  },
): Rules {
  const base = workingFolder();
  const configuration = configure(values, base);
  const problems: Problem[] = [];
  const files = readRuleFiles(values.rules ?? [], base, problems);
  if (values['no-crunched']) configuration.change({ unpack: false });
  const types = configuration.types(files);
  problems.push(...configuration.current.problems);
  for (const problem of problems) complain(describeProblem(problem, abbreviateHome));
  return { base, configuration, settings: configuration.current.settings, files, types };
}
