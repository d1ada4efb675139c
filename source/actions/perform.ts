import { message } from '../base/messages.ts';
import { baseName, childPath, type Path } from '../base/path.ts';
import type { Action } from '../file-types/file-type.ts';
import { trustedToolsFile } from '../settings/stored.ts';
import { actionScript } from './action-script.ts';
import { type Assigns, localTemplate } from './assigns.ts';
import { programOf } from './available.ts';
import type { Step, Target } from './plan.ts';
import { isInstalled } from './programs.ts';
import { describeFailure } from './run.ts';
import type { ExitStatus, Script } from './spawn.ts';
import { batchesFor, expand, parseTemplate, type Question, type Template } from './template.ts';

/** What performing an action needs from the screen, or from the command line. */
export interface Host {
  readonly assigns: Assigns;
  /** Nothing if the question is dismissed. A confirmation gives the answer's position. */
  ask(question: Question, detail?: string): Promise<string | undefined>;
  askProgram(
    target: Target,
    suggestion: string,
    failure: string | undefined,
  ): Promise<string | undefined>;
  remember(target: Target, action: Action): Promise<void>;
  runCommand(line: string, targets: readonly Target[]): Promise<void>;
  runScript(script: Script, action: Action): Promise<ExitStatus>;
  /** Gives `use` files of this machine in place of virtual ones. */
  lend?(
    paths: readonly Path[],
    outlives: boolean,
    use: (paths: readonly Path[]) => Promise<Result>,
  ): Promise<Result>;
  /** Refuses a file that is gone. */
  checkExists(path: Path): Promise<void>;
}

export type Result =
  { readonly kind: 'done' | 'cancelled' } | { readonly kind: 'failed'; readonly cause: string };

const cancelled: Result = { kind: 'cancelled' };

async function confirms(host: Host, line: string, iconOwner?: string): Promise<boolean> {
  const title = iconOwner
    ? message('The icon of {name} names this command. Run it, now and from now on?', {
        name: baseName(iconOwner as Path),
      })
    : message('Run this?');
  return (await host.ask({ kind: 'confirm', title, answers: [] }, line)) === '0';
}

/** If that cannot be stored, the question only comes again. */
async function trust({ fromIconOf: owner, run }: Action): Promise<void> {
  if (owner && run)
    await trustedToolsFile
      .change(({ tools }) => ({ tools: { ...tools, [owner]: run } }))
      .catch(() => {});
}

async function answersFor(
  host: Host,
  { questions }: Template,
  action: Action,
  about: string,
): Promise<Map<Question, string> | undefined> {
  const answers = new Map<Question, string>();
  for (const question of questions) {
    const answer = await host.ask(question, about);
    const callsOff =
      question.kind === 'confirm'
        ? answer !== '0'
        : answer === undefined && action.dismissed !== 'empty';
    if (callsOff) return undefined;
    answers.set(question, answer ?? '');
  }
  return answers;
}

async function runBatches(
  host: Host,
  action: Action,
  template: Template,
  files: readonly Path[],
  folder?: Path,
): Promise<Result> {
  let result: Result = { kind: 'done' };
  let asks = action.confirm;
  for (const batch of files.length > 0 ? batchesFor(template, files) : [[]]) {
    const first = batch[0] ?? (folder && childPath(folder, ''));
    if (!first) continue;
    const answers = await answersFor(host, template, action, first);
    if (!answers) return cancelled;
    const expansion = expand(template, batch, answers, action.values);
    if (asks && !(await confirms(host, expansion.shown, action.fromIconOf))) return cancelled;
    if (asks && action.fromIconOf) await trust(action);
    asks &&= !action.fromIconOf;
    for (const path of action.must_exist === false ? [] : batch) await host.checkExists(path);
    const ending = await host.runScript(
      actionScript(action, expansion, first, host.assigns),
      action,
    );
    // Ctrl-C, or closing the program's layer.
    if (ending.signal === 'SIGINT' || ending.signal === 'SIGHUP') return cancelled;
    const cause = describeFailure(ending);
    if (cause) result = { kind: 'failed', cause };
  }
  return result;
}

/**
 * Runs a template on files, in turn. It goes on after a failure, but not after Ctrl-C.
 * With no files it runs once, in `folder`.
 */
export function runTemplate(
  host: Host,
  action: Action,
  template: Template,
  files: readonly Path[],
  folder?: Path,
): Promise<Result> {
  const run = (local: readonly Path[]): Promise<Result> =>
    runBatches(host, action, template, local, folder);
  return host.lend ? host.lend(files, action.mode === 'detach', run) : run(files);
}

/** Asks for a program until one works, and then offers to keep it. */
async function askAndRun(host: Host, action: Action, target: Target): Promise<Result> {
  let [line, failure]: [string | undefined, string | undefined] = [action.run ?? '', undefined];
  for (;;) {
    line = await host.askProgram(target, line, failure);
    if (!line?.trim()) return cancelled;
    const run = line.replace(/\s*&\s*$/, '');
    const program = programOf(localTemplate(run, host.assigns));
    if (program && !program.startsWith('.') && !isInstalled(program)) {
      failure = message('{program} was not found', { program });
      continue;
    }
    const mode = run === line ? action.mode : 'detach';
    const label = /[^\s/]+(?=\s|$)/.exec(run)?.[0] ?? run;
    const chosen: Action = { id: 'chosen', label, run, ...(mode && { mode }) };
    const result = await runTemplate(
      host,
      { ...action, ...chosen },
      parseTemplate(localTemplate(run, host.assigns)),
      [target.path],
    );
    if (result.kind === 'done') await host.remember(target, chosen);
    if (result.kind !== 'failed') return result;
    failure = result.cause;
  }
}

export async function perform(host: Host, { action, targets }: Step): Promise<Result> {
  if (action.ask) {
    for (const target of targets) {
      if ((await askAndRun(host, action, target)).kind === 'cancelled') return cancelled;
    }
  } else if (action.run !== undefined) {
    const template = parseTemplate(localTemplate(action.run, host.assigns));
    return runTemplate(
      host,
      action,
      template,
      targets.map(({ path }) => path),
    );
  } else if (action.command) {
    if (action.confirm && !(await confirms(host, action.command))) return cancelled;
    await host.runCommand(action.command, targets);
  }
  return { kind: 'done' };
}

/** Whether the step would ask something, or draw something of Topaz's. */
export function needsScreen({ action }: Step): boolean {
  const { run, ask, confirm, mode } = action;
  return (
    run === undefined ||
    Boolean(ask || confirm) ||
    mode === 'layer' ||
    parseTemplate(run).questions.length > 0
  );
}
