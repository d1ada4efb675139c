import { isDeepStrictEqual } from 'node:util';
import { stringify } from 'smol-toml';
import { writeAtomically } from '../base/atomic-write.ts';
import { decodeUserText, encodeLike } from '../base/encodings.ts';
import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { type Path, resolvePath } from '../base/path.ts';
import { formatVersion, readUserBytes, refuseNewer } from '../settings/config-file.ts';
import { changeConfigFile } from '../settings/save-toml.ts';
import { salvageToml, type Table, tablesIn } from '../settings/toml.ts';
import type { TypeEntry } from './entry.ts';
import { userTypesPath } from './load.ts';

function entriesText(entries: readonly TypeEntry[]): string {
  const type = entries.map(({ action, ...fields }) =>
    action?.length ? { ...fields, action } : fields,
  );
  return type.length > 0 ? `\n${stringify({ type }).trim()}\n` : '';
}

/** A whole types.toml that holds these entries. */
export function typesText(entries: readonly TypeEntry[]): string {
  return `version = ${formatVersion}\n${entriesText(entries)}`;
}

const keyOf = ({ id, name }: Table): unknown => id ?? name;

/** A later entry changes an earlier one with its id, so only the last ones count as being there. */
function missingFrom(stored: readonly Table[], entries: readonly TypeEntry[]): TypeEntry[] {
  const wanted = tablesIn(salvageToml(entriesText(entries)).data.type);
  const present = new Set(
    [...new Set(wanted.map(keyOf))].filter((key) => {
      const own = wanted.filter((table) => keyOf(table) === key);
      const last = stored.filter((table) => keyOf(table) === key).slice(-own.length);
      return isDeepStrictEqual(own, last);
    }),
  );
  return entries.filter((entry) => !present.has(keyOf(entry)));
}

async function append(path: Path, entries: readonly TypeEntry[]): Promise<void> {
  const bytes = readUserBytes(path);
  const former = bytes ? decodeUserText(bytes) : '';
  const { data, faults } = salvageToml(former);
  if (typeof data.version === 'number') refuseNewer(data.version, formatVersion);
  const stored = tablesIn(data.type);
  const added = missingFrom(stored, entries);
  if (added.length === 0) return;
  const text = former.trim()
    ? `${former}${former.endsWith('\n') ? '' : '\n'}${entriesText(added)}`
    : typesText(added);
  const result = salvageToml(text);
  if (tablesIn(result.data.type).length < stored.length + added.length) {
    throw new Refusal(
      message('Entries added at its end could not be read; "topaz check" may show why'),
    );
  }
  if (bytes && faults.length > 0) {
    await writeAtomically(resolvePath(path, `${path}.damaged-${Date.now()}`), bytes);
  }
  await writeAtomically(path, encodeLike(bytes, text));
}

/** Adds entries at the end of the user's types.toml, whose text stays as it is. */
export async function addUserTypes(
  configFolder: Path,
  entries: readonly TypeEntry[],
): Promise<void> {
  const path = userTypesPath(configFolder);
  await changeConfigFile(path, () => append(path, entries));
}
