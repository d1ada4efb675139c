import type { ReactElement } from 'react';
import type { State } from '../../app/state/state.ts';
import type { Picker } from '../../app/state/windows.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import type { FeatureView } from '../../app/ui/layer.ts';
import { paintRemark } from '../../app/ui/widgets/list.ts';
import { paintNotice } from '../../app/ui/widgets/notice.ts';
import { chooserLayer } from '../../app/ui/windows/chooser.tsx';
import { message } from '../../base/messages.ts';
import type { Job } from '../../jobs/queue.ts';
import { describeProblem, findingsOf } from '../../jobs/words.ts';
import { jobLine } from './job-line.ts';

/** In place of a field, the list of jobs has the figures or the first problem of the chosen one. */
function paintJob(brush: Brush, job: Job | undefined): void {
  const [problem] = job?.outcome ? findingsOf(job.outcome) : [];
  if (problem) paintNotice(brush, { text: describeProblem(problem), level: 'error' });
  else if (job?.stage === 'cancelling')
    paintRemark(brush, message('If it is stuck, cancel again to leave it behind'));
  else if (job && !job.outcome) jobLine(job, brush.canvas.width - 2).paint(brush, 1);
}

function ChosenJob({ index }: { index: number }): ReactElement {
  const select = ({ jobs, windows }: State): Job | undefined =>
    jobs[(windows[index] as Picker).cursor];
  return <Surface flexGrow={1} select={select} paint={paintJob} />;
}

export function createView(): FeatureView {
  return {
    windows: { jobs: (state, list: Picker, index) => chooserLayer(state, list, index, ChosenJob) },
  };
}
