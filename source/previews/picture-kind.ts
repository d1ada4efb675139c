import type { Facts } from '../file-types/facts.ts';

/** Which decoder takes it. The last two need another program, without which the file previews as any other. */
export type PictureKind = 'common' | 'bmp' | 'iff' | 'icon' | 'pdf' | 'frame';

const svgStart =
  /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*|<!--((?!-->).)*-->\s*|<!DOCTYPE svg[^[>]*(\[[^\]]*\])?\s*>\s*)*<svg[\s>]/s;

export function pictureKindOf({
  mime,
  head,
}: Pick<Facts, 'mime' | 'head'>): PictureKind | undefined {
  if (head.startsWith('\xe3\x10\0\x01')) return 'icon';
  if (/^FORM....(ILBM|PBM )/s.test(head)) return 'iff';
  if (/^image\/(jpeg|a?png|gif|webp|avif|tiff)$/.test(mime) || svgStart.test(head)) return 'common';
  // The detector gives up on a TIFF whose directory is cut off.
  if (mime === 'application/octet-stream' && /^(II\*\0|MM\0\*)/.test(head)) return 'common';
  if (mime === 'image/bmp') return 'bmp';
  if (mime === 'application/pdf') return 'pdf';
  return mime.startsWith('video/') ? 'frame' : undefined;
}

export function needsProgram(kind: PictureKind | undefined): boolean {
  return kind === 'pdf' || kind === 'frame';
}
