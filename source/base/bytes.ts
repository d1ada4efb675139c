import { isUtf8 } from 'node:buffer';

// A byte that is not part of valid UTF-8 is held as the lone surrogate U+DC00 + byte. Valid text
// never contains one, so every byte string has exactly one spelling and converts back unchanged.
const escapeBase = 0xdc00;
const escapedByte = /([\udc80-\udcff])/u;

/** A Buffer over the same memory; arrays lose their Buffer methods between threads. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Each byte as `\xNN`, which a regular expression matches in text read as Latin-1. */
export function bytesAsPattern(bytes: Buffer): string {
  return bytes.toString('hex').replace(/../g, '\\x$&');
}

export function utf8SequenceLength(lead: number): number {
  if (lead < 0xc2 || lead > 0xf4) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}

export function decodeBytes(bytes: Buffer): string {
  const plain = bytes.toString();
  if (!plain.includes('\ufffd')) return plain;
  let text = '';
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes.readUInt8(at);
    const sequence = bytes.subarray(at, at + utf8SequenceLength(lead));
    const valid = isUtf8(sequence);
    text += valid ? sequence.toString() : String.fromCharCode(escapeBase + lead);
    at += valid ? sequence.length : 1;
  }
  return text;
}

/** Decodes bytes that Node handed over as Latin-1, its one lossless string encoding. */
export function decodeLatin1Bytes(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? decodeBytes(Buffer.from(bytes, 'latin1')) : bytes;
}

export function encodeBytes(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const pieces = text
    .split(escapedByte)
    .map((piece, index) =>
      index % 2 === 1 ? Buffer.of(piece.charCodeAt(0) - escapeBase) : Buffer.from(piece),
    );
  return Buffer.concat(pieces);
}
