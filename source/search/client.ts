import { poolOf, workerClient } from '../workers/client.ts';

/** A search may meet a dead mount anywhere, so it gets a process, which a cancel simply ends. */
export const callSearchWorker = workerClient(
  poolOf('helper', { most: 2, kept: 0, idleTime: 10_000 }),
);

/** Always the same thread, so that catalogs stay open from one key to the next. */
export const callCatalogWorker = workerClient(
  poolOf('thread', { most: 1, kept: 0, idleTime: 120_000 }),
);

export const callCountWorker = workerClient(poolOf('helper', { most: 3, kept: 0, idleTime: 5000 }));

/** One process, which keeps the sizes of the folders that it has walked. */
export const callUsageWorker = workerClient(
  poolOf('helper', { most: 1, kept: 0, idleTime: 300_000 }),
);
