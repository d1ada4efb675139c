import { writeAtomically } from '../base/atomic-write.ts';
import { decodeUserText, encodeLike } from '../base/encodings.ts';
import { failureAt } from '../base/errors.ts';
import { withLock } from '../base/lock.ts';
import { refuseForeign } from '../base/ownership.ts';
import { abbreviateHome, type Path } from '../base/path.ts';
import { formatVersion, readUserBytes, refuseNewer } from './config-file.ts';
import { sameData } from './merge-data.ts';
import { salvageToml, type Table } from './toml.ts';

const unreadMark = '# not read: ';

/**
 * A file's text with other data in it. Lines that could not be read stay where they are, as
 * comments if they would spoil the rest.
 */
export async function textWith(former: string, data: Table): Promise<string> {
  const { patchToml } = await import('./lazy/patch-toml.ts');
  const readable = salvageToml(former).text.split('\n');
  const marked = former
    .split('\n')
    .map((line, index) => (line === (readable[index] ?? '') ? line : unreadMark + line));
  const whole = { ...(former.trim() === '' && { version: formatVersion }), ...data };
  // A control character is not allowed even in a comment.
  const patched = patchToml(marked.join('\n').replace(/[\0-\x08\x0b-\x1f\x7f]/g, '?'), whole);
  if (former.includes(unreadMark)) return patched;
  const restored = patched
    .replaceAll(`\n${unreadMark}`, '\n')
    .replace(RegExp(`^${unreadMark}`), '');
  return sameData(salvageToml(restored).data, whole) ? restored : patched;
}

/** Every change to the configuration goes through here. */
export async function changeConfigFile(path: Path, change: () => Promise<void>): Promise<void> {
  try {
    refuseForeign(path);
    await withLock(path, change);
  } catch (error) {
    throw failureAt(abbreviateHome(path), error);
  }
}

/** Changes what a user's file holds now, and keeps its comments. A damaged one is first copied aside, as is one with a reason for a `copy`. */
export async function saveToml(
  path: Path,
  change: (data: Table) => Table,
  copy?: 'damaged' | 'replaced',
): Promise<void> {
  await changeConfigFile(path, async () => {
    const bytes = readUserBytes(path);
    const text = bytes ? decodeUserText(bytes) : '';
    const { data, faults } = salvageToml(text);
    if (typeof data.version === 'number') refuseNewer(data.version, formatVersion);
    const changed = change(data);
    if (sameData(changed, data)) return;
    const patched = await textWith(text, changed);
    if (bytes && (copy || faults.length > 0))
      await writeAtomically(`${path}.${copy ?? 'damaged'}-${Date.now()}` as Path, bytes);
    await writeAtomically(path, encodeLike(bytes, patched));
  });
}
