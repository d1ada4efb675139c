// A block holds the entries of a stretch of a volume. docs/catalogs.md describes the format.
import { type EntryKind, entryKinds } from '../../places/listing.ts';

export const blockLength = 2048;

const iconFlag = 0x80;
const gramLength = 4;

export interface Facts {
  readonly kinds: Uint8Array;
  readonly sizes: Float64Array;
  /** In whole seconds. */
  readonly times: Float64Array;
}

export function kindCode(kind: EntryKind, isIcon: boolean): number {
  return entryKinds.indexOf(kind) | (isIcon ? iconFlag : 0);
}

export function kindFrom(code: number): EntryKind {
  return entryKinds[code & ~iconFlag] ?? 'file';
}

export function isIconCode(code: number): boolean {
  return (code & iconFlag) !== 0;
}

/** Kinds, then sizes, then the steps between times. Neighbours are alike, which deflates well. */
export function encodeFacts({ kinds, sizes, times }: Facts, count: number): Buffer {
  const bytes = Buffer.allocUnsafe(count * 21);
  bytes.set(kinds.subarray(0, count));
  let at = count;
  const put = (number: number): void => {
    let rest = number;
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[at++] = (rest % 128) | 128;
    bytes[at++] = rest;
  };
  for (let index = 0; index < count; index++) put(sizes[index] ?? 0);
  for (let index = 0; index < count; index++) {
    const step = (times[index] ?? 0) - (index > 0 ? (times[index - 1] ?? 0) : 0);
    put(step < 0 ? -2 * step - 1 : 2 * step);
  }
  return bytes.subarray(0, at);
}

export function decodeFacts(bytes: Buffer, count: number): Facts {
  let at = count;
  const take = (): number => {
    let number = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = bytes[at++] ?? 0;
      number += (byte & 127) * weight;
      if (byte < 128) return number;
    }
  };
  const [sizes, times] = [new Float64Array(count), new Float64Array(count)];
  for (let index = 0; index < count; index++) sizes[index] = take();
  for (let index = 0, time = 0; index < count; index++) {
    const step = take();
    time += step % 2 === 1 ? -(step + 1) / 2 : step / 2;
    times[index] = time;
  }
  return { kinds: bytes.subarray(0, count), sizes, times };
}

function bitOf(gram: number, signature: Uint8Array): number {
  return (Math.imul(gram, 0x9e3779b1) >>> 16) & (signature.length * 8 - 1);
}

/** Two bytes for each name: one bit is set for every run of four characters in the folded names. */
export function signatureOf(folded: string, count: number): Buffer {
  const signature = Buffer.alloc(2 ** Math.ceil(Math.log2(Math.max(16, count * 2))));
  for (let at = 0, gram = 0, run = 0; at < folded.length; at++) {
    const unit = folded.charCodeAt(at);
    gram = (gram << 8) | (unit & 0xff);
    run = unit === 0 ? 0 : run + 1;
    if (run < gramLength) continue;
    const bit = bitOf(gram, signature);
    signature[bit >> 3] = (signature[bit >> 3] ?? 0) | (1 << (bit & 7));
  }
  return signature;
}

/** False only if no name of the block holds the text, which then need not be inflated. */
export function mayHold(signature: Uint8Array, needle: string): boolean {
  for (let at = 0, gram = 0; at < needle.length; at++) {
    gram = (gram << 8) | (needle.charCodeAt(at) & 0xff);
    const bit = bitOf(gram, signature);
    if (at >= gramLength - 1 && !((signature[bit >> 3] ?? 0) & (1 << (bit & 7)))) return false;
  }
  return true;
}
