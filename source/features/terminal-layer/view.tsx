import type { ReactElement } from 'react';
import { describeFailure } from '../../actions/run.ts';
import type { ExitStatus } from '../../actions/spawn.ts';
import { activeChain } from '../../app/commands/chain.ts';
import { parseLine } from '../../app/commands/command-line.ts';
import type { CommandLine } from '../../app/state/invocation.ts';
import type { State } from '../../app/state/state.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import { type FeatureView, windowAt } from '../../app/ui/layer.ts';
import { Frame, type FrameModel } from '../../app/ui/widgets/frame.tsx';
import { onWheel } from '../../app/ui/widgets/list.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { sequenceLabel } from '../../settings/keymap/labels.ts';
import { terminalArea } from './area.ts';
import { layerPrograms } from './programs.ts';
import type { TerminalLayer } from './state.ts';

const footerOf = memoizeLast((keymap: State['keymap'], ending: ExitStatus | undefined): string => {
  const window: TerminalLayer = { kind: 'terminal', id: 0, title: '', revision: 0, ending };
  const bindings = activeChain({ keymap, windows: [window] }).flatMap((own) => own.bindings);
  const keysFor = (...lines: CommandLine[]): string =>
    lines
      .map((line) => bindings.find(({ command }) => parseLine(command).join(' ') === line))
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
});

function paintScreen(brush: Brush, { id, ending }: TerminalLayer): void {
  const { canvas } = brush;
  const emulator = layerPrograms.get(id)?.program.emulator;
  if (!emulator) return;
  onWheel(brush, 'layer-scroll');
  emulator.paint(canvas);
  canvas.caret = ending ? undefined : emulator.cursor;
}

function TerminalView({ index }: { index: number }): ReactElement {
  const select = (state: State): TerminalLayer => state.windows[index] as TerminalLayer;
  const selectFrame = (state: State): FrameModel => {
    const { id, title, ending } = select(state);
    const footer = footerOf(state.keymap, ending);
    return { title, footer, active: true, ...layerPrograms.get(id)?.program.emulator.position };
  };
  return (
    <Frame select={selectFrame}>
      <Surface flexGrow={1} select={select} paint={paintScreen} />
    </Frame>
  );
}

export function createView(): FeatureView {
  return {
    windows: {
      terminal: (state, _, index) =>
        windowAt(state, terminalArea(state), <TerminalView index={index} />),
    },
  };
}
