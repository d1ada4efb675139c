import { statSync } from 'node:fs';
import { native } from '../../base/path.ts';
import { isVirtual } from '../../base/virtual-path.ts';
import type { Contents, ListRequest } from '../../places/place.ts';
import { setShortcut } from '../../workers/client.ts';
import { perform } from '../../workers/perform.ts';
import type { Call } from '../../workers/protocol.ts';
import { localOperations } from './operations.ts';

const mostEntries = 2000;
/** A folder's own size tells of most large ones before any of it is read. */
const largestFolder = 256 << 10;

const quickOperations = {
  describeChildren: localOperations.describeChildren,
  list(call: Call<number>, request: ListRequest): Contents | undefined {
    if (statSync(native(call.path)).size > largestFolder) return undefined;
    const contents = localOperations.list(call, { ...request, limit: mostEntries });
    return contents.partial ? undefined : contents;
  },
};

/**
 * Starting a thread and waiting for its answers would take a quarter of the whole start. So until
 * the returned function is called, small folders on local disks are read in the main thread, and
 * whatever the first frame can do without is held back.
 */
export function beginHeadStart(): () => void {
  let end = (): void => {};
  const ended = new Promise<undefined>((resolve) => {
    end = () => resolve(undefined);
  });
  setShortcut(async (request) => {
    if (!Object.hasOwn(quickOperations, request.operation) || isVirtual(request.path)) return ended;
    const outcome = await perform({ operations: quickOperations }, request, {
      remote: false,
      report: () => {},
    });
    const declined = outcome.kind === 'result' && outcome.value === undefined;
    return declined || (outcome.kind === 'failure' && outcome.code === 'ENOTDIR')
      ? undefined
      : outcome;
  });
  return () => {
    setShortcut(undefined);
    end();
  };
}
