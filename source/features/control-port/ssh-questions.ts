// What ssh asks, by way of dist/askpass and the port: a host key to accept, a password, a passphrase.

import type { View } from '../../app/commands/command.ts';
import { CommandQueue } from '../../app/commands/command-queue.ts';
import { DialogFlow } from '../../app/commands/dialog-flow.ts';
import type { Session } from '../../app/session/session.ts';
import { notify } from '../../app/state/state.ts';
import { askText } from '../../app/windows/prompt.ts';
import { confirm } from '../../app/windows/question.ts';
import { message } from '../../base/messages.ts';
import type { Reply } from './protocol.ts';

/** Several panes may be waiting for one login, and one no is meant for them all. */
const refusalTime = 2500;

let refusedAt = Number.NEGATIVE_INFINITY;
let turn: Promise<unknown> = Promise.resolve();

async function answerTo(
  flow: DialogFlow,
  kind: string,
  question: string,
): Promise<string | undefined> {
  const text = question.trim().split(/\r?\n/);
  if (kind === 'confirm' || /\(yes\/no/.test(question)) {
    const words = { title: 'ssh', yes: message('Yes'), no: message('No'), risky: true };
    const lines = text.flatMap((line) =>
      line.replace(/ ?\(yes\/no[^)]*\)/, '').split(/ (?=SHA256:)/),
    );
    return (await confirm(flow, { ...words, text: lines })) ? 'yes' : undefined;
  }
  const hint =
    text.slice(0, -1).join(' ') || message('ssh asks this; Topaz does not keep the answer');
  const title = (text.at(-1) ?? '').replace(/:$/, '');
  return askText(flow, { secret: true, title, hint });
}

function askOnScreen(
  session: Session,
  view: View,
  kind: string,
  question: string,
): Promise<string | undefined> {
  return new Promise((resolve) => {
    new CommandQueue(session, view, true).add((context) =>
      DialogFlow.run(context, async (flow) => {
        context.store.set({ interrupted: true, notice: undefined });
        resolve(
          await answerTo(flow, kind, question).finally(() =>
            context.store.set({ interrupted: false }),
          ),
        );
      }),
    );
  });
}

/** `kind` is what ssh has in SSH_ASKPASS_PROMPT; with `none` it only has something to say. */
export function answerSsh(
  session: Session,
  view: View,
  [kind = '', question = '']: readonly string[],
): Promise<Reply> {
  const reply = async (): Promise<Reply> => {
    if (kind === 'none') {
      notify(session.store, question);
      return { ok: true };
    }
    const isRefused = performance.now() - refusedAt < refusalTime || session.jobs.isAlone;
    const answer = isRefused ? undefined : await askOnScreen(session, view, kind, question);
    if (answer !== undefined) return { ok: true, answer };
    if (!isRefused) refusedAt = performance.now();
    return { ok: false, error: message('The login was called off') };
  };
  const replied = turn.then(reply);
  turn = replied;
  return replied;
}
