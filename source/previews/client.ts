import { diskClient } from '../workers/client.ts';
import type { previewOperations } from './operations.ts';

export const previewDisk = diskClient<typeof previewOperations>();
