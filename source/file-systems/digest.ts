import { createHash } from 'node:crypto';
import type { Chunks } from './file-system.ts';

export async function digestOf(
  chunks: Chunks,
  onChunk?: (length: number) => unknown,
): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) {
    hash.update(chunk);
    await onChunk?.(chunk.length);
  }
  return hash.digest('hex');
}
