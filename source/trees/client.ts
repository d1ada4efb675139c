import { diskClient } from '../places/disk/client.ts';
import type { treeOperations } from './operations.ts';

export const treeDisk = diskClient<typeof treeOperations>();
