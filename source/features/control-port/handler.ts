// Answers the requests that come through the control port.

import { assignedPath } from '../../actions/assigns.ts';
import type { View } from '../../app/commands/command.ts';
import { findCommand, parseLine } from '../../app/commands/command-line.ts';
import { CommandQueue } from '../../app/commands/command-queue.ts';
import type { Session } from '../../app/session/session.ts';
import { currentFolder } from '../../app/state/current-folder.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import { isReady } from '../../app/state/rows.ts';
import type { Notice, State } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { attempt } from '../../base/errors.ts';
import { expandTyped } from '../../base/path.ts';
import { checkValue, choice } from '../../base/value-kinds.ts';
import { arexxWords, translateArexx, translationOf } from './arexx.ts';
import type { Reply, Request } from './protocol.ts';
import { eventNames, eventsBetween, stateParts } from './reports.ts';
import type { Caller, Handler } from './server.ts';
import { answerSsh } from './ssh-questions.ts';

/** A report waits this long for a folder that is being read. */
const listingTimeoutMs = 1000;

function checked<Word extends string>(
  words: readonly string[],
  known: Word[],
  name: string,
): Word[] {
  return words.length > 0 ? words.map((word) => checkValue(choice(...known), name, word)) : known;
}

async function report({ store }: Session, words: readonly string[]): Promise<Reply> {
  const parts = checked(words, Object.keys(stateParts) as (keyof typeof stateParts)[], 'PART');
  const timeoutMs = new Promise((resolve) => setTimeout(resolve, listingTimeoutMs));
  await Promise.race([store.until((state) => isReady(state, focusedPane(state))), timeoutMs]);
  return {
    ok: true,
    state: Object.assign({}, ...parts.map((part) => stateParts[part](store.state))),
  };
}

function follow({ store }: Session, words: readonly string[], caller: Caller): Reply {
  const wanted = checked(words, eventNames, 'EVENT');
  let seen = store.state;
  const stop = store.subscribe(() => {
    for (const event of eventsBetween(seen, store.state))
      if (wanted.includes(event.event)) caller.send(event);
    seen = store.state;
  });
  caller.onLeave(stop);
  return { ok: true };
}

function invocationsFor(state: State, request: Request): Invocation[] {
  const [name = '', ...inLine] = arexxWords(request.command);
  const own = attempt(() => findCommand(name.toLowerCase()).command);
  const upper = name.toUpperCase();
  const translation = translationOf(upper);
  // Where both have a command of that name, capitals mean the Amiga's.
  if (translation && (name === upper || !own)) {
    const base = request.folder ?? currentFolder(state);
    const locate = (written: string): string => {
      const text = assignedPath(written, state.settings.assigns) ?? expandTyped(written);
      return text.startsWith('/') ? text : `${base}/${text}`;
    };
    return translateArexx(upper, translation, {
      words: [...inLine, ...(request.arguments ?? [])],
      state,
      locate,
    });
  }
  const { arguments: words = [] } = request;
  if (!own || words.length === 0 || inLine.length > 0)
    return [parseLine([request.command, ...words].join(' '))];
  // As in a command line, the last parameter takes the rest.
  const last = Math.max(0, Object.keys(own.parameters ?? {}).length - 1);
  const rest = words.length > last ? [words.slice(last).join(' ')] : [];
  return [[own.name, ...words.slice(0, last), ...rest]];
}

/**
 * Each request has a queue of its own. In the queue of the keys, one from a program that Topaz
 * is waiting for would wait for that program.
 */
async function perform(
  queue: CommandQueue,
  { store }: Session,
  steps: Invocation[],
): Promise<Reply> {
  const { windows } = store.state;
  let [seen, told]: (Notice | undefined)[] = [store.state.notice, undefined];
  const stop = store.subscribe(() => {
    const { notice } = store.state;
    if (notice && notice !== seen && notice.level !== 'progress' && told?.level !== 'error')
      told = notice;
    seen = notice;
  });
  for (const step of steps) if (told?.level !== 'error') await queue.complete(step);
  stop();
  if (told?.level === 'error') return { ok: false, error: told.text };
  const asking = store.state.windows.length > windows.length || undefined;
  return { ok: true, message: told?.text, asking };
}

export function portHandler(session: Session, view: View): Handler {
  return async (request, caller) => {
    const [name = '', ...words] = [...arexxWords(request.command), ...(request.arguments ?? [])];
    if (name.toLowerCase() === 'state') return report(session, words);
    if (name.toLowerCase() === 'follow') return follow(session, words, caller);
    if (name === 'ssh-asks') return answerSsh(session, view, words);
    const steps = invocationsFor(session.store.state, request);
    return perform(new CommandQueue(session, view, true), session, steps);
  };
}
