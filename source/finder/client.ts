import { diskClient, poolOf } from '../places/disk/client.ts';
import type { catalogOperations } from './catalog/operations.ts';
import type { finderOperations } from './operations.ts';

export const finderDisk = diskClient<typeof finderOperations>();

/** A search may meet a dead mount anywhere, so it gets a process, which a cancel simply ends. */
export const searchDisk = diskClient<typeof finderOperations>(
  poolOf('helper', { most: 2, kept: 0, idleTime: 10_000 }),
);

/** Always the same thread, so that catalogs stay open from one key to the next. */
export const catalogDisk = diskClient<typeof catalogOperations>(
  poolOf('thread', { most: 1, kept: 0, idleTime: 120_000 }),
);
