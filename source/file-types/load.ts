import { causeOf, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import type { Path } from '../base/path.ts';
import { ConfigFile, type Problem, readUserBytes } from '../settings/config-file.ts';
import { userFilePath } from '../settings/user-files.ts';
import type { TypeEntry } from './entry.ts';
import type { FileType } from './file-type.ts';
import { importRules } from './importers/import-rules.ts';
import type { Imported } from './importers/imported.ts';
import { shippedTypes, withRules, withUserTypes } from './merge.ts';
import { referenceFaults } from './references.ts';
import { TypeList } from './type-list.ts';
import { type Positions, readTypesFile } from './types-file.ts';

export function userTypesPath(configFolder: Path): Path {
  return userFilePath(configFolder, 'types');
}

/** A rule file in any format. Refuses one that is missing, or holds nothing that can be used. */
export function readRules(path: Path, problems: Problem[]): Imported {
  const bytes = readUserBytes(path);
  if (!bytes) throw new Refusal(causeOf(Object.assign(new Error(), { code: 'ENOENT' })));
  const imported = importRules(bytes);
  if (imported) {
    problems.push(...imported.faults.map((fault) => ({ file: path, ...fault })));
    return imported;
  }
  const own: Problem[] = [];
  const file = new ConfigFile(path, own);
  if (
    !Array.isArray(file.data.type) &&
    bytes.length > 0 &&
    (own.length > 0 || Object.keys(file.data).length > 0)
  ) {
    throw new Refusal(
      own.find(({ line }) => line === undefined)?.text ??
        message(
          'Not a rule file of Topaz, IDer, WhatIs, DirWalker, Dir Menu or DArc, nor a datatype',
        ),
    );
  }
  const types = readTypesFile(file);
  problems.push(...own);
  return { format: 'Topaz', types, paths: [], faults: [] };
}

export function loadShippedTypes(): FileType[] {
  return shippedTypes(ConfigFile.prebuilt('types').data.type as TypeEntry[]);
}

/** The types of `rules` in order, then the user's, then the shipped ones. */
export function loadTypes(
  userFile: ConfigFile,
  rules: readonly Imported[],
  problems: Problem[],
): TypeList {
  const shipped = loadShippedTypes();
  const positions: Positions = new Map();
  const entries = readTypesFile(userFile, positions);
  const types = rules.reduceRight(
    (list, rule) => withRules(list, rule.types),
    withUserTypes(shipped, entries),
  );
  const list = new TypeList(types);
  for (const entry of entries) {
    const at = positions.get(entry) ?? [];
    const known = shipped.some(({ id }) => id === entry.id);
    for (const [field, text] of referenceFaults(entry, list, known))
      problems.push(userFile.problemAt([...at, field], text));
  }
  return list;
}
