import { chmodSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { ActionFinder } from '../actions/available.ts';
import { runDetached } from '../actions/detached.ts';
import { iconToolOperations } from '../actions/icon-tool.ts';
import { type Host, needsScreen, perform } from '../actions/perform.ts';
import { describeStep, planActions, type Target } from '../actions/plan.ts';
import { ending, spawnScript } from '../actions/spawn.ts';
import { encodeBytes } from '../base/bytes.ts';
import { causeOf, Refusal } from '../base/errors.ts';
import { sanitize } from '../base/glyphs.ts';
import { message } from '../base/messages.ts';
import { baseName, native, parentPath } from '../base/path.ts';
import { borrow } from '../file-systems/operations.ts';
import { isNative } from '../file-systems/registry.ts';
import { isSpecial } from '../file-types/facts.ts';
import { examine } from '../previews/examine.ts';
import { followAsHelper } from '../workers/follow.ts';
import { parseOptions } from './arguments.ts';
import { locate, unlockAt } from './locations.ts';
import { openOnScreen } from './open-on-screen.ts';
import { complain, print } from './print.ts';
import { type Rules, ruleOptions, rulesFor } from './rules.ts';
import { usageOf } from './usage.ts';

const options = {
  ...ruleOptions,
  action: { type: 'string' },
  'dry-run': { type: 'boolean' },
} as const;

/** Long enough to hear that a detached program could not start. */
const startingTime = 150;

/** For actions that only run a program, which then gets Topaz's own standard streams. */
function plainHost({ settings }: Rules): Host {
  const impossible = (): never => {
    throw new Error('This action needs the screen');
  };
  return {
    assigns: settings.assigns,
    ask: impossible,
    askProgram: impossible,
    remember: impossible,
    runCommand: impossible,
    checkExists: async (path) => void statSync(native(path)),
    async runScript(script, { mode }) {
      if (mode !== 'detach') return ending(spawnScript(script, { stdio: 'inherit' }));
      const result = await Promise.race([
        runDetached(script),
        sleep(startingTime, { status: 0, signal: null, output: '' }),
      ]);
      if (result.status && result.output) complain(result.output);
      return result;
    },
  };
}

async function identifyAll(
  words: readonly string[],
  { base, types, settings }: Rules,
  faults: string[],
): Promise<Target[]> {
  const targets: Target[] = [];
  for (const word of words) {
    try {
      const { path, real } = await locate(base, word, settings);
      await unlockAt({ path }, word);
      const [name, facts] = [baseName(path), await examine(real, settings.unpack)];
      const file = { name, assigns: settings.assigns };
      const tool =
        isSpecial(facts) || !isNative(path)
          ? undefined
          : iconToolOperations.iconTool({ path: followAsHelper(parentPath(path)) }, file);
      targets.push({ path, name, facts, tool, identity: types.identify(name, facts) });
    } catch (error) {
      faults.push(`${word}: ${causeOf(error)}`);
    }
  }
  return targets;
}

/** Only the screen writes an edit back, so without it a program gets a copy that is read-only. */
async function asLocalCopy(target: Target): Promise<Target> {
  if (isNative(target.path)) return target;
  const { copy } = await borrow(target);
  chmodSync(native(copy), statSync(native(copy)).mode & 0o500);
  return { ...target, path: copy };
}

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('open'));
  const rules = rulesFor(values);
  if (positionals.length === 0) {
    if (values['dry-run']) throw new Refusal(message('--dry-run needs a file'));
    return openOnScreen(rules, [], values.action, false);
  }
  const faults: string[] = [];
  const targets = await identifyAll(positionals, rules, faults);
  const { steps, refusals } = planActions(
    new ActionFinder(rules.types, rules.settings),
    targets,
    values.action,
  );
  faults.push(...refusals);
  faults.forEach(complain);
  if (targets.length === 0) process.exit(2);

  if (values['dry-run']) {
    const lines = steps.flatMap((step) => describeStep(step, rules.settings.assigns));
    print(
      encodeBytes(
        lines.map((line) => `${process.stdout.isTTY ? sanitize(line) : line}\n`).join(''),
      ),
    );
  } else if (
    steps.some(needsScreen) ||
    (isatty(1) && !targets.every(({ path }) => isNative(path)))
  ) {
    return openOnScreen(
      rules,
      steps.flatMap((step) => step.targets),
      values.action,
      faults.length > 0,
      steps[0]?.action.command === 'enter-archive',
    );
  } else {
    // Ctrl-C is for the program; Topaz ends when that does.
    for (const signal of ['SIGINT', 'SIGQUIT']) process.on(signal, () => {});
    for (const step of steps) {
      const result = await perform(plainHost(rules), {
        ...step,
        targets: await Promise.all(step.targets.map(asLocalCopy)),
      });
      if (result.kind === 'cancelled') process.exit(1);
      if (result.kind !== 'failed') continue;
      faults.push(result.cause);
      complain(`${step.action.label}: ${result.cause}`);
    }
  }
  process.exit(faults.length > 0 ? 1 : 0);
}
