import type { ReactElement } from 'react';
import { type Button, functionKeyButtons } from '../../app/commands/catalog.ts';
import { activeChain } from '../../app/commands/chain.ts';
import type { Feature } from '../../app/commands/command.ts';
import type { State } from '../../app/state/state.ts';
import type { Window } from '../../app/state/windows.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import { paintNotice } from '../../app/ui/widgets/notice.ts';
import { memoizeLast } from '../../base/memo.ts';
import { textWidth, truncate } from '../../base/text-width.ts';
import { buttonApplies } from './applying.ts';

export interface ButtonBarProps {
  readonly features: readonly Feature[];
  /** How many windows lie under the bar; its keys are those of the last. */
  readonly windows?: number;
}

interface Fit {
  readonly buttons: readonly Button[];
  readonly longest: number;
  readonly gap: number;
}

/** Where room runs out the gaps shrink, short forms stand in, the gaps go, and long labels lose their ends. */
function fit(buttons: readonly Button[], width: number): Fit {
  const needed = (longest: number, gap: number): number =>
    buttons.reduce(
      (sum, { key, label }) => sum + key.length + Math.min(longest, textWidth(label)) + gap,
      -gap,
    );
  let longest = 16;
  const gap = [2, 1].find((own) => needed(longest, own) + 1 <= width) ?? 0;
  if (gap === 0 && buttons.some(({ brief }) => brief))
    return fit(
      buttons.map(({ brief, ...button }) => ({ ...button, label: brief ?? button.label })),
      width,
    );
  while (longest > 1 && needed(longest, gap) + 1 > width) longest--;
  return { buttons, longest, gap };
}

/** An ellipsis would cost a letter, of only five or six. */
function clipped(label: string, width: number): string {
  return textWidth(label) <= width ? label : truncate(`${label} `, width + 1).slice(0, -1);
}

/** The function keys and what they do. In a window it is also where notices appear. */
export function ButtonBar({ features, windows = 0 }: ButtonBarProps): ReactElement {
  const buttonsFor = memoizeLast(
    (keymap: State['keymap'], buttons: State['buttons'], window: Window | undefined) =>
      functionKeyButtons(
        features,
        activeChain({ keymap, windows: window ? [window] : [] }),
        buttons,
      ),
  );
  const select = (state: State) => {
    const buttons = buttonsFor(state.keymap, state.buttons, state.windows[windows - 1]);
    const isDim = ({ action }: Button): boolean =>
      action !== undefined && !buttonApplies(features, state, action);
    const dimmed = buttons.reduce(
      (bits, button, index) => bits | (Number(isDim(button)) << index),
      0,
    );
    return { buttons, dimmed, notice: windows > 0 ? state.notice : undefined };
  };
  const paint = (
    brush: Brush,
    { buttons: all, dimmed, notice }: ReturnType<typeof select>,
  ): void => {
    const { canvas, theme, run } = brush;
    const { styles } = theme;
    if (notice) {
      paintNotice(brush, notice);
      return;
    }
    const { buttons, longest, gap } = fit(all, canvas.width);
    let x = 1;
    for (const [index, button] of buttons.entries()) {
      const [start, dim] = [x, (dimmed >> index) & 1];
      x = canvas.text(x, 0, button.key, dim ? styles.muted : styles.button_key);
      x = canvas.text(
        x,
        0,
        clipped(button.label, longest) + (gap > 1 ? ' ' : ''),
        dim ? styles.muted : styles.button,
      );
      const edit = button.action ? (['edit-button', ...button.run.slice(1)] as const) : undefined;
      canvas.onMouse(
        ({ action, button: pressed }) =>
          action === 'press' && run(pressed === 'right' && edit ? edit : button.run),
        { x: start, width: x - start },
      );
      x += Math.min(1, gap);
    }
  };
  return <Surface height={1} select={select} paint={paint} />;
}
