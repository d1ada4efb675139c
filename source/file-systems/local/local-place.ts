import type { Path } from '../../base/path.ts';
import type { Place } from '../../places/place.ts';
import { callWorker } from '../../workers/client.ts';

/** A folder of this machine. With `within`, it refuses to be reached by a link that leaves it. */
export function folderPlace(path: Path, within: Path | undefined): Place {
  return {
    list: (request, work) => callWorker('list', path, request, { ...work, within }),
    async describe(names, { signal, onProgress }) {
      onProgress?.(await callWorker('describeChildren', path, names, { signal }));
    },
  };
}
