// Watches drives, and has each medium scanned as it appears.
import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '../base/errors.ts';
import { message, type Phrase, phrase } from '../base/messages.ts';
import { currentMounts, isPseudo, isRemote, type Mount } from '../base/mounts.ts';
import { isWithin, native, type Path, rootPath } from '../base/path.ts';

const stageNames = {
  inactive: phrase('inactive'),
  insert: phrase('insert'),
  ready: phrase('ready'),
  working: phrase('working'),
  remove: phrase('remove'),
} satisfies Record<string, Phrase>;

export interface Drive {
  readonly path: Path;
  readonly stage: keyof typeof stageNames;
  /** What came of the last medium. */
  readonly note?: string | undefined;
}

export function describeDrive({ stage, note }: Pick<Drive, 'stage' | 'note'>): string {
  return note ? `${message(stageNames[stage])} (${note})` : message(stageNames[stage]);
}

interface Medium {
  readonly drive: Path;
  readonly path: Path;
  readonly since: number;
  stage: 'ready' | 'working' | 'remove';
  note?: string;
}

const pollInterval = 150;
/** A medium is left to settle for this long, since an automounter may still be at it. */
const settleTime = 400;

/** A drive is a device, a mount point, or a folder under which media are mounted. */
function mediaIn(drive: Path): Mount[] {
  return currentMounts().filter(
    (mount) =>
      mount.path !== rootPath &&
      !isPseudo(mount) &&
      (mount.source === drive || isWithin(mount.path, drive)),
  );
}

/** Differs between two media even if they are swapped between two looks. */
async function keyOf(mount: Mount): Promise<string> {
  const status = isRemote(mount)
    ? undefined
    : await stat(native(mount.path)).catch(() => undefined);
  return [mount.path, mount.source, status?.dev, status?.ino, status?.birthtimeMs].join('\0');
}

export interface Multiscan {
  readonly drives: readonly Path[];
  readonly signal: AbortSignal;
  /** Gives what came of it, in words. */
  scan(medium: Path): Promise<string>;
  onChange(drives: readonly Drive[]): void;
}

/** Runs until it is aborted. Media are scanned one at a time. */
export async function multiscan({ drives, signal, scan, onChange }: Multiscan): Promise<void> {
  let media = new Map<string, Medium>();
  let [busy, told] = [false, ''];

  function tell(): void {
    const states = drives.map((path): Drive => {
      const own = [...media.values()].filter(({ drive }) => drive === path);
      const busiest = ['working', 'ready', 'remove']
        .map((stage) => own.findLast((medium) => medium.stage === stage))
        .find(Boolean);
      return { path, stage: busiest?.stage ?? 'insert', note: busiest?.note };
    });
    if (JSON.stringify(states) !== told && !signal.aborted) onChange(states);
    told = JSON.stringify(states);
  }

  async function work(medium: Medium): Promise<void> {
    busy = true;
    medium.stage = 'working';
    tell();
    medium.note = await scan(medium.path).catch(causeOf);
    medium.stage = 'remove';
    busy = false;
    tell();
  }

  while (!signal.aborted) {
    const present = new Map<string, Medium>();
    for (const drive of drives) {
      for (const mount of mediaIn(drive)) {
        const key = await keyOf(mount);
        present.set(
          key,
          media.get(key) ?? { drive, path: mount.path, since: performance.now(), stage: 'ready' },
        );
      }
    }
    media = present;
    tell();
    const next = [...media.values()].find(
      ({ stage, since }) => stage === 'ready' && performance.now() - since > settleTime,
    );
    if (next && !busy && !signal.aborted) void work(next);
    await sleep(pollInterval);
  }
}
