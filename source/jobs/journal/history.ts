// What the records say together: what was done, and what undo and redo would take back.
import * as schema from 'valibot';
import { attempt, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { refuseNewer } from '../../settings/config-file.ts';
import * as format from './format.ts';
import {
  allRecords,
  firstLine,
  linesBackward,
  ownerState,
  parseLine,
  type RecordFile,
} from './records.ts';

export interface Summary extends RecordFile, format.Header {
  /** Missing while the job runs, and after a crash until the next start. */
  readonly ending: format.Ending | undefined;
  readonly running: boolean;
  /** Whether a later record has taken all of it back. */
  reversed: boolean;
}

export function summaryOf(record: RecordFile): Summary | undefined {
  const first = attempt(() => firstLine(record.path)) ?? '';
  const { version = 0 } = parseLine(schema.object({ version: schema.number() }), first) ?? {};
  const unknown = { version, kind: '', time: 0, title: message('Written by a newer Topaz') };
  const header = version > format.journalVersion ? unknown : parseLine(format.header, first);
  if (!header) return undefined;
  const [last] = linesBackward(record.path);
  const ending = parseLine(format.ending, last?.text ?? '');
  const running = !ending && ownerState(record) === 'alive';
  return { ...record, ...header, ending, running, reversed: false };
}

/** The latest first. */
export function readHistory(): Summary[] {
  const history = allRecords().flatMap((record) => attempt(() => summaryOf(record)) ?? []);
  const byId = new Map(history.map((summary) => [summary.id, summary]));
  for (const { reverses = '', ending } of history) {
    const earlier = byId.get(reverses);
    if (earlier && ending?.complete) earlier.reversed = true;
  }
  return history.filter(({ kind }) => kind !== 'recover').reverse();
}

function isReversible({ reversed, ending }: Summary): boolean {
  return !reversed && ending?.changes !== 0;
}

/** A redo is the undo of an undo. As in an editor, something new done since puts it out of reach. */
export function nextToReverse(
  history: readonly Summary[],
  direction: 'undo' | 'redo',
): Summary | undefined {
  if (direction === 'undo') {
    return history.find((summary) => summary.kind !== 'undo' && isReversible(summary));
  }
  const found = history.find((summary) =>
    summary.kind === 'undo'
      ? isReversible(summary)
      : !summary.reverses && summary.ending?.changes !== 0,
  );
  return found?.kind === 'undo' ? found : undefined;
}

/** The changes of a record, the last first. */
export function* changesOf({ path, version }: Summary): Generator<format.Change> {
  refuseNewer(version, format.journalVersion);
  for (const { text, start } of linesBackward(path)) {
    if (start === 0 || /^\{"(staging|status)":/.test(text)) continue;
    const change = parseLine(format.change, text);
    if (!change) throw new Refusal(message('Its record is damaged: {path}', { path }));
    yield change;
  }
}
