import { qualifier } from '../../terminal/input.ts';
import { type Description, matches, type Stroke } from './description.ts';

export interface Binding {
  readonly sequence: readonly Description[];
  /** A command line, as typed into the palette. */
  readonly command: string;
  /** Among commodities of one priority, the binding from the higher layer of key files wins. */
  readonly layer?: number;
}

/** A feature as the keyboard sees it. */
export interface Commodity {
  readonly name: string;
  readonly priority: number;
  readonly enabled: boolean;
  /** Of two that match, the earlier wins. */
  readonly bindings: readonly Binding[];
}

function startsWith({ sequence }: Binding, strokes: readonly Stroke[]): boolean {
  for (let index = 0; index < strokes.length; index++) {
    const description = sequence[index];
    const stroke = strokes[index];
    if (!description || !stroke || !matches(description, stroke)) return false;
  }
  return true;
}

function matching(chain: readonly Commodity[], strokes: readonly Stroke[]): Binding[] {
  return chain
    .flatMap(({ priority, bindings }) =>
      bindings
        .filter((binding) => startsWith(binding, strokes))
        .map((binding) => ({ priority, layer: binding.layer ?? 0, binding })),
    )
    .sort((first, second) => second.priority - first.priority || second.layer - first.layer)
    .map(({ binding }) => binding);
}

/** The bindings that begin with these strokes, in the order of the chain. */
export function candidates(chain: readonly Commodity[], strokes: readonly Stroke[]): Binding[] {
  const exact = matching(chain, strokes);
  if (exact.length > 0 || !strokes.some(({ qualifiers }) => qualifiers & qualifier.numericPad)) {
    return exact;
  }
  // A keypad key that has no binding of its own acts as its twin on the main keyboard.
  const twins = strokes.map((stroke) => ({
    ...stroke,
    qualifiers: stroke.qualifiers & ~qualifier.numericPad,
  }));
  return matching(chain, twins);
}

/** Passes strokes down the chain: a command to run, `more` if a sequence has begun, or nothing. */
export function passDown(
  chain: readonly Commodity[],
  strokes: readonly Stroke[],
): Binding | 'more' | undefined {
  const [taker] = candidates(chain, strokes);
  return taker && taker.sequence.length > strokes.length ? 'more' : taker;
}

export function byPriority(commodities: readonly Commodity[]): Commodity[] {
  return commodities
    .filter(({ enabled }) => enabled)
    .sort((first, second) => second.priority - first.priority);
}
