import { message } from '../base/messages.ts';
import type { Path } from '../base/path.ts';
import type { Action } from '../file-types/file-type.ts';
import { type Assigns, localTemplate } from './assigns.ts';
import type { ActionFinder, Identified } from './available.ts';
import { batchesFor, expand, parseTemplate } from './template.ts';

export interface Target extends Identified {
  readonly path: Path;
}

/** One action, and the files that go to it. */
export interface Step {
  readonly action: Action;
  readonly targets: readonly Target[];
}

export interface Plan {
  readonly steps: readonly Step[];
  /** Why each of the other files is left out. */
  readonly refusals: readonly string[];
}

const bare = (label: string): string => label.toLowerCase().replace(/\s*(…|\.\.\.)$/, '');

/** Sends each file to its own first action, or to its action of the label or id `wanted`. */
export function planActions(
  finder: ActionFinder,
  targets: readonly Target[],
  wanted?: string,
): Plan {
  const byAction = new Map<Action, Target[]>();
  const refusals: string[] = [];
  const tools = new Map<string, Action>();
  for (const given of targets) {
    // Files that share their folder's tool are asked about once.
    const key = JSON.stringify(given.tool);
    if (given.tool && !tools.has(key)) tools.set(key, given.tool);
    const target = { ...given, tool: tools.get(key) };
    const { own, more } = finder.menuFor(target);
    const offered = [...own, ...more];
    const action =
      wanted === undefined
        ? own[0]
        : (offered.find(({ id }) => id === wanted) ??
          offered.find(({ label }) => bare(label) === bare(wanted)));
    const values = {
      name: target.name,
      wanted: wanted ?? '',
      labels: offered.map(({ label }) => label).join(', '),
    };
    if (action) {
      const group = byAction.get(action) ?? [];
      group.push(target);
      byAction.set(action, group);
    } else if (offered.length === 0)
      refusals.push(message('{name} has no action that works here', values));
    else refusals.push(message('{name} has no action "{wanted}", only {labels}', values));
  }
  return { steps: [...byAction].map(([action, own]) => ({ action, targets: own })), refusals };
}

/** The lines that a step would run, with each question's title in place of its answer. */
export function describeStep({ action, targets }: Step, assigns: Assigns): string[] {
  const paths = targets.map(({ path }) => path);
  if (action.ask || action.run === undefined) {
    const what = action.ask ? message('(asks for a program)') : `:${action.command}`;
    return paths.map((path) => `${what} ${path}`);
  }
  const template = parseTemplate(localTemplate(action.run, assigns));
  const answers = new Map(template.questions.map((question) => [question, `<${question.title}>`]));
  return batchesFor(template, paths).map((batch) => expand(template, batch, answers).shown);
}
