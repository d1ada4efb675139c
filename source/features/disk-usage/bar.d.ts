// The package's own types describe only its index, which loads every widget.
declare module 'blessed-contrib/lib/widget/charts/bar.js' {
  import type { Widgets } from 'blessed';

  const Bar: new (options: {
    barWidth: number;
    barSpacing: number;
    xOffset: number;
    maxHeight: number;
  }) => Widgets.Node & { setData(bars: { titles: string[]; data: number[] }): void };
  export default Bar;
}
