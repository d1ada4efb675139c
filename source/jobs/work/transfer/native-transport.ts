// The fast path between local folders: system calls, one entry at a time, through the journal.
import { linkSync } from 'node:fs';
import { Refusal } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import { native, type Path, parentPath } from '../../../base/path.ts';
import type { Item } from '../../../file-systems/file-system.ts';
import { localFileSystem } from '../../../file-systems/local/local-file-system.ts';
import { makeLink } from '../../disk/entries.ts';
import { fileIdentityOf } from '../../disk/file-identity.ts';
import type { Rename, Transfer } from '../../job.ts';
import type { Placement } from '../changes.ts';
import { placementFor } from '../conflicts.ts';
import type { JobContext } from '../job-context.ts';
import { Planner, type Request, type Transport } from './planner.ts';

async function link(
  { changes, control, mover }: JobContext,
  isHard: boolean,
  { path: from, kind }: Item,
  to: Path,
  how: Placement,
): Promise<Rename[]> {
  if (isHard && kind === 'folder') throw new Refusal(message('A folder cannot have a hard link'));
  if (isHard && mover.crosses(from, to))
    throw new Refusal(message('A hard link cannot lead to another disk'));
  await changes.stage(parentPath(to), async (staged) => {
    if (isHard) linkSync(native(from), native(staged));
    else makeLink(native(from), staged);
    await changes.place({ step: 'make', from, to, likeness: fileIdentityOf(staged) }, staged, how);
  });
  control.progress.files++;
  return [];
}

export function nativeTransport(job: JobContext, kind: Transfer['kind']): Transport {
  const { mover, trash, changes, probes } = job;
  const postponed: Request[] = [];
  const carry = (source: Item, to: Path, how: Placement): Promise<Rename[]> => {
    const from = source.path;
    if (kind === 'copy') return mover.copy(from, to, how);
    if (kind === 'move')
      return mover.move({ from, to, leaves: trash.infoText(from) }, { ...how, postpones: true });
    return link(job, kind === 'hard-link', source, to, how);
  };
  return {
    async send(fileSystem, source, { to, replaced }) {
      for (const [from, wanted] of await carry(
        source,
        to,
        await placementFor(job, source, replaced),
      ))
        postponed.push({ fileSystem, source: from, to: wanted, top: source.path });
      probes.noteName(to);
    },
    async drain(isNeeded) {
      if (kind === 'move' && (isNeeded || postponed.length > 0)) await mover.finish();
      return postponed.splice(0);
    },
    inFolders: (folders, work) => mover.inFolders(folders, work),
    removeFolder: (_, folder) => changes.removeEmptyFolder(folder),
  };
}

/** Moves one local entry, and its icon, without merging. */
export async function moveEntry(
  job: JobContext,
  source: Path,
  to: Path,
  icon?: Path,
): Promise<void> {
  const planner = new Planner(job, nativeTransport(job, 'move'), 'move', parentPath(to));
  await planner.add({ fileSystem: localFileSystem, source, to, icon, isWhole: true });
  await planner.finish();
}
