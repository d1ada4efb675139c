import { activeChain } from '../../app/commands/chain.ts';
import { firstAnswer } from '../../app/feature.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import type { State } from '../../app/state/state.ts';
import type { Window } from '../../app/state/windows.ts';
import type { Brush, Painter } from '../../app/ui/ink/surface.tsx';
import { paintNotice } from '../../app/ui/widgets/notice.ts';
import { memoizeLast } from '../../base/memo.ts';
import { textWidth, truncate } from '../../base/text-width.ts';
import { buttonApplies } from './applying.ts';
import { type Button, functionKeyButtons } from './labels.ts';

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

/** The function keys and what they do. Over `windows` it has the keys of the last, and the notices. */
export function buttonBar(windows: number): Painter<unknown> {
  const buttonsFor = memoizeLast(
    (keymap: State['keymap'], buttons: State['buttons'], window: Window | undefined) =>
      functionKeyButtons(activeChain({ keymap, windows: window ? [window] : [] }), buttons),
  );
  const select = (state: State) => {
    const buttons = buttonsFor(state.keymap, state.buttons, state.windows[windows - 1]);
    const isDim = ({ action }: Button): boolean =>
      action !== undefined && !buttonApplies(state, action);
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
      const number = button.action && button.run[1];
      const edit = number && firstAnswer(({ editButton }) => editButton?.(number));
      canvas.onMouse(
        ({ action, button: pressed }) =>
          action === 'press' && run(pressed === 'right' && edit ? edit : button.run),
        { x: start, width: x - start },
      );
      x += Math.min(1, gap);
    }
  };
  return { select, paint };
}

declare module '../../app/feature.ts' {
  interface Feature {
    /** What the right mouse button runs on a button. */
    editButton?(number: string): Invocation;
  }
}
