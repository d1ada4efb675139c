// A job under way in words.

import { formatDuration, formatSize } from '../base/format.ts';
import { formatCount, message, plural } from '../base/messages.ts';
import { fractionDone } from './pace.ts';
import type { Job } from './queue.ts';
import { activities, describeStatus } from './words.ts';

/** What it is doing, in a word or two. */
export function describeStage({ kind, stage, paused, question, progress, outcome }: Job): string {
  if (outcome) return describeStatus(outcome);
  if (question) return message('Waiting for an answer');
  if (paused) return message('Paused');
  if (stage === 'queued') return message('Queued');
  if (stage === 'cancelling') return message('Cancelling');
  if (progress?.phase === 'counting' && kind !== 'scan') return message('Counting');
  if (progress?.phase === 'verifying') return message('Verifying');
  if (progress?.phase === 'flushing') return message('Flushing');
  return message(progress?.phase === 'clearing' ? 'Removing sources' : activities[kind]);
}

export interface Figures {
  readonly fraction?: number;
  readonly percent?: string;
  readonly files?: string;
  readonly bytes?: string | undefined;
  readonly speed?: string | undefined;
  readonly left?: string | undefined;
}

export function figuresOf({ progress, pace, outcome }: Job): Figures {
  if (!progress || outcome) return {};
  const { phase, files, totalFiles, bytes, totalBytes } = progress;
  if (phase === 'counting') return { files: plural(totalFiles, 'one file', '{count} files') };
  const fraction = fractionDone(progress);
  const counts = { done: formatCount(files), all: formatCount(Math.max(files, totalFiles)) };
  const [done = '', unit] = formatSize(bytes).split(' ');
  const all = formatSize(totalBytes);
  const moving = pace && phase === 'working' ? pace : undefined;
  return {
    fraction,
    percent: `${Math.floor(fraction * 100)}%`,
    files: message('{done}/{all} files', counts),
    bytes:
      totalBytes > 0 ? `${all.endsWith(` ${unit}`) ? done : formatSize(bytes)}/${all}` : undefined,
    speed:
      moving && totalBytes > 0
        ? message('{size}/s', { size: formatSize(moving.bytesPerSecond) })
        : undefined,
    left: moving?.secondsLeft === undefined ? undefined : formatDuration(moving.secondsLeft),
  };
}
