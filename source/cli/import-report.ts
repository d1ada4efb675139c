import { assignedPath } from '../actions/assigns.ts';
import { ActionFinder } from '../actions/available.ts';
import { message } from '../base/messages.ts';
import type { Imported } from '../file-types/importers/imported.ts';
import type { TypeList } from '../file-types/type-list.ts';
import type { Settings } from '../settings/schema.ts';

/** The volumes that a template names, leaving out URLs, questions and a program in `C:`. */
function volumesIn(template: string): string[] {
  const line = template.replace(/\{[sndpq];[^}]*\}/g, '').replace(/^c:(?=[\w.+-]+(\s|$))/i, '');
  return line.match(/(?<=(?:^|[\s=<>])["']?)[\p{L}\w.-]+:(?!\/\/)/gu) ?? [];
}

function listed(heading: string, items: readonly string[]): string[] {
  const distinct = new Map(items.map((item) => [item.toLowerCase(), item]));
  return distinct.size > 0 ? [`${heading}: ${[...distinct.values()].join(', ')}`] : [];
}

/** What the files refer to and this machine lacks, a line for each kind. `types` includes theirs. */
export function unresolved(
  files: readonly Imported[],
  types: TypeList,
  settings: Settings,
): string[] {
  const entries = files.flatMap((file) => file.types);
  const actions = entries.flatMap(({ action = [] }) => action);
  const finder = new ActionFinder(types, settings);
  const programs = actions.flatMap(
    (action) => finder.missingProgram({ id: '', label: '', ...action }) ?? [],
  );
  const volumes = [
    ...actions.flatMap(({ run = '' }) => volumesIn(run)),
    ...files.flatMap(({ paths }) => paths).flatMap(({ path }) => /^[^:/]+:/.exec(path) ?? []),
  ].filter((volume) => !assignedPath(volume, settings.assigns));
  // A Dir Menu entry has the name of the type that it refers to, and must not count as that type.
  const words = entries.flatMap(({ is = [], parent }) =>
    [...is, ...(parent ? [parent] : [])].filter((word) =>
      types.named(word).every((type) => type.is?.includes(word)),
    ),
  );
  const numberIn = (word: string): string | undefined => /^fileid:(\d+)$/.exec(word)?.[1];
  return [
    ...listed(message('Programs not found'), programs),
    ...listed(message('Volumes not in the "assigns" setting'), volumes),
    ...listed(
      message('FileID numbers not recognised'),
      words.flatMap((word) => numberIn(word) ?? []),
    ),
    ...listed(
      message('Types not known'),
      words.filter((word) => !numberIn(word)),
    ),
  ];
}
