import { message } from '../base/messages.ts';
import { withSuggestion } from '../base/suggest.ts';
import type { TypeEntry } from './entry.ts';
import { testFields } from './file-type.ts';
import { typeId } from './merge.ts';
import type { TypeList } from './type-list.ts';

type Fault = readonly [field: string, text: string];

/** What is wrong with an entry that shows only beside the others. `shipped` says that its id is. */
export function referenceFaults(entry: TypeEntry, list: TypeList, shipped: boolean): Fault[] {
  const id = typeId(entry);
  const unknown = (field: string, word: string): Fault => {
    const complaint = message('{name} refers to "{word}", which is no type', {
      name: entry.name ?? id,
      word,
    });
    return [
      field,
      withSuggestion(
        complaint,
        word,
        list.types.flatMap((type) => (type.id === id ? [] : type.id)),
      ),
    ];
  };
  // Imported types name Amiga kinds that Topaz may not know; `topaz import` has listed those.
  const kinds = entry.name && entry.id ? [] : (entry.is ?? []);
  const references = [
    ...(['parent', 'before', 'after'] as const).map((field) => [field, entry[field]] as const),
    ...kinds.map((word) => ['is', word] as const),
  ];
  const faults = references.flatMap(([field, word]) =>
    word === undefined || list.named(word).length > 0 ? [] : [unknown(field, word)],
  );

  const type = list.types.find((candidate) => candidate.id === id);
  if (!type) return faults;
  const tested = testFields.some((field) => type[field]);
  const isParent = (): boolean =>
    list.types.some((other) => other !== type && list.lineage(other).includes(type));
  if (!shipped && !tested && type.name === id && !entry.name && !isParent())
    faults.push(unknown('id', id));
  const oldest = list.lineage(type).at(-1);
  if (entry.parent && oldest && oldest !== type && list.named(oldest.parent ?? '').includes(type)) {
    faults.push(['parent', message('{name} is its own ancestor', { name: type.name })]);
  }
  return faults;
}
