import { causeOf, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { baseName } from '../base/path.ts';
import { typeIconFor } from '../features/icons/tiles.ts';
import { typeRewrite } from '../features/icons/writing.ts';
import type { Outcome, Rewrite } from '../jobs/job.ts';
import { JobQueue } from '../jobs/queue.ts';
import { selectionOf } from '../jobs/selection.ts';
import { describeProblem, describeSelection } from '../jobs/words.ts';
import { examine } from '../previews/examine.ts';
import { parseSetting, type Settings } from '../settings/schema.ts';
import { stopWorkers } from '../workers/client.ts';
import { followAsHelper } from '../workers/follow.ts';
import { kernelPath } from '../workers/kernel-path.ts';
import { parseOptions } from './arguments.ts';
import { complain, print } from './print.ts';
import { type Rules, ruleOptions, rulesFor } from './rules.ts';
import { usageOf } from './usage.ts';

const options = { ...ruleOptions, force: { type: 'boolean' }, keep: { type: 'string' } } as const;

/** Nobody is there to answer a question, so its entry is skipped. */
function write(rewrites: readonly Rewrite[]): Promise<Outcome> {
  const sources = selectionOf(rewrites.map(({ path }) => path));
  const title = message('Write {what}', { what: describeSelection(sources) });
  return new Promise((resolve) => {
    const queue = new JobQueue(({ id, question, outcome }) => {
      if (question) queueMicrotask(() => queue.answer(id, { choice: 'skip' }));
      if (outcome) resolve(outcome);
    });
    queue.submit({ kind: 'revise', title, sources, rewrites }, undefined);
  });
}

async function rewriteFor(
  word: string,
  rules: Rules,
  keep: Settings['icon_keep'],
): Promise<Rewrite> {
  const path = kernelPath(rules.base, word);
  const facts = await examine(followAsHelper(path), rules.settings.unpack);
  const { type, mime } = rules.types.identify(baseName(path), facts);
  return typeRewrite(
    path,
    typeIconFor(rules.configuration, type, mime === 'inode/directory'),
    keep,
  );
}

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  const [verb, ...files] = positionals;
  if (values.help) return void print(usageOf('icon'));
  if (verb !== 'write' || files.length === 0)
    throw new Refusal(
      message('Usage: {usage}', { usage: 'topaz icon write FILE... [--force] [--keep LIST]' }),
    );
  const rules = rulesFor(values);
  const given =
    values.keep === undefined ? {} : parseSetting('icon_keep', values.keep.replace(/^none$/, ''));
  const replaces = values.force || values.keep !== undefined;
  const rewrites = new Map<string, Rewrite>();
  let [failed, unread] = [0, 0];
  for (const word of files) {
    try {
      const rewrite = await rewriteFor(word, rules, given.icon_keep ?? rules.settings.icon_keep);
      if (rewrite.former === rewrite.content) continue;
      if (rewrite.former && !replaces)
        throw new Refusal(message('It has an icon already; --force or --keep replaces that'));
      rewrites.set(rewrite.path, rewrite);
    } catch (error) {
      failed++;
      if (!(error instanceof Refusal)) unread++;
      complain(`${word}: ${causeOf(error)}`);
    }
  }
  const outcome = rewrites.size > 0 ? await write([...rewrites.values()]) : undefined;
  for (const problem of outcome?.problems ?? []) complain(describeProblem(problem));
  await stopWorkers();
  process.exit(unread === files.length ? 2 : Number(failed + (outcome?.failed ?? 0) > 0));
}
