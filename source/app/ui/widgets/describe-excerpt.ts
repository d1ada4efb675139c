import { formatSize } from '../../../base/format.ts';
import { message } from '../../../base/messages.ts';
import type { Excerpt } from '../../../previews/excerpt.ts';

function describeForm({ form, hex, language }: Excerpt): string {
  if (!form) return message('binary');
  if (hex) return message('hex');
  const kind = language ?? message('text');
  return form.encoding === 'utf-8' ? kind : `${kind}, ${form.encoding}`;
}

/** How a file is being read, as in "python, windows-1252" or "text, gzip, damaged". */
export function describeExcerpt(excerpt: Excerpt): string {
  const { packing, size } = excerpt;
  const parts = [describeForm(excerpt)];
  if (packing) parts.push(packing.packer === 'powerpacker' ? 'PowerPacker' : packing.packer);
  if (packing?.ending === 'damaged') parts.push(message('damaged'));
  if (packing?.ending === 'cut') parts.push(message('cut at {size}', { size: formatSize(size) }));
  return parts.join(', ');
}
