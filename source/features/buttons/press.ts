// Running a button on the marks, else on the entry under the cursor.

import { perform } from '../../actions/perform.ts';
import type { Target } from '../../actions/plan.ts';
import { parseTemplate } from '../../actions/template.ts';
import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { chosenPaths, markCount, withFlags, withoutMarks } from '../../app/state/marks.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { notify, type State, withNotice } from '../../app/state/state.ts';
import { activeTab, updateTab } from '../../app/state/tabs.ts';
import { tell } from '../../app/windows/question.ts';
import { causeOf, isMissing, Refusal } from '../../base/errors.ts';
import { formatCount, message } from '../../base/messages.ts';
import { baseName, type Path } from '../../base/path.ts';
import type { Action } from '../../file-types/file-type.ts';
import { kindAt, nameAt } from '../../places/listing.ts';
import { actionFinder, identify, screenHost } from '../files/index.ts';
import { listedName } from '../finder/index.ts';
import { compileButton } from './applying.ts';

const mostListed = 500;

function notFor({ label }: Action): string {
  return message('"{label}" does not apply to it', { label: message(label) });
}

/** A command finds its entries itself, so those that the button is not for lose their marks. */
export function narrowMarks({ store }: Context, button: Action): void {
  const { suits } = compileButton(store.state, button);
  const before = markCount(activeTab(store.state).marks);
  const narrowed = (state: State): State =>
    updateTab(state, (tab) =>
      [...tab.marks].reduce((own, [place, { listing, flags }]) => {
        const suited = flags.map((flag, index) =>
          Number(flag && suits(baseName(nameAt(listing, index) as Path), kindAt(listing, index))),
        );
        return withFlags(own, place, listing, suited);
      }, tab),
    );
  const after = narrowed(store.state);
  const left = markCount(activeTab(after).marks);
  const entry = cursorEntry(store.state);
  if (before > 0 ? left === 0 : !entry || !suits(baseName(entry.path), entry.kind))
    throw new Refusal(notFor(button));
  if (left === before) return;
  store.update(() =>
    withNotice(
      after,
      message('{count} skipped and unmarked', { count: formatCount(before - left) }),
    ),
  );
}

class Tally {
  done = 0;
  skipped = 0;
  failed = 0;
  readonly lines: string[] = [];

  note(fate: 'skipped' | 'failed', subject: string, cause: string, count = 1): void {
    this[fate] += count;
    if (this.lines.length < mostListed)
      this.lines.push(cause.startsWith(subject) ? cause : `${subject}: ${cause}`);
  }

  summary(label: string): string {
    const counts = {
      done: formatCount(this.done),
      skipped: formatCount(this.skipped),
      failed: formatCount(this.failed),
    };
    return message('{label}: {done} done, {skipped} skipped, {failed} failed', {
      label,
      ...counts,
    });
  }
}

async function suitedTargets(
  context: Context,
  button: Action,
  paths: readonly Path[],
  tally: Tally,
): Promise<Target[]> {
  const finder = actionFinder(context);
  const program = finder.missingProgram(button);
  if (program) throw new Refusal(message('{program} was not found', { program }));
  const targets: Target[] = [];
  for (const path of paths) {
    try {
      const target = await identify(context, path, true);
      if (finder.applies(button, target)) targets.push(target);
      else tally.note('skipped', listedName(context.store.state, path), notFor(button));
    } catch (error) {
      context.signal.throwIfAborted();
      tally.note('skipped', listedName(context.store.state, path), causeOf(error));
    }
  }
  return targets;
}

/** Returns whether the user has called the rest off. */
async function runOn(
  flow: DialogFlow,
  action: Action,
  targets: readonly Target[],
  tally: Tally,
): Promise<boolean> {
  const [first] = targets;
  const subject =
    first && targets.length === 1
      ? listedName(flow.context.store.state, first.path)
      : message(action.label);
  try {
    const result = await perform(screenHost(flow), { action, targets });
    if (result.kind === 'failed') tally.note('failed', subject, result.cause, targets.length);
    else if (result.kind === 'done') tally.done += targets.length;
    return result.kind === 'cancelled';
  } catch (error) {
    flow.context.signal.throwIfAborted();
    tally.note(isMissing(error) ? 'skipped' : 'failed', subject, causeOf(error), targets.length);
    return false;
  }
}

export async function runOnEach(flow: DialogFlow, button: Action): Promise<void> {
  const { context } = flow;
  const { store } = context;
  const paths = chosenPaths(store.state);
  if (paths.length === 0) throw new Refusal(message('There is nothing here to act on'));
  const tally = new Tally();
  const targets = await suitedTargets(context, button, paths, tally);
  const together = button.run !== undefined && parseTemplate(button.run).takesMany;
  // Among many, a failure is told in the summary, rather than wait for a key each time.
  const action = paths.length > 1 && !together ? { ...button, summed: true } : button;
  for (const batch of together && targets.length > 0
    ? [targets]
    : targets.map((target) => [target])) {
    if (await runOn(flow, action, batch, tally)) break;
  }
  const label = message(button.label);
  const [problem] = tally.lines;
  if (paths.length === 1 && problem) throw new Refusal(problem);
  if (paths.length === 1) return;
  if (tally.done > 0 && !problem) store.update(withoutMarks);
  if (problem) await tell(flow, label, [tally.summary(label), '', ...tally.lines]);
  else notify(store, tally.summary(label));
}
