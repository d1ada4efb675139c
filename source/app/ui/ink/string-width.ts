import { textWidth } from '../../../base/text-width.ts';

/**
 * The build gives Ink this in place of the `string-width` package, so that Ink and the compositor
 * agree on every width. That package's emoji pattern would also double the time to the first frame.
 */
export default function stringWidth(text: string): number {
  return textWidth(text.replace(/\x1b\[[\d;]*m|\n/g, ''));
}
