import SelectInput, { type ItemProps } from 'ink-select-input';
import { createContext, type ReactElement, useContext, useRef, useState } from 'react';
import type { Size } from '../../base/geometry.ts';
import { rowStarts, textWidth, widestOf } from '../../base/text-width.ts';
import type { Item, Menu } from '../../state/windows.ts';
import { type Brush, Surface } from '../ink/surface.tsx';
import { Frame } from '../widgets/frame.tsx';
import { paintItem } from '../widgets/item-row.ts';
import { paintList } from '../widgets/list.ts';

/** The bytes by which `ink-select-input` knows its keys. */
export const menuKeys = { up: 'k', down: 'j', accept: '\r' };

const hasChecks = (items: readonly Item[]): boolean =>
  items.some(({ checked, icon }) => checked !== undefined || icon);

/** The rows of a question's text, and a blank one under it. */
export function textRows({ text = [] }: Menu, width: number): string[] {
  const rows = text.flatMap((paragraph) =>
    rowStarts(paragraph, width - 4).map((start, row, starts) =>
      paragraph.slice(start, starts[row + 1]),
    ),
  );
  return rows.length > 0 ? [...rows, ''] : rows;
}

export function menuSize(menu: Menu, screen: Size): Size {
  const { title, items, text = [] } = menu;
  const labels = widestOf(items.map(({ label }) => label)) + (hasChecks(items) ? 2 : 0);
  const wanted = Math.max(
    labels + 7,
    Math.min(40, textWidth(title) + 6),
    Math.min(100, widestOf(text) + 4),
  );
  const width = Math.min(wanted, screen.width);
  return { width, height: textRows(menu, width).length + items.length + 2 };
}

const MenuItems = createContext<readonly Item[]>([]);

function MenuRow({ label, isSelected = false }: ItemProps): ReactElement {
  const items = useContext(MenuItems);
  const item = items.find((candidate) => candidate.label === label) ?? { label };
  const paint = (brush: Brush): void => {
    brush.canvas.onWheel = (direction) => brush.run(['menu', direction]);
    paintList(brush, {
      top: 0,
      length: 1,
      cursor: isSelected ? 0 : -1,
      focused: true,
      paintRow: () => paintItem(brush, 0, item, { keys: 1, checks: hasChecks(items) }),
      onPress: (_, { double }) => double || brush.run(['menu-letter', label]),
    });
  };
  return <Surface height={1} flexGrow={1} select={() => undefined} paint={paint} />;
}

const NoIndicator = (): null => null;

export interface MenuProps {
  readonly menu: Menu;
  readonly width: number;
  readonly height: number;
  run: Brush['run'];
}

export function MenuView({ menu, width, height, run }: MenuProps): ReactElement {
  // Where room runs out, the answers come before the text.
  const rows = Math.min(menu.items.length, height - 2);
  const text = textRows(menu, width).slice(0, Math.max(0, height - 2 - rows));
  const paintText = ({ canvas }: Brush): void => {
    for (const [y, row] of text.entries()) canvas.text(1, y, row);
  };
  const [choices] = useState(() => menu.items.map(({ label }, value) => ({ label, value })));
  const cursor = useRef(menu.cursor);
  return (
    <Frame select={() => ({ title: menu.title, active: true })}>
      <Surface height={text.length} select={() => undefined} paint={paintText} />
      <MenuItems.Provider value={menu.items}>
        <SelectInput
          // It does not follow a change of its limit, so it starts anew at the same item.
          key={rows}
          items={choices}
          limit={Math.max(1, rows)}
          initialIndex={cursor.current}
          onHighlight={({ value }) => {
            cursor.current = value;
          }}
          itemComponent={MenuRow}
          indicatorComponent={NoIndicator}
          onSelect={({ label }) => run(['menu-letter', label])}
        />
      </MenuItems.Provider>
    </Frame>
  );
}
