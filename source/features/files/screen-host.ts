import { setTimeout as sleep } from 'node:timers/promises';
import { runDetached } from '../../actions/detached.ts';
import type { Host } from '../../actions/perform.ts';
import type { Target } from '../../actions/plan.ts';
import { describeFailure, runInTerminal } from '../../actions/run.ts';
import type { ExitStatus, Script } from '../../actions/spawn.ts';
import type { Question } from '../../actions/template.ts';
import { findCommand, parseLine } from '../../app/commands/command-line.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { reconfigure } from '../../app/session/reconfigure.ts';
import { currentFolder } from '../../app/state/current-folder.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { notify } from '../../app/state/state.ts';
import { askText } from '../../app/windows/prompt.ts';
import { ask as askQuestion } from '../../app/windows/question.ts';
import { withContext } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, extensionOf } from '../../base/path.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import type { TypeEntry } from '../../file-types/entry.ts';
import type { Action } from '../../file-types/file-type.ts';
import { addUserTypes } from '../../file-types/user-types.ts';
import { callWorker } from '../../workers/client.ts';
import { runInLayer } from '../terminal-layer/index.ts';
import { withLocalFiles } from './borrowing.ts';

const succeeded: ExitStatus = { status: 0, signal: null };
/** A program that cannot start fails within this time, soon enough to ask for another. */
const startingTime = 250;

/** The cursor starts on the second answer, so that Enter does nothing. */
function choose(
  flow: DialogFlow,
  title: string,
  labels: readonly string[],
  detail?: string,
): Promise<string | undefined> {
  const answers = labels.length > 1 ? labels : [labels[0] ?? message('Yes'), message('No')];
  const choices = answers.map((label, index) => ({
    label,
    keys: ['y', 'n'][index],
    value: String(index),
  }));
  const text = detail ? [title, detail] : [title];
  return askQuestion(flow, { title: message('Question'), text, choices, cursor: 1 });
}

async function ask(
  flow: DialogFlow,
  question: Question,
  detail?: string,
): Promise<string | undefined> {
  const { context } = flow;
  const { kind, title } = question;
  if (kind === 'confirm') return choose(flow, title, question.answers, detail);
  const completes = kind === 'folder' || kind === 'path' ? 'path' : undefined;
  let [typed, hint]: [string | undefined, string | undefined] = [
    '',
    completes ? message('Tab completes') : detail,
  ];
  for (;;) {
    const shown: string = typed;
    typed = await askText(flow, { completes, title, hint }, shown);
    if (typed === undefined || kind === 'text') return typed;
    const locating = resolveTyped(currentFolder(context.store.state), typed, context);
    if (kind === 'path') return typed && locating;
    const path = await locating.catch(() => undefined);
    if (kind === 'number' && /^\s*[-+]?\d+(\.\d+)?\s*$/.test(typed)) return typed.trim();
    const found =
      kind === 'folder' &&
      path &&
      (await callWorker('describe', path, undefined, context).catch(() => null));
    if (found && found.kind === 'folder') return path;
    hint = kind === 'number' ? message('That is not a number') : message('That is not a folder');
  }
}

/** The entry that makes an action the first of the file's type, or of a new type for its extension. */
function entryFor(
  { name, identity: { type } }: Target,
  action: Action,
  known: boolean,
): { entry: TypeEntry; title: string } | undefined {
  if (known) return { entry: { id: type.id, action: [action] }, title: type.name };
  const extension = extensionOf(name);
  if (extension === '' || !extension.isWellFormed()) return undefined;
  const title = message('{extension} file', { extension: extension.toUpperCase() });
  return {
    entry: { id: `suffix-${extension}`, name: title, suffix: [`.${extension}`], action: [action] },
    title,
  };
}

async function remember(flow: DialogFlow, target: Target, action: Action): Promise<void> {
  const { context } = flow;
  const known = context.configuration.types().types.includes(target.identity.type);
  const { entry, title } = entryFor(target, action, known) ?? {};
  if (!entry || !title) return;
  const question = message('Always use this for each {type}?', { type: title });
  if ((await choose(flow, question, [], action.run)) !== '0') return;
  await addUserTypes(context.configuration.folder, [entry]);
  reconfigure(context, context.configuration.reload());
}

async function detach(
  { context: { store } }: DialogFlow,
  script: Script,
  { label }: Action,
  watched: boolean,
): Promise<ExitStatus> {
  notify(store, message('{label}: started', { label }));
  const ending = runDetached(script).then((result) => {
    const cause = [describeFailure(result), result.output].filter(Boolean).join(': ');
    if (describeFailure(result)) notify(store, `${label}: ${cause}`, 'error');
    return result;
  });
  const settled = ending.catch(() => ({ status: 127, signal: null }));
  return watched ? Promise.race([settled, sleep(startingTime, succeeded)]) : succeeded;
}

async function runScript(flow: DialogFlow, script: Script, action: Action): Promise<ExitStatus> {
  const { context } = flow;
  await callWorker('reach', script.folder, undefined, context).catch(withContext(script.folder));
  if (action.mode === 'detach') return detach(flow, script, action, action.ask === true);
  if (action.mode === 'layer') {
    let ending = Promise.resolve(succeeded);
    await flow.show(() => {
      ending = runInLayer(context, script, message(action.label), action.pause === true);
    });
    return ending;
  }
  const ending = await runInTerminal(
    context.terminal,
    script,
    action.pause || (!action.summed && 'on-failure'),
  );
  context.refresh();
  return ending;
}

/** Performs actions with Topaz's own windows. */
export function screenHost(flow: DialogFlow): Host {
  const { context } = flow;
  return {
    assigns: context.store.state.settings.assigns,
    ask: (question, detail) => ask(flow, question, detail),
    askProgram({ name }, suggestion, failure) {
      const title = message('Open {name} with', { name });
      const hint =
        failure ?? message('Tab completes; end with & for a program with its own window');
      const former = suggestion || context.store.state.recentLines.program?.[0];
      return askText(
        flow,
        { completes: 'program', history: 'program', topic: 'actions', title, hint },
        former,
      );
    },
    remember: (target, action) => remember(flow, target, action),
    async runCommand(line, targets) {
      const invocation = parseLine(line);
      const cursor = cursorEntry(context.store.state)?.path;
      const { showFile, showOnce, onlyAtCursor } = findCommand(invocation[0]).command;
      if (showFile) {
        for (const { path } of targets) await flow.show(() => showFile(context, path));
      } else if (showOnce) {
        await flow.show(() => showOnce(context, invocation));
      } else if (!onlyAtCursor || targets.some(({ path }) => path === cursor)) {
        // Other commands find their files themselves. A folder among the marks is not entered.
        context.next(invocation);
      }
    },
    runScript: (script, action) => runScript(flow, script, action),
    lend: (paths, outlives, use) => withLocalFiles(flow, paths, outlives, use),
    checkExists: (path) =>
      callWorker('describe', path, undefined, context).then(() => {}, withContext(baseName(path))),
  };
}
