import { ActionFinder } from '../../actions/available.ts';
import { perform } from '../../actions/perform.ts';
import { planActions, type Target } from '../../actions/plan.ts';
import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { loadTypes } from '../../app/session/reconfigure.ts';
import { notify } from '../../app/state/state.ts';
import { causeOf, errorCode, withContext } from '../../base/errors.ts';
import { message, plural } from '../../base/messages.ts';
import { baseName, type Path, parentPath } from '../../base/path.ts';
import { isNative } from '../../file-systems/registry.ts';
import { chosenId } from '../../file-types/entry.ts';
import { isSpecial } from '../../file-types/facts.ts';
import { callWorker } from '../../workers/client.ts';
import { unlockAround } from '../archives/index.ts';
import { typeIconFor } from '../icons/index.ts';
import { screenHost } from './screen-host.ts';

/** Programs may have been installed since the last look, so each use gets a new one. */
export function actionFinder(context: Context): ActionFinder {
  return new ActionFinder(loadTypes(context), context.store.state.settings);
}

/**
 * Looks at the file as it is now, whatever the listing shows. One that cannot be read is refused,
 * or with `byNameIfNeeded` goes by its name, so that a broken link has a menu too.
 */
export async function identify(
  context: Context,
  path: Path,
  byNameIfNeeded: boolean,
): Promise<Target> {
  const { store, signal } = context;
  const name = baseName(path);
  const work = { signal, within: store.state.root };
  const examining = callWorker('examine', path, store.state.settings.unpack, work).catch(
    (error: unknown) =>
      byNameIfNeeded && /^(ENOENT|EACCES|ELOOP|EPASSWORD)$/.test(errorCode(error) ?? '')
        ? undefined
        : withContext(name)(error),
  );
  const types = loadTypes(context);
  const facts = await examining;
  return { path, name, facts, identity: types.identify(name, facts) };
}

/** With the default tool of its icon, if that exists here. */
export async function identifyToOpen(
  context: Context,
  path: Path,
  byNameIfNeeded: boolean,
): Promise<Target> {
  const target = await identify(context, path, byNameIfNeeded);
  const isFolder = target.facts?.mime === 'inode/directory';
  if (!target.facts || !isNative(path) || (isSpecial(target.facts) && !isFolder)) return target;
  const { assigns, default_icons } = context.store.state.settings;
  const type =
    default_icons === 'off'
      ? undefined
      : typeIconFor(context.configuration, target.identity.type, false);
  const file = { name: target.name, assigns, isFolder, type };
  const tool = await callWorker('iconTool', parentPath(path), file, context).catch(() => undefined);
  context.signal.throwIfAborted();
  return { ...target, tool };
}

/** Shipped actions come and go with their programs, but a choice made in the preferences is missed. */
function absentChoices(finder: ActionFinder, targets: readonly Target[]): string[] {
  const chosen = new Set(targets.flatMap(({ identity }) => identity.actions[0] ?? []));
  return [...chosen]
    .flatMap((action) => (action.id.startsWith(chosenId) && finder.missingProgram(action)) || [])
    .map((program) =>
      message('{program}, chosen in the preferences, is not installed', { program }),
    );
}

/** Sends each file to its first action or to the one `wanted`, in turn. Returns what went wrong. */
export async function openFiles(
  flow: DialogFlow,
  paths: readonly Path[],
  wanted?: string,
): Promise<{ faults: string[]; cancelled: boolean; ranProgram?: boolean }> {
  const { context } = flow;
  const faults: string[] = [];
  if (!(await unlockAround(flow, paths))) return { faults, cancelled: true };
  const noteFault = (error: unknown): undefined => {
    context.signal.throwIfAborted();
    faults.push(causeOf(error));
  };
  const targets: Target[] = [];
  for (const path of paths) {
    const target = await identifyToOpen(context, path, wanted !== undefined).catch(noteFault);
    if (target) targets.push(target);
  }
  const finder = actionFinder(context);
  const { steps, refusals } = planActions(finder, targets, wanted);
  faults.push(...refusals, ...(wanted ? [] : absentChoices(finder, targets)));
  const host = screenHost(flow);
  let cancelled = false;
  for (const step of steps) {
    const result = await perform(host, step).catch(noteFault);
    cancelled = result?.kind === 'cancelled';
    if (cancelled) break;
    if (result?.kind === 'failed')
      faults.push(
        message('{subject}: {cause}', { subject: step.action.label, cause: result.cause }),
      );
  }
  const [fault] = faults;
  if (fault) {
    const more = plural(faults.length - 1, '{fault} (and one more)', '{fault} (and {count} more)', {
      fault,
    });
    notify(context.store, faults.length > 1 ? more : fault, 'error');
  }
  return { faults, cancelled, ranProgram: steps.some(({ action }) => !action.command) };
}
