import { writeAtomically } from '../base/atomic-write.ts';
import { decodeUserText } from '../base/encodings.ts';
import { failureAt } from '../base/errors.ts';
import { withLock } from '../base/lock.ts';
import { abbreviateHome, type Path } from '../base/path.ts';
import { readUserBytes, refuseNewer } from './config-file.ts';
import { salvageToml, type Table } from './toml.ts';

const formatVersion = 1;

/** Changes what a user's file holds now, and keeps its comments. A damaged one is first copied aside. */
export async function saveToml(path: Path, change: (data: Table) => Table): Promise<void> {
  const { patchToml } = await import('./lazy/patch-toml.ts');
  try {
    await withLock(path, async () => {
      const bytes = readUserBytes(path);
      const { data, faults, text } = salvageToml(bytes ? decodeUserText(bytes) : '');
      if (typeof data.version === 'number') refuseNewer(data.version, formatVersion);
      const patched = patchToml(text, { version: formatVersion, ...change(data) });
      if (bytes && faults.length > 0)
        await writeAtomically(`${path}.damaged-${Date.now()}` as Path, bytes);
      await writeAtomically(
        path,
        bytes?.includes('\r\n') ? patched.replaceAll('\n', '\r\n') : patched,
      );
    });
  } catch (error) {
    throw failureAt(abbreviateHome(path), error);
  }
}
