import type { Bitmap } from '../../base/bitmap.ts';
import { Refusal } from '../../base/errors.ts';
import type { Point, Rectangle } from '../../base/geometry.ts';
import { message } from '../../base/messages.ts';

/** In the order of their numbers, from one. */
// biome-ignore format: one list
export const iconKinds = [
  'disk', 'drawer', 'tool', 'project', 'trashcan', 'device', 'kickstart', 'appicon',
] as const;
export type IconKind = (typeof iconKinds)[number];

export const highlights = ['invert', 'backfill', 'second', 'none'] as const;
export type Highlight = (typeof highlights)[number];

export interface DrawerWindow extends Rectangle {
  /** 1 for only files with icons, 2 for all, 0 if it does not say. */
  readonly shows: number;
  readonly order: number;
}

/** All that an icon says beside its pictures. */
export interface IconFields {
  /** PNG icons often leave it to the file that they belong to. */
  readonly kind: IconKind | undefined;
  readonly stack: number;
  readonly position: Point | undefined;
  readonly defaultTool: string;
  /** Without the lines in which NewIcons keep their pictures. */
  readonly toolTypes: readonly string[];
  readonly window: DrawerWindow | undefined;
  readonly highlight: Highlight;
}

export interface IconImages {
  /** The normal picture, and the selected one if it has its own. */
  readonly frames: readonly [Bitmap, ...Bitmap[]];
  /** A pixel's width over its height. */
  readonly aspect: number;
  readonly generation: 'planar' | 'newicon' | 'color' | 'argb' | 'png';
}

export const unplaced = -(2 ** 31);
export const usualStack = 4096;

export function damagedIcon(): Refusal {
  return new Refusal(message('The icon is damaged or cut off'));
}

const longestSide = 1024;

export function checkImageSize(width: number, height: number): void {
  if (!(width > 0 && height > 0 && Math.max(width, height) <= longestSide)) throw damagedIcon();
}

export function word32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value >>> 0);
  return bytes;
}

/** The Amiga's text is Latin-1, ended by a zero. */
export function encodeText(text: string): Buffer {
  const foreign = /[^\x01-\xff]/u.exec(text)?.[0];
  if (foreign)
    throw new Refusal(message('An icon holds only Latin-1 text, and not "{foreign}"', { foreign }));
  return Buffer.from(`${text}\0`, 'latin1');
}

export function decodeText(bytes: Buffer): string {
  return bytes.toString('latin1').split('\0', 1)[0] ?? '';
}
