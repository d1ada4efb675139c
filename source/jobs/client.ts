import { diskClient } from '../workers/client.ts';
import type { journalOperations } from './operations.ts';

export const journalDisk = diskClient<typeof journalOperations>();
