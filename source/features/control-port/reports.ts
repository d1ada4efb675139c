// What `state` and `follow` tell other programs.

import { markCount, markedPaths } from '../../app/state/marks.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { activeTab, focusedPane } from '../../app/state/tabs.ts';
import { shallowEqual } from '../../base/memo.ts';
import { isFile } from '../../base/offline-path.ts';
import { plainPath } from '../../base/virtual-path.ts';
import { isNative } from '../../file-systems/registry.ts';
import { figuresOf } from '../../jobs/progress-words.ts';
import type { Job } from '../../jobs/queue.ts';
import { isPath } from '../../places/address.ts';

function folderReport(state: State): { folder: string | null; place: string } {
  const { address } = focusedPane(state);
  return {
    folder: isPath(address) && isNative(address) ? address : null,
    place: plainPath(address),
  };
}

function cursorReport(state: State): { cursor: string | null; name: string | null } {
  const entry = cursorEntry(state);
  return {
    cursor: entry && isFile(entry.path) ? plainPath(entry.path) : null,
    name: entry?.name ?? null,
  };
}

function jobReport(job: Job): object {
  const { id, kind, title, stage, paused = false, question, outcome } = job;
  const { fraction = null } = figuresOf(job);
  const [status, failed] = [outcome?.status ?? null, outcome?.failed ?? 0];
  return {
    id,
    kind,
    title,
    stage,
    paused,
    asking: Boolean(question),
    fraction,
    status,
    failed,
    skipped: outcome?.skipped ?? 0,
  };
}

const userJobs = ({ jobs }: State): Job[] => jobs.filter(({ kind }) => kind !== 'recover');

export const stateParts = {
  folder: folderReport,
  cursor: cursorReport,
  marks: (state) => ({ marks: markedPaths(state).map(plainPath) }),
  jobs: (state) => ({ jobs: userJobs(state).map(jobReport) }),
  tabs: (state) => ({
    tabs: state.tabs.map(({ pane }) => plainPath(pane.address)),
    tab: state.tabs.indexOf(activeTab(state)) + 1,
  }),
  popup: ({ hidden }) => ({ shown: !hidden }),
} satisfies Record<string, (state: State) => object>;

const simpleEvents = {
  folder: folderReport,
  cursor: cursorReport,
  marks: (state: State) => ({ count: markCount(activeTab(state).marks) }),
  popup: stateParts.popup,
};

export const eventNames = [...Object.keys(simpleEvents), 'job'];

export function eventsBetween(before: State, after: State): { event: string }[] {
  const changes = Object.entries(simpleEvents).flatMap(([event, report]) =>
    shallowEqual(report(before), report(after)) ? [] : { event, ...report(after) },
  );
  const jobs = userJobs(after).filter((job) => !before.jobs.includes(job));
  return [...changes, ...jobs.map((job) => ({ event: 'job', ...jobReport(job) }))];
}
