import type { ReactElement } from 'react';
import { describeFailure } from '../../actions/run.ts';
import type { Ending } from '../../actions/spawn.ts';
import { activeChain } from '../../app/commands/chain.ts';
import type { Feature } from '../../app/commands/command.ts';
import { parseLine } from '../../app/commands/command-line.ts';
import type { State } from '../../app/state/state.ts';
import type { TerminalLayer } from '../../app/state/windows.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import { Frame, type FrameModel } from '../../app/ui/widgets/frame.tsx';
import { onWheel } from '../../app/ui/widgets/list.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { sequenceLabel } from '../../settings/keymap/labels.ts';
import { layerPrograms } from './programs.ts';

interface TerminalProps {
  readonly index: number;
  readonly features: readonly Feature[];
}

const footerOf = memoizeLast(
  (features: readonly Feature[], keymap: State['keymap'], ending: Ending | undefined): string => {
    const window: TerminalLayer = { kind: 'terminal', id: 0, title: '', revision: 0, ending };
    const bindings = activeChain({ keymap, windows: [window] }).flatMap((own) => own.bindings);
    const keysFor = (...lines: string[]): string =>
      lines
        .map((line) =>
          bindings.find(({ command }) => parseLine(features, command).join(' ') === line),
        )
        .flatMap((binding) => (binding ? sequenceLabel(binding.sequence) : []))
        .join('/');
    const leaving = keysFor(ending ? 'close' : 'layer-stop');
    const scrolling = keysFor('layer-scroll page-up', 'layer-scroll page-down');
    return [
      ending && (describeFailure(ending) ?? message('Done')),
      leaving &&
        (ending
          ? message('{keys} closes', { keys: leaving })
          : message('{keys} ends it', { keys: leaving })),
      scrolling && message('{keys} scroll', { keys: scrolling }),
    ]
      .filter(Boolean)
      .join('  ');
  },
);

function paintScreen(brush: Brush, { id, ending }: TerminalLayer): void {
  const { canvas } = brush;
  const emulator = layerPrograms.get(id)?.program.emulator;
  if (!emulator) return;
  onWheel(brush, 'layer-scroll');
  emulator.paint(canvas);
  canvas.caret = ending ? undefined : emulator.cursor;
}

export function TerminalView({ index, features }: TerminalProps): ReactElement {
  const select = (state: State): TerminalLayer => state.windows[index] as TerminalLayer;
  const selectFrame = (state: State): FrameModel => {
    const { id, title, ending } = select(state);
    const footer = footerOf(features, state.keymap, ending);
    return { title, footer, active: true, ...layerPrograms.get(id)?.program.emulator.position };
  };
  return (
    <Frame select={selectFrame}>
      <Surface flexGrow={1} select={select} paint={paintScreen} />
    </Frame>
  );
}
