import { Box, type BoxProps, type DOMElement } from 'ink';
import { createContext, type ReactElement, useContext, useLayoutEffect, useRef } from 'react';
import type { Theme } from '../../../settings/theme.ts';
import type { Canvas } from '../../../terminal/canvas.ts';
import type { Invocation } from '../../state/invocation.ts';
import type { State } from '../../state/state.ts';

/** What every painter is given. */
export interface Brush {
  readonly canvas: Canvas;
  readonly theme: Theme;
  /** For mouse handlers. */
  run(...invocations: Invocation[]): void;
}

export interface Painter<Slice> {
  /** The part of the store that is shown. While its fields stay the same, nothing is painted. */
  select(state: State): Slice;
  paint(brush: Brush, slice: NoInfer<Slice>): void;
}

export interface MountedSurface extends Painter<unknown> {
  readonly node: DOMElement;
}

export interface LayerContent {
  readonly theme: Theme;
  readonly surfaces: Set<MountedSurface>;
}

export const LayerContext = createContext<LayerContent | undefined>(undefined);

/** A box that Ink lays out and a pure function fills with cells, without rendering React again. */
export function Surface<Slice>({ select, paint, ...box }: Painter<Slice> & BoxProps): ReactElement {
  const reference = useRef<DOMElement>(null);
  const surfaces = useContext(LayerContext)?.surfaces;
  useLayoutEffect(() => {
    if (!reference.current) return undefined;
    const surface = { node: reference.current, select, paint } as MountedSurface;
    surfaces?.add(surface);
    return () => void surfaces?.delete(surface);
  }, [surfaces, select, paint]);
  return <Box ref={reference} flexShrink={0} {...box} />;
}
