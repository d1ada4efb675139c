import { ActionFinder } from '../actions/available.ts';
import { causeOf, Refusal } from '../base/errors.ts';
import { sanitize } from '../base/glyphs.ts';
import { message } from '../base/messages.ts';
import { baseName } from '../base/path.ts';
import { disconnectAll } from '../file-systems/registry.ts';
import { examine } from '../previews/examine.ts';
import { kernelPath } from '../workers/kernel-path.ts';
import { parseOptions } from './arguments.ts';
import { locate, unlockAt } from './locations.ts';
import { complain, print } from './print.ts';
import { ruleOptions, rulesFor } from './rules.ts';
import { usageOf } from './usage.ts';

const options = { ...ruleOptions, light: { type: 'boolean' }, json: { type: 'boolean' } } as const;
const linesPerWrite = 200;

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('identify'));
  if (positionals.length === 0)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz identify FILE...' }));
  const { base, types, settings } = rulesFor(values);
  const finder = new ActionFinder(types, settings);

  async function describe(word: string): Promise<string> {
    const location = values.light ? undefined : await locate(base, word, settings);
    if (location) await unlockAt(location, word);
    const name = baseName(location?.path ?? kernelPath(base, word));
    const facts = location && (await examine(location.real, settings.unpack));
    const identity = types.identify(name, facts);
    const { type, mime } = identity;
    const packed = facts?.packed ?? null;
    if (!values.json)
      return sanitize(`${word}: ${type.name} (${[mime, packed].filter(Boolean).join(', ')})`);
    const parents = types
      .lineage(type)
      .slice(1)
      .map((parent) => parent.name);
    const actions = finder.menuFor({ name, identity, facts }).own.map(({ label }) => label);
    return JSON.stringify({ path: word, type: type.name, parents, mime, packed, actions });
  }

  const lines: string[] = [];
  let failures = 0;
  for (const word of positionals) {
    try {
      lines.push(`${await describe(word)}\n`);
    } catch (error) {
      failures++;
      complain(`${word}: ${causeOf(error)}`);
    }
    if (lines.length >= linesPerWrite && !print(lines.splice(0).join(''))) break;
  }
  disconnectAll();
  print(lines.join(''));
  if (failures > 0) process.exitCode = failures === positionals.length ? 2 : 1;
}
