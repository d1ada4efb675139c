import chalk from 'chalk';
import { Box, type DOMElement, type Instance, render } from 'ink';
import { Component, type ReactElement, type ReactNode } from 'react';
import type { Rectangle } from '../../../base/geometry.ts';
import { shallowEqual } from '../../../base/memo.ts';
import type { Theme } from '../../../settings/theme.ts';
import { Canvas } from '../../../terminal/canvas.ts';
import type { Placed, Sheet } from '../../../terminal/compositor.ts';
import { desktopArea } from '../../state/layout.ts';
import type { State } from '../../state/state.ts';
import type { Layer } from '../layer.ts';
import { StandInInput, StandInOutput } from './stand-ins.ts';
import { type Brush, LayerContext, type MountedSurface } from './surface.tsx';

// Ink writes full colour into its stand-in; the frame encoder reduces it for the terminal.
chalk.level = 3;

/** Ink would draw an error into the layer and carry on; it should end the program instead. */
class Rethrow extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(error: unknown): { failed: boolean } {
    queueMicrotask(() => {
      throw error;
    });
    return { failed: true };
  }

  override render(): ReactNode {
    return this.state.failed ? null : this.props.children;
  }
}

function areaOf(node: DOMElement): Rectangle {
  let [x, y] = [0, 0];
  for (let box: DOMElement | undefined = node; box; box = box.parentNode) {
    x += box.yogaNode?.getComputedLeft() ?? 0;
    y += box.yogaNode?.getComputedTop() ?? 0;
  }
  return {
    x,
    y,
    width: node.yogaNode?.getComputedWidth() ?? 0,
    height: node.yogaNode?.getComputedHeight() ?? 0,
  };
}

interface Painted extends Placed {
  readonly surface: MountedSurface;
  slice: unknown;
}

const unpainted = Symbol('unpainted');

/** One Ink root, which draws one layer at a time into cells. */
export class InkRoot {
  private readonly output = new StandInOutput();
  private readonly input = new StandInInput();
  private readonly surfaces = new Set<MountedSurface>();
  private instance: Instance | undefined;
  private tree: ReactElement | null = null;
  private inputs: unknown;
  private base: Canvas | undefined;
  private painted: Painted[] = [];

  /** Renders React only if the layer's element, size or theme has changed. */
  update(layer: Layer, theme: Theme): void {
    const { content, area, hasText } = layer;
    const { width, height } = area;
    const inputs = { ...(content.props as object), type: content.type, width, height, theme };
    if (shallowEqual(inputs, this.inputs)) return;
    this.inputs = inputs;
    this.output.columns = Math.max(1, width);
    this.output.rows = Math.max(1, height);
    // Ink spends time on every cell of its output, so a layer with no text is kept out of it.
    const position = hasText ? 'relative' : 'absolute';
    this.render(
      <Rethrow>
        <LayerContext.Provider value={{ theme, surfaces: this.surfaces }}>
          <Box position={position} flexDirection="column" width={width} height={height}>
            {content}
          </Box>
        </LayerContext.Provider>
      </Rethrow>,
    );
  }

  press(bytes: string): void {
    this.input.press(bytes);
    // Rendering flushes the state that the key changed, before the next key comes.
    this.render(this.tree);
  }

  /** Empties the root for another layer. Roots are kept, since Ink never frees all of one. */
  release(): void {
    this.inputs = undefined;
    this.render(null);
  }

  paint(layer: Layer, state: State, run: Brush['run']): Sheet {
    const { theme } = state;
    const { area } = layer;
    const background = theme.styles[layer.background];
    if (!this.base) {
      this.base = new Canvas(area, background);
      this.base.renderedText(this.output.frame);
      this.painted = [...this.surfaces].map((surface) => {
        const { x, y, width, height } = areaOf(surface.node);
        // On a tiny screen, boxes overflow their layer.
        const size = {
          width: Math.min(width, area.width - x),
          height: Math.min(height, area.height - y),
        };
        return { surface, x, y, canvas: new Canvas(size, background), slice: unpainted };
      });
    }
    for (const painted of this.painted) {
      const { surface, canvas } = painted;
      const slice = surface.select(state);
      if (shallowEqual(slice, painted.slice)) continue;
      painted.slice = slice;
      canvas.clear(background);
      surface.paint({ canvas, theme, run }, slice);
      this.base.place(canvas, painted.x, painted.y);
    }
    const desktop = desktopArea(state);
    const shadow =
      layer.shadow && theme.shadows
        ? { ...theme.styles.shadow, floor: desktop.y + desktop.height }
        : undefined;
    const kind = layer.finish ?? (layer.shadow === undefined ? undefined : 'layer');
    return {
      area,
      grid: this.base,
      canvases: this.painted,
      shadow,
      finish: kind && theme.finishes[kind],
    };
  }

  private render(tree: ReactElement | null): void {
    this.tree = tree;
    this.base = undefined;
    this.painted = [];
    if (this.instance) {
      this.instance.rerender(tree);
      return;
    }
    this.instance = render(tree, {
      stdout: this.output as unknown as NodeJS.WriteStream,
      stderr: this.output as unknown as NodeJS.WriteStream,
      stdin: this.input as unknown as NodeJS.ReadStream,
      // Whole frames, at once, whatever the environment says.
      debug: true,
      isScreenReaderEnabled: false,
      patchConsole: false,
      exitOnCtrlC: false,
    });
  }
}
