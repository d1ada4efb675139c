// Lends virtual files to programs as private copies, and deals with what the programs change in them.

import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { notify } from '../../app/state/state.ts';
import { attempt, withContext } from '../../base/errors.ts';
import { userFolder } from '../../base/folders.ts';
import { message } from '../../base/messages.ts';
import {
  abbreviateHome,
  baseName,
  childPath,
  native,
  type Path,
  parentPath,
} from '../../base/path.ts';
import { needsPassword } from '../../file-systems/archive/member.ts';
import { archiveSuffix } from '../../file-systems/archive/suffixes.ts';
import { stampOf } from '../../file-systems/local/describe.ts';
import type { Borrowed } from '../../file-systems/operations.ts';
import { capabilitiesAt, isNative } from '../../file-systems/registry.ts';
import type { Outcome } from '../../jobs/job.ts';
import { callWorker } from '../../workers/client.ts';
import { unlockAround } from '../archives/index.ts';
import { startJob, submitJob } from '../jobs/index.ts';

const watchInterval = 1500;

const removeWithFolder = (path: Path): unknown =>
  attempt(() => rmSync(native(parentPath(path)), { recursive: true, force: true }));

/** An edit is first put where it outlasts Topaz, and stays there unless it reaches the server. */
async function keepEdit(
  context: Context,
  flow: DialogFlow | undefined,
  loan: Borrowed,
): Promise<Borrowed> {
  const digest = await callWorker('digest', loan.copy, undefined).catch(() => loan.digest);
  if (digest === loan.digest) return loan;
  const folder = childPath(userFolder('STATE'), 'edited');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const kept = childPath(mkdtempSync(`${folder}/`) as Path, baseName(loan.copy));
  await copyFile(native(loan.copy), native(kept));
  const tell = (): void => {
    const text = message('Not saved there. Kept as {path}', { path: abbreviateHome(kept) });
    notify(context.store, text, 'error');
  };
  const onEnd = ({ changes, failed }: Outcome): unknown =>
    changes > 0 && failed === 0 ? removeWithFolder(kept) : tell();
  const task = { kind: 'write-back', ...loan, copy: kept } as const;
  if (!capabilitiesAt(loan.origin).writable) tell();
  else if (flow) await startJob(flow, task, onEnd);
  else submitJob(context, task, onEnd);
  return { ...loan, digest };
}

/** A program with a window of its own may save at any time, so its copy stays until Topaz ends. */
function watch(context: Context, first: Borrowed): void {
  const stampNow = (): string | undefined =>
    attempt(() => stampOf(first.copy).replace(/,\w+$/, ''));
  let [loan, seen, saved] = [first, stampNow(), stampNow()];
  const look = async (): Promise<void> => {
    const stamp = stampNow();
    // It is taken once it has stayed the same for a while.
    if (stamp && stamp === seen && stamp !== saved)
      [saved, loan] = [stamp, await keepEdit(context, undefined, loan).catch(() => loan)];
    seen = stamp;
    setTimeout(look, watchInterval);
  };
  void look();
}

export async function withLocalFiles<Result>(
  flow: DialogFlow,
  given: readonly Path[],
  outlives: boolean,
  use: (paths: readonly Path[]) => Promise<Result>,
): Promise<Result> {
  const { context } = flow;
  const work = { signal: context.signal, within: context.store.state.root };
  const paths: Path[] = [];
  // A hit in a catalog names an archive as if it were a folder.
  for (const path of given) {
    const isUnmarked =
      isNative(path) &&
      parentPath(path)
        .split('/')
        .some((step) => archiveSuffix.test(step));
    paths.push(
      isUnmarked ? await callWorker('locateInArchives', path, { path, enters: false }, work) : path,
    );
  }
  if (paths.every(isNative)) return use(paths);
  if (!(await unlockAround(flow, paths))) throw needsPassword(undefined);
  const loans = new Map<Path, Borrowed>();
  try {
    for (const path of paths.filter((own) => !isNative(own)))
      loans.set(
        path,
        await callWorker('borrow', path, undefined, work).catch(withContext(baseName(path))),
      );
    return await use(paths.map((path) => loans.get(path)?.copy ?? path));
  } finally {
    for (const loan of loans.values()) {
      if (outlives) watch(context, loan);
      else await keepEdit(context, flow, loan).then(() => removeWithFolder(loan.copy));
    }
  }
}
