import { Refusal } from '../base/errors.ts';
import { refuseOffline } from '../base/offline-path.ts';
import type { Path } from '../base/path.ts';
import { isVirtual } from '../base/virtual-path.ts';
import { languageInUse } from '../settings/language.ts';
import { Pool, type PoolLimits } from './pool.ts';
import type { Call, Outcome, Request, Work, WorkerOperations } from './protocol.ts';
import { virtualOptions } from './virtual-options.ts';
import { startHelper, startThread } from './worker.ts';

const pools: Pool[] = [];

export function poolOf(kind: 'thread' | 'helper', limits: PoolLimits): Pool {
  const pool = new Pool(kind === 'thread' ? startThread : startHelper, limits);
  pools.push(pool);
  return pool;
}

const threads = poolOf('thread', { most: 4, kept: 1, idleTime: 2000, hugeResult: 4 << 20 });
/** These keep their connections, and the indexes of archives, from one request to the next. */
const virtualThreads = poolOf('thread', { most: 3, kept: 0, idleTime: 600_000, grace: 1500 });
const helpers = new Map<Path, Pool>();

type Shortcut = (request: Request) => Promise<Outcome | undefined>;
let shortcut: Shortcut | undefined;

/** Offers each request to a function first; those that it does not answer go to a worker. */
export function setShortcut(answer: Shortcut | undefined): void {
  shortcut = answer;
}

function helpersFor(mount: Path): Pool {
  const pool = helpers.get(mount) ?? poolOf('helper', { most: 3, kept: 0, idleTime: 10_000 });
  helpers.set(mount, pool);
  return pool;
}

type ProgressOf<Function> = Function extends (call: Call<infer Progress>, input: never) => unknown
  ? Progress
  : never;

export interface DiskWork<Progress> extends Work<Progress> {
  /** Refuse a path that leads out of this folder. */
  readonly within?: Path | undefined;
}

/**
 * A typed way to call the operations. Each runs in the pool or, when its path leads onto a
 * network or FUSE mount, in a helper process for that mount, which can be abandoned if it hangs.
 */
export function workerClient(first: Pool) {
  return async <Name extends keyof WorkerOperations>(
    operation: Name,
    path: Path,
    input: Parameters<WorkerOperations[Name]>[1],
    work: DiskWork<ProgressOf<WorkerOperations[Name]>> = {},
  ): Promise<Awaited<ReturnType<WorkerOperations[Name]>>> => {
    refuseOffline(path);
    const request = {
      operation,
      path,
      input,
      within: work.within,
      virtual: virtualOptions(),
      language: languageInUse(),
    };
    const pool = first === threads && isVirtual(path) ? virtualThreads : first;
    let outcome =
      (shortcut && (await shortcut(request))) || (await pool.run(request, work as Work<unknown>));
    while (outcome.kind === 'elsewhere') {
      outcome = await helpersFor(outcome.mount).run(request, work as Work<unknown>);
    }
    if (outcome.kind === 'failure') throw new Refusal(outcome.text, outcome.code);
    return outcome.value as Awaited<ReturnType<WorkerOperations[Name]>>;
  };
}

export const callWorker = workerClient(threads);

/** Resolves when every thread has ended. */
export async function stopWorkers(): Promise<void> {
  await Promise.all(pools.map((pool) => pool.stop()));
}
