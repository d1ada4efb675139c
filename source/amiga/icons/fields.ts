import { classicFields, joinClassic, setClassicFields, splitClassic } from './classic.ts';
import { damagedIcon, type IconFields } from './icon.ts';
import { isPng, joinPng, pngFields, setPngFields, splitPng } from './png-icon.ts';

export function looksLikeIcon(head: Buffer): boolean {
  return isPng(head) || head.toString('hex', 0, 4) === 'e3100001';
}

export function readFields(bytes: Buffer): IconFields {
  if (!looksLikeIcon(bytes)) throw damagedIcon();
  return isPng(bytes) ? pngFields(splitPng(bytes)) : classicFields(splitClassic(bytes));
}

/** Only fields that differ are written, and every other byte stays. */
export function withFields(bytes: Buffer, wanted: Partial<IconFields>): Buffer {
  const present = readFields(bytes);
  const changes: Partial<IconFields> = Object.fromEntries(
    Object.entries(wanted).filter(
      ([name, value]) =>
        JSON.stringify(value) !== JSON.stringify(present[name as keyof IconFields]),
    ),
  );
  if (isPng(bytes)) {
    const icon = splitPng(bytes);
    setPngFields(icon, changes);
    return joinPng(icon);
  }
  const icon = splitClassic(bytes);
  setClassicFields(icon, changes);
  return joinClassic(icon);
}
