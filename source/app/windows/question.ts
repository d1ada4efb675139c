import { setTimeout as sleep } from 'node:timers/promises';
import { message } from '../../base/messages.ts';
import type { Context } from '../commands/command.ts';
import type { DialogFlow } from '../commands/dialog-flow.ts';
import { type Item, type Menu, reviseWindow } from '../state/windows.ts';
import { openMenu } from './menu.ts';

export interface Choice<Value> extends Pick<Item, 'label' | 'keys' | 'otherKeys' | 'risky'> {
  readonly value: Value;
}

export interface Question<Value> {
  readonly title: string;
  readonly text: readonly string[];
  readonly choices: readonly Choice<Value>[];
  /** The choice that Enter takes. */
  readonly cursor?: number;
  /** Whether it has come up by itself, perhaps just as a key meant for something else goes down. */
  readonly unbidden?: boolean;
}

/** Milliseconds without a key, after which whoever was typing has looked up. */
const quiet = { typedAhead: 300, unbidden: 700 };

/** Lets the question be answered once every key that was typed without seeing it has gone by. */
async function lowerGuard(
  { store, terminal }: Context,
  serial: number,
  asked: number,
  unbidden: boolean,
): Promise<void> {
  const setGuard = (guard: Menu['guard']): void =>
    store.update((state) => {
      const menu = state.windows.find(
        (window) => window.kind === 'menu' && window.serial === serial,
      );
      return menu?.kind === 'menu' ? reviseWindow(state, menu, { guard }) : state;
    });
  const opened = performance.now();
  await terminal.catchUp();
  if (unbidden || terminal.lastInput > asked) {
    setGuard('risky');
    const remaining = (): number =>
      Math.max(terminal.lastInput + quiet.typedAhead, unbidden ? opened + quiet.unbidden : 0) -
      performance.now();
    while (remaining() > 0) await sleep(remaining());
  }
  setGuard(undefined);
}

/** Gives the value of the choice taken, and nothing if the window is closed. */
export async function ask<Value>(
  flow: DialogFlow,
  question: Question<Value>,
): Promise<Value | undefined> {
  const { context, heldSince } = flow;
  const { title, text, choices, cursor = 0, unbidden = context.remote } = question;
  const items = choices.map(
    ({ value: _, ...item }, index): Item => ({ ...item, run: ['answer', String(index)] }),
  );
  const guarded = unbidden || choices.some(({ risky }) => risky);
  const given = await flow.show(() => {
    const serial = openMenu(context, title, items, {
      text,
      cursor,
      guard: guarded ? 'all' : undefined,
    });
    if (guarded) void lowerGuard(context, serial, heldSince, unbidden);
  });
  return given === undefined ? undefined : choices[Number(given)]?.value;
}

/** Yes or no. Where something could be lost for good, Enter means no and type-ahead cannot say yes. */
export async function confirm(
  flow: DialogFlow,
  {
    yes,
    no,
    risky,
    ...words
  }: Pick<Question<boolean>, 'title' | 'text' | 'unbidden'> & {
    yes: string;
    no: string;
    risky: boolean;
  },
): Promise<boolean> {
  const choices = [
    { label: yes, keys: 'y', risky, value: true },
    { label: no, keys: 'n', value: false },
  ];
  return (await ask(flow, { ...words, choices, cursor: risky ? 1 : 0 })) ?? false;
}

/** Text to read, which scrolls if it is long. */
export async function tell(
  flow: DialogFlow,
  title: string,
  text: readonly string[],
): Promise<void> {
  await ask(flow, { title, text, choices: [{ label: message('Close'), value: true }] });
}
