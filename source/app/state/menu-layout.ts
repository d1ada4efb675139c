import type { Size } from '../../base/geometry.ts';
import { memoizeLast } from '../../base/memo.ts';
import { textWidth, widestOf, wrapWords } from '../../base/text-width.ts';
import type { Item, Menu } from './windows.ts';

const widestText = 100;

export const hasChecks = (items: readonly Item[]): boolean =>
  items.some(({ checked, icon }) => checked !== undefined || icon);

const wrapped = memoizeLast((text: readonly string[], width: number) =>
  text.flatMap((paragraph) => wrapWords(paragraph, width)),
);

export interface MenuLayout extends Size {
  /** Every row of a question's text, and how many of them are in view. */
  readonly rows: readonly string[];
  readonly shown: number;
}

/** Where room runs out, the answers come before the text, which then scrolls. */
export function menuLayout({ title, items, text }: Menu, screen: Size): MenuLayout {
  const labels = widestOf(items.map(({ label }) => label)) + (hasChecks(items) ? 2 : 0);
  const wanted = Math.max(
    labels + 7,
    Math.min(40, textWidth(title) + 6),
    Math.min(widestText, widestOf(text ?? []) + 4),
  );
  const width = Math.min(wanted, screen.width - (text && screen.width > 40 ? 4 : 0));
  const rows = text ? wrapped(text, width - 4) : [];
  const shown = Math.max(0, Math.min(rows.length, screen.height - items.length - 3));
  return { width, height: (shown > 0 ? shown + 1 : 0) + items.length + 2, rows, shown };
}
