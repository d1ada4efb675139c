import { clustersOf } from '../../base/glyphs.ts';

/** A line of text being typed. The caret is an index, always between two clusters. */
export interface Field {
  readonly text: string;
  readonly caret: number;
  /** What was last cut, for `yank`. */
  readonly cut: string;
}

export function fieldOf(text = ''): Field {
  return { text, caret: text.length, cut: '' };
}

const longestText = 8192;

export function insertText(field: Field, typed: string): Field {
  const { text, caret } = field;
  const fitting = typed.replaceAll('\0', '').slice(0, Math.max(0, longestText - text.length));
  return {
    ...field,
    text: text.slice(0, caret) + fitting + text.slice(caret),
    caret: caret + fitting.length,
  };
}

export const stops = ['left', 'right', 'word-left', 'word-right', 'start', 'end'] as const;
export type Stop = (typeof stops)[number];

const separator = /[\0-/:-@[-`{-\x7f]/;

function wordLength(clusters: readonly string[]): number {
  const start = clusters.findIndex((cluster) => !separator.test(cluster));
  const end = clusters.findIndex((cluster, index) => index > start && separator.test(cluster));
  return clusters.slice(0, start < 0 || end < 0 ? undefined : end).join('').length;
}

function positionOf({ text, caret }: Field, stop: Stop): number {
  const before = clustersOf(text.slice(0, caret)).reverse();
  const after = clustersOf(text.slice(caret));
  const positions: Record<Stop, number> = {
    left: caret - (before[0]?.length ?? 0),
    right: caret + (after[0]?.length ?? 0),
    'word-left': caret - wordLength(before),
    'word-right': caret + wordLength(after),
    start: 0,
    end: text.length,
  };
  return positions[stop];
}

export function moveCaret(field: Field, stop: Stop): Field {
  return { ...field, caret: positionOf(field, stop) };
}

export function eraseTo(field: Field, stop: Stop): Field {
  const { text, caret } = field;
  const position = positionOf(field, stop);
  const [from, to] = [Math.min(caret, position), Math.max(caret, position)];
  const cuts = stop !== 'left' && stop !== 'right' && from < to;
  return {
    text: text.slice(0, from) + text.slice(to),
    caret: from,
    cut: cuts ? text.slice(from, to) : field.cut,
  };
}

export function transpose(field: Field): Field {
  const { text, caret } = moveCaret(field, 'right');
  const clusters = clustersOf(text.slice(0, caret));
  const swapped = clusters.splice(-2).reverse();
  return { ...field, text: [...clusters, ...swapped].join('') + text.slice(caret), caret };
}
