import type { SyncFile } from './streams.ts';

const headerLength = 36;
const storedLength = 16;
const passwordFlag = 2;

/** The first unpacked bytes, of which the header keeps a copy. */
export function storedHead(file: SyncFile): Buffer | undefined {
  const header = file.read(0, headerLength);
  if (header.length < headerLength || header.reduce((sum, byte) => sum ^ byte) !== 0) return;
  if (header.readUInt8(32) & passwordFlag) return;
  return header.subarray(16, 16 + Math.min(storedLength, header.readUInt32BE(12)));
}
