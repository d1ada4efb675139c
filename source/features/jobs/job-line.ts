import type { Brush } from '../../app/ui/ink/surface.tsx';
import { paintGauge } from '../../app/ui/widgets/gauge.ts';
import { textWidth } from '../../base/text-width.ts';
import { describeStage, figuresOf } from '../../jobs/progress-words.ts';
import type { Job } from '../../jobs/queue.ts';

const gaugeWidth = 8;

export interface JobLine {
  readonly width: number;
  paint(brush: Brush, x: number): void;
}

/** A job's stage, gauge and figures in `room` cells; the least telling figures give way first. */
export function jobLine(job: Job, room: number, suffix = ''): JobLine {
  const stage = describeStage(job) + suffix;
  const { fraction, percent, files, bytes, speed, left } = figuresOf(job);
  // Fixed widths keep the line from jittering as the figures change.
  const [share, pace] = [percent?.padStart(4), speed?.padStart(8)];
  const forms: [gauge: number, ...figures: (string | undefined)[]][] = [
    [gaugeWidth, share, files, bytes, pace, left],
    [0, share, files, bytes, pace, left],
    [gaugeWidth, share, pace, left],
    [0, share],
  ];
  const lines = forms.map(([wanted, ...figures]) => {
    const gauge = fraction === undefined ? 0 : wanted;
    const text = figures.filter(Boolean).join('  ');
    return {
      gauge,
      text,
      width: textWidth(stage) + (gauge && gauge + 1) + (text ? textWidth(text) + 1 : 0),
    };
  });
  const { gauge, text, width } = lines.find((line) => line.width <= room) ?? {
    gauge: 0,
    text: '',
    width: textWidth(stage),
  };
  return {
    width,
    paint(brush, start) {
      const { canvas, theme } = brush;
      let x = canvas.text(start, 0, stage, job.question ? theme.styles.error : theme.styles.accent);
      if (gauge > 0) x = paintGauge(brush, x + 1, gauge, fraction ?? 0);
      canvas.text(x + 1, 0, text);
    },
  };
}
