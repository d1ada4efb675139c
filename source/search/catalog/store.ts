// Changing a catalog file. Each change is made under a lock, on what the file holds by then.
import { writeAtomically } from '../../base/atomic-write.ts';
import { Refusal, withContext } from '../../base/errors.ts';
import { withLock } from '../../base/lock.ts';
import { message } from '../../base/messages.ts';
import { numberedName } from '../../base/names.ts';
import { abbreviateHome, type Path } from '../../base/path.ts';
import { encodeCatalog, readCatalog, type StoredVolume } from './file.ts';

export type IfExists = 'replace' | 'rename' | 'skip';

export async function changeCatalog(
  file: Path,
  change: (volumes: StoredVolume[]) => StoredVolume[],
): Promise<void> {
  await withLock(file, () =>
    writeAtomically(file, encodeCatalog(change(readCatalog(file, true))), 0o666),
  ).catch((error: unknown) =>
    error instanceof Refusal ? Promise.reject(error) : withContext(abbreviateHome(file))(error),
  );
}

export function freeVolumeName(name: string, taken: readonly string[]): string {
  let free = name;
  for (let number = 2; taken.includes(free); number++) free = numberedName(name, number, true);
  return free;
}

export function volumeExists(name: string): Refusal {
  return new Refusal(message('The catalog has a volume "{name}" already', { name }), 'EEXIST');
}

export function withVolume(
  volumes: readonly StoredVolume[],
  added: StoredVolume,
  replaces: boolean,
): StoredVolume[] {
  const names = volumes.map(({ facts }) => facts.name);
  const at = replaces ? names.indexOf(added.facts.name) : -1;
  if (at >= 0) return volumes.with(at, added);
  return [
    ...volumes,
    { ...added, facts: { ...added.facts, name: freeVolumeName(added.facts.name, names) } },
  ];
}
