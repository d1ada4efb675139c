import { crc32 } from 'node:zlib';
import { attempt } from './errors.ts';

export const hasCrc = (): boolean => attempt(() => crc32('')) === 0;

const table = (): Uint32Array =>
  Uint32Array.from({ length: 256 }, (_, byte) => {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });

let ownTable: Uint32Array | null | undefined;

/** The CRC-32 of what `sum` stands for, followed by these bytes. */
export function continueChecksum(sum: number, bytes: Buffer): number {
  // Node has one of its own only since 20.15.
  if (ownTable === undefined) ownTable = hasCrc() ? null : table();
  const steps = ownTable;
  if (!steps) return crc32(bytes, sum);
  return (
    ~bytes.reduce((value, byte) => (value >>> 8) ^ (steps[(value ^ byte) & 255] ?? 0), ~sum) >>> 0
  );
}

export const checksum = (bytes: Buffer): number => continueChecksum(0, bytes);
