import SelectInput, { type ItemProps } from 'ink-select-input';
import { createContext, type ReactElement, useContext, useRef, useState } from 'react';
import type { Size } from '../../base/geometry.ts';
import { textWidth, widestOf } from '../../base/text-width.ts';
import type { Item, Menu } from '../../state/windows.ts';
import { type Brush, Surface } from '../ink/surface.tsx';
import { Frame } from '../widgets/frame.tsx';
import { paintItem } from '../widgets/item-row.ts';
import { paintList } from '../widgets/list.ts';

/** The bytes by which `ink-select-input` knows its keys. */
export const menuKeys = { up: 'k', down: 'j', accept: '\r' };

const hasChecks = (items: readonly Item[]): boolean =>
  items.some(({ checked }) => checked !== undefined);

export function menuSize({ title, items }: Menu): Size {
  const labels = widestOf(items.map(({ label }) => label)) + (hasChecks(items) ? 2 : 0);
  return {
    width: Math.max(labels + 7, Math.min(30, textWidth(title) + 6)),
    height: items.length + 2,
  };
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
  readonly rows: number;
  run: Brush['run'];
}

export function MenuView({ menu, rows, run }: MenuProps): ReactElement {
  const [choices] = useState(() => menu.items.map(({ label }, value) => ({ label, value })));
  const cursor = useRef(menu.cursor);
  return (
    <Frame select={() => ({ title: menu.title, active: true })}>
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
