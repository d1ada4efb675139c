import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Size } from '../../../base/geometry.ts';
import { widestOf } from '../../../base/text-width.ts';
import type { Item } from '../../state/windows.ts';
import { Frame } from '../widgets/frame.tsx';
import { Label } from '../widgets/label.tsx';

export interface KeyHints {
  /** The keys pressed so far. */
  readonly title: string;
  readonly items: readonly Item[];
}

const keysWidth = (items: readonly Item[]): number =>
  widestOf(items.map(({ keys = '' }) => keys)) + 2;

export function keyHintsSize({ items }: KeyHints): Size {
  return {
    width: keysWidth(items) + widestOf(items.map(({ label }) => label)) + 4,
    height: items.length + 2,
  };
}

/** What may follow the keys of a sequence that has begun. */
export function KeyHintsView({ title, items, rows }: KeyHints & { rows: number }): ReactElement {
  return (
    <Frame select={() => ({ title: `${title} …`, active: true })}>
      {items.slice(0, Math.max(0, rows)).map(({ keys = '', label }) => (
        <Box key={keys} paddingX={1}>
          <Box width={keysWidth(items)} flexShrink={0}>
            <Label look="accent">{keys}</Label>
          </Box>
          <Label look="pane">{label}</Label>
        </Box>
      ))}
    </Frame>
  );
}
