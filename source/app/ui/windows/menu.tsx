import { Box } from 'ink';
import SelectInput, { type ItemProps } from 'ink-select-input';
import { createContext, type ReactElement, useContext, useRef, useState } from 'react';
import type { Size } from '../../../base/geometry.ts';
import { message } from '../../../base/messages.ts';
import { hasChecks, type MenuLayout, menuLayout } from '../../state/menu-layout.ts';
import type { Item, Menu } from '../../state/windows.ts';
import { type Brush, Surface } from '../ink/surface.tsx';
import { Frame } from '../widgets/frame.tsx';
import { paintItem } from '../widgets/item-row.ts';
import { Label } from '../widgets/label.tsx';
import { onWheel, paintList } from '../widgets/list.ts';

/** The bytes by which `ink-select-input` knows its keys. */
export const menuKeys = { up: 'k', down: 'j', accept: '\r' };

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

function QuestionText({
  rows,
  top,
  shown,
}: Pick<MenuLayout, 'rows' | 'shown'> & { top: number }): ReactElement[] {
  return [...rows.entries()].slice(top, top + shown).map(([number, row]) => (
    <Box key={number} height={1} flexShrink={0} paddingLeft={1}>
      <Label look="pane">{row}</Label>
    </Box>
  ));
}

const NoIndicator = (): null => null;

export interface MenuProps {
  readonly menu: Menu;
  readonly screen: Size;
  readonly height: number;
  run: Brush['run'];
}

export function MenuView({ menu, screen, height, run }: MenuProps): ReactElement {
  const rows = Math.min(menu.items.length, height - 2);
  const { rows: text, shown } = menuLayout(menu, screen);
  const top = Math.min(menu.textTop ?? 0, text.length - shown);
  const scrollByWheel = (brush: Brush): void => {
    if (shown < text.length) onWheel(brush, 'menu-scroll');
  };
  const footer = top + shown < text.length ? message('PgDn for more') : '';
  const [choices] = useState(() => menu.items.map(({ label }, value) => ({ label, value })));
  const cursor = useRef(menu.cursor);
  return (
    <Frame
      select={() => ({ title: menu.title, active: true, footer, top, shown, length: text.length })}
    >
      <QuestionText rows={text} top={top} shown={shown} />
      <Surface height={Math.min(1, shown)} select={() => top} paint={scrollByWheel} />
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
