import type { ReactElement } from 'react';
import { textWidth } from '../../base/text-width.ts';
import { functionKeyButtons } from '../../commands/catalog.ts';
import type { Feature } from '../../commands/command.ts';
import { activeChain } from '../../state/chain.ts';
import type { State } from '../../state/state.ts';
import { type Brush, Surface } from '../ink/surface.tsx';
import { paintNotice } from './notice.ts';

export interface ButtonBarProps {
  readonly features: readonly Feature[];
  /** How many windows lie under the bar; its keys are those of the last. */
  readonly windows?: number;
}

/** The function keys and what they do. In a window it is also where notices appear. */
export function ButtonBar({ features, windows = 0 }: ButtonBarProps): ReactElement {
  const select = (state: State) => ({
    keymap: state.keymap,
    notice: windows > 0 ? state.notice : undefined,
    window: state.windows[windows - 1],
  });
  const paint = (brush: Brush, { keymap, notice, window }: ReturnType<typeof select>): void => {
    const { canvas, theme, run } = brush;
    if (notice) {
      paintNotice(brush, notice);
      return;
    }
    const buttons = functionKeyButtons(
      features,
      activeChain({ keymap, windows: window ? [window] : [] }),
    );
    const needed = buttons.reduce(
      (sum, { key, label }) => sum + key.length + textWidth(label) + 2,
      1,
    );
    const gap = needed > canvas.width ? '' : ' ';
    let x = 1;
    for (const button of buttons) {
      const start = x;
      x = canvas.text(x, 0, button.key, theme.styles.button_key);
      x = canvas.text(x, 0, button.label + gap, theme.styles.button) + 1;
      canvas.onClick(() => run(button.run), { x: start, width: x - start - 1 });
    }
  };
  return <Surface height={1} select={select} paint={paint} />;
}
