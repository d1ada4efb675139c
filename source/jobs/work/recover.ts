// Tidies up after jobs whose process is gone, and collects their outcomes.

import { statSync } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome, baseName, native, type Path, parentPath } from '../../base/path.ts';
import { statusIfAny } from '../disk/entries.ts';
import { holds } from '../disk/file-identity.ts';
import type { Outcome, Problem } from '../job.ts';
import * as format from '../journal/format.ts';
import { type Summary, summaryOf } from '../journal/history.ts';
import {
  type Line,
  linesBackward,
  openFolder,
  ownerState,
  ownPath,
  parseLine,
  recordsIn,
} from '../journal/records.ts';
import { RecordWriter } from '../journal/writer.ts';
import { describeRecord } from '../words.ts';
import { discard } from './remove.ts';
import { settle } from './settle.ts';

/** How long a disk that holds an unfinished copy is waited for. */
const longestWaitMs = 30 * 24 * 3600 * 1000;

/** No more moves than this wait for the removal of their sources at one time. */
const mostUnremoved = 2000;

/** Hands what cannot be tidied up now on to a later start. */
export function deferCleanup(leftovers: readonly format.Intent[]): void {
  for (const intent of leftovers) {
    const record = RecordWriter.create({ kind: 'recover', title: '' });
    attempt(() => record.append(intent));
    record.close(undefined, 'left');
  }
}

/** A folder that is missing may be on a disk that has been unplugged. */
async function cleared(staged: Path): Promise<boolean> {
  // Whatever a record says, nothing but a temporary name of Topaz's own is removed.
  if (!/^\.topaz-[\d-]+\.part$/.test(baseName(staged))) return true;
  return attempt(() => statusIfAny(parentPath(staged))) !== undefined && discard(staged);
}

/** Moves across file systems whose copy is in place, while some or all of the source still is. */
function unremovedSources(line: string): Problem[] {
  return (parseLine(format.change, line)?.steps ?? []).flatMap((step) => {
    if (step.step !== 'move' || !step.original) return [];
    const source = { ...step.likeness, identity: step.original };
    if (!attempt(() => holds(step.from, source) && holds(step.to, step.likeness))) return [];
    const cause = message('It has been copied to {to}; this is only what was not yet removed', {
      to: abbreviateHome(step.to),
    });
    return { path: step.from, cause };
  });
}

async function closeInterrupted(summary: Summary): Promise<format.Ending | undefined> {
  let last: Line | undefined;
  let staged: Path | undefined;
  let changes = 0;
  const problems: Problem[] = [];
  for (const line of linesBackward(summary.path)) {
    last ??= line;
    if (!line.text.startsWith('{"steps"')) staged ??= parseLine(format.staging, line.text)?.staging;
    else if (changes++ < mostUnremoved) problems.push(...unremovedSources(line.text));
  }
  if (!last) return undefined;
  const record = RecordWriter.adopt(summary, last.start + Buffer.byteLength(last.text));
  const doubtful = parseLine(format.change, last.text);
  const taken = doubtful && attempt(() => settle(doubtful.steps));
  const left: format.Intent[] = doubtful && taken === undefined ? [doubtful] : [];
  if (staged && !(await cleared(staged))) left.push({ staging: staged });
  if (summary.kind === 'recover') {
    record.close(
      undefined,
      left.length > 0 && Date.now() - summary.time < longestWaitMs ? 'left' : 'dropped',
    );
    return undefined;
  }
  if (doubtful && !taken) {
    record.retract(last.start);
    changes--;
  }
  deferCleanup(left);
  const ending = {
    status: 'interrupted' as const,
    changes,
    skipped: 0,
    failed: problems.length,
    problems: problems.slice(0, 100),
    remarks: [],
  };
  record.close(ending, changes > 0 ? 'kept' : 'dropped');
  return ending;
}

function closeEnded(summary: Summary, ending: format.Ending): format.Ending {
  const record = RecordWriter.adopt(summary, statSync(native(summary.path)).size);
  record.close(undefined, ending.changes > 0 || ending.complete ? 'kept' : 'dropped');
  return ending;
}

export async function recover(): Promise<Pick<Outcome, 'earlier' | 'elsewhere'>> {
  const outcomes: Outcome[] = [];
  const elsewhere: string[] = [];
  for (const file of recordsIn(openFolder())) {
    const summary = attempt(() => summaryOf(file));
    const orphaned = ownerState(file) === 'gone' || file.path === ownPath(file.id);
    if (summary?.running && !orphaned && summary.kind !== 'recover')
      elsewhere.push(describeRecord(summary));
    // A process may die before its record has a first line.
    if (!summary && orphaned)
      attempt(() => RecordWriter.adopt(file, 0).close(undefined, 'dropped'));
    if (!summary || summary.version > format.journalVersion || !(orphaned || summary.ending))
      continue;
    // Another instance may be quicker to adopt it.
    const { ending: known } = summary;
    const ending = known
      ? attempt(() => closeEnded(summary, known))
      : await closeInterrupted(summary).catch(() => undefined);
    if (ending) outcomes.push({ ...ending, title: describeRecord(summary) });
  }
  return { earlier: outcomes, elsewhere };
}
