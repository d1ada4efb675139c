import type { Facts } from '../filetypes/facts.ts';

/** Which decoder takes it. The last two need another program, without which the file previews as any other. */
export type PictureKind = 'common' | 'bmp' | 'iff' | 'pdf' | 'frame';

const svgStart =
  /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*|<!--((?!-->).)*-->\s*|<!DOCTYPE svg[^[>]*(\[[^\]]*\])?\s*>\s*)*<svg[\s>]/s;

export function pictureKindOf({
  mime,
  head,
}: Pick<Facts, 'mime' | 'head'>): PictureKind | undefined {
  if (/^FORM....(ILBM|PBM )/s.test(head)) return 'iff';
  if (/^image\/(jpeg|a?png|gif|webp|avif|tiff)$/.test(mime) || svgStart.test(head)) return 'common';
  if (mime === 'image/bmp') return 'bmp';
  if (mime === 'application/pdf') return 'pdf';
  return mime.startsWith('video/') ? 'frame' : undefined;
}

export function needsProgram(kind: PictureKind | undefined): boolean {
  return kind === 'pdf' || kind === 'frame';
}
