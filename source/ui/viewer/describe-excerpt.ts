import { message } from '../../base/messages.ts';
import type { Excerpt } from '../../previews/excerpt.ts';

/** How a file is being read, as in "python, windows-1252". */
export function describeExcerpt({ form, hex, language }: Excerpt): string {
  if (!form) return message('binary');
  if (hex) return message('hex');
  const kind = language ?? message('text');
  return form.encoding === 'utf-8' ? kind : `${kind}, ${form.encoding}`;
}
