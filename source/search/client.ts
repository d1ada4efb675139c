import { diskClient, poolOf } from '../workers/client.ts';
import type { catalogOperations } from './catalog/operations.ts';
import type { finderOperations } from './operations.ts';
import type { usageOperations } from './usage/operations.ts';

export const finderDisk = diskClient<typeof finderOperations>();

/** A search may meet a dead mount anywhere, so it gets a process, which a cancel simply ends. */
export const searchDisk = diskClient<typeof finderOperations>(
  poolOf('helper', { most: 2, kept: 0, idleTime: 10_000 }),
);

/** Always the same thread, so that catalogs stay open from one key to the next. */
export const catalogDisk = diskClient<typeof catalogOperations>(
  poolOf('thread', { most: 1, kept: 0, idleTime: 120_000 }),
);

export const countDisk = diskClient<Pick<typeof usageOperations, 'count'>>(
  poolOf('helper', { most: 3, kept: 0, idleTime: 5000 }),
);

/** One process, which keeps the sizes of the folders that it has walked. */
export const usageDisk = diskClient<Pick<typeof usageOperations, 'usage'>>(
  poolOf('helper', { most: 1, kept: 0, idleTime: 300_000 }),
);
