import type { Mask } from '../byte-tests.ts';

export function hexMask(mask: Mask): string {
  return mask
    .map((byte) => (byte < 0 ? '..' : byte.toString(16).padStart(2, '0').toUpperCase()))
    .join('');
}

/** As text where that means the same: a real `?` would become a wildcard, and `"` would end it. */
export function writtenMask(mask: Mask): string {
  const printable = (byte: number): boolean =>
    byte < 0 || (byte >= 0x20 && byte < 0x7f && byte !== 0x3f && byte !== 0x22);
  if (!mask.every(printable)) return hexMask(mask);
  return `"${mask.map((byte) => (byte < 0 ? '?' : String.fromCharCode(byte))).join('')}"`;
}
