import { crc32, gzipSync } from 'node:zlib';
import { attempt } from './errors.ts';

export const hasCrc = (): boolean => attempt(() => crc32('')) === 0;

export function checksum(bytes: Buffer): number {
  // Before Node 20.15, the only CRC-32 to be had is the one at the end of a gzip stream.
  return hasCrc() ? crc32(bytes) : gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE(0);
}
