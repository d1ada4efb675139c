// A chart by blessed-contrib, drawn on a screen of its own that no terminal sees.
import { PassThrough } from 'node:stream';
import blessed from 'blessed';
import Bar from 'blessed-contrib/lib/widget/charts/bar.js';
import type { Size } from '../../../base/geometry.ts';

export interface ChartCell {
  readonly character: string;
  readonly filled: boolean;
}

/** The widget leaves one row free above the bars, and two below their numbers. */
const [above, below] = [1, 2];
const defaultBackground = 0x1ff;

/** Bars that stand `spacing` cells apart, each with its per cent beneath. */
export function barChart(
  values: readonly number[],
  spacing: number,
  { width, height }: Size,
): ChartCell[][] {
  const output = Object.assign(new PassThrough().resume(), {
    columns: width + 2,
    rows: height + above + below,
  });
  const screen = blessed.screen({
    input: new PassThrough(),
    output,
    terminal: 'xterm',
    extended: false,
  } as blessed.Widgets.IScreenOptions);
  try {
    const bar = new Bar({ barWidth: spacing - 3, barSpacing: spacing, xOffset: 0, maxHeight: 1 });
    screen.append(bar);
    bar.setData({
      titles: values.map((value) => `${value}%`),
      data: values.map((value) => Math.max(1, value)),
    });
    screen.render();
    const { lines } = screen as unknown as { lines: [attributes: number, character: string][][] };
    return lines.slice(above, above + height).map((line) =>
      line.map(([attributes, character]) => ({
        character,
        filled: (attributes & 0x1ff) !== defaultBackground,
      })),
    );
  } finally {
    screen.destroy();
  }
}
