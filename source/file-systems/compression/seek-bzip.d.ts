declare module 'seek-bzip' {
  interface ByteSource {
    readByte(): number;
    read(buffer: Uint8Array, offset: number, length: number): number;
  }

  const bunzip: { decode(input: ByteSource, output: { writeByte(byte: number): void }): void };
  export default bunzip;
}
