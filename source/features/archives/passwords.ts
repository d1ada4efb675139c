import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { askText } from '../../app/windows/prompt.ts';
import { causeOf, errorCode } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, type Path } from '../../base/path.ts';
import { archiveRoot, asMember } from '../../base/virtual-path.ts';
import { callWorker } from '../../workers/client.ts';
import { setVirtualOptions, virtualOptions } from '../../workers/virtual-options.ts';

/** Returns whether the archive can be read: it has no password, or that is known by now. */
export async function unlockArchive(flow: DialogFlow, file: Path): Promise<boolean> {
  const { context } = flow;
  const { passwords } = virtualOptions();
  // The request goes to the worker that would read the archive.
  const near = archiveRoot(file);
  for (;;) {
    const refusal = await callWorker('checkPassword', near, file, context).catch(
      (error: unknown) => error,
    );
    context.signal.throwIfAborted();
    // Any other fault is told by whatever reads the archive next.
    if (errorCode(refusal) !== 'EPASSWORD') return true;
    const title = message('Password for {name}', { name: baseName(file) });
    const password = await askText(flow, { secret: true, title, hint: causeOf(refusal) });
    setVirtualOptions({ passwords: password ? { ...passwords, [file]: password } : passwords });
    if (!password) return false;
  }
}

/** For the archives that these entries or folders lie in. */
export async function unlockAround(flow: DialogFlow, paths: readonly Path[]): Promise<boolean> {
  for (const file of new Set(paths.flatMap((path) => asMember(path)?.file ?? [])))
    if (!(await unlockArchive(flow, file))) return false;
  return true;
}
