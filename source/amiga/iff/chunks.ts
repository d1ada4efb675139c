export interface Chunk {
  readonly id: string;
  readonly data: Buffer;
  /** False if the file ends inside it. */
  readonly whole: boolean;
}

/** The chunks of the IFF form that the bytes begin with. */
export function chunksOf(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  const end = bytes.length < 12 ? 0 : Math.min(bytes.length, bytes.readUInt32BE(4) + 8);
  for (let at = 12; at + 8 <= end; ) {
    const size = bytes.readUInt32BE(at + 4);
    const data = bytes.subarray(at + 8, at + 8 + size);
    chunks.push({ id: bytes.toString('latin1', at, at + 4), data, whole: data.length === size });
    at += 8 + size + (size % 2);
  }
  return chunks;
}

export function chunk(id: string, ...parts: Uint8Array[]): Buffer {
  const data = Buffer.concat(parts);
  const head = Buffer.from(`${id}size`);
  head.writeUInt32BE(data.length, 4);
  return Buffer.concat([head, data, Buffer.alloc(data.length % 2)]);
}
