import { diskClient } from '../workers/client.ts';
import type { treeOperations } from './virtual-operations.ts';

export const treeDisk = diskClient<typeof treeOperations>();
