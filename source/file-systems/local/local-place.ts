import type { Path } from '../../base/path.ts';
import type { Place } from '../../places/place.ts';
import { diskClient } from '../../workers/client.ts';
import type { localOperations } from './operations.ts';
import type { subjectOperations } from './subject.ts';

export const localDisk = diskClient<typeof localOperations & typeof subjectOperations>();

/** A folder of this machine. With `within`, it refuses to be reached by a link that leaves it. */
export function localPlace(path: Path, within: Path | undefined): Place {
  return {
    list: (request, work) => localDisk('list', path, request, { ...work, within }),
    async describe(names, { signal, onProgress }) {
      onProgress?.(await localDisk('describeChildren', path, names, { signal }));
    },
  };
}
