import type { Path } from '../../base/path.ts';
import { baseName } from '../../base/path.ts';
import type { Facts } from '../../file-types/facts.ts';
import type { FileType } from '../../file-types/file-type.ts';
import type { TypeList } from '../../file-types/type-list.ts';
import { pathAt } from '../../places/listing.ts';
import type { Pane, State } from './state.ts';

const mostNames = 1000;

interface Memory {
  readonly byName: Map<string, FileType>;
  readonly byFacts: WeakMap<Facts, FileType>;
}

const memories = new WeakMap<TypeList, Memory>();

/** The best that is known so far: by content where that has been read, else by name. */
export function typeOf(
  { types, examined }: Pick<State, 'types' | 'examined'>,
  path: Path,
  name: string,
): FileType | undefined {
  if (!types) return undefined;
  const memory: Memory = memories.get(types) ?? { byName: new Map(), byFacts: new WeakMap() };
  memories.set(types, memory);
  const facts = examined.get(path)?.facts;
  if (facts) {
    if (!memory.byFacts.has(facts)) memory.byFacts.set(facts, types.identify(name, facts).type);
    return memory.byFacts.get(facts);
  }
  if (memory.byName.size > mostNames) memory.byName.clear();
  if (!memory.byName.has(name)) memory.byName.set(name, types.byName(name));
  return memory.byName.get(name);
}

/** The type's icon, in the kind of font that the user has. */
export function iconOf(
  { types, settings }: Pick<State, 'types' | 'settings'>,
  type: FileType,
): string | undefined {
  if (!types || settings.icons === 'none') return undefined;
  const nerd = settings.icons === 'nerd' ? types.inherited(type, 'nerd_icon') : undefined;
  return nerd ?? types.inherited(type, 'icon');
}

export function isPictureAt(state: State, { address, rows }: Pane, row: number): boolean {
  const index = rows?.indexes[row];
  const path = rows && index !== undefined ? pathAt(address, rows.listing, index) : undefined;
  const type = path && typeOf(state, path, baseName(path));
  return Boolean(
    type && state.types?.lineage(type).some(({ id }) => id === 'picture' || id === 'svg'),
  );
}
