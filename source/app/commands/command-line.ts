import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { withSuggestion } from '../../base/suggest.ts';
import { checkValue } from '../../base/value-kinds.ts';
import { keyTables } from '../feature.ts';
import type { Invocation } from '../state/invocation.ts';
import type { Command, KeyTable } from './command.ts';

export function findCommand(name: string): { table: KeyTable; command: Command } {
  for (const table of keyTables) {
    const command = table.commands.find(
      (candidate) => candidate.name === name || candidate.alias === name,
    );
    if (command) return { table, command };
  }
  const names = keyTables.flatMap(({ commands }) => commands.map((command) => command.name));
  throw new Refusal(withSuggestion(message('There is no command "{name}"', { name }), name, names));
}

export function usageOf({ name, parameters = {} }: Command): string {
  const words = Object.entries(parameters).map(([word, { optional }]) =>
    optional ? `[${word.toUpperCase()}]` : word.toUpperCase(),
  );
  return [name, ...words].join(' ');
}

/** Checks the arguments of an invocation, and gives them their names and types. */
export function valuesFor(command: Command, [, ...words]: Invocation): Record<string, unknown> {
  const parameters = Object.entries(command.parameters ?? {});
  const required = parameters.filter(([, { optional }]) => !optional).length;
  if (words.length < required || words.length > parameters.length) {
    throw new Refusal(message('Usage: {usage}', { usage: usageOf(command) }));
  }
  return Object.fromEntries(
    parameters
      .slice(0, words.length)
      .map(([name, kind], index) => [
        name,
        checkValue(kind, name, kind.fromText(words[index] ?? '')),
      ]),
  );
}

/** Splits a line at spaces; the last parameter takes the rest, so nothing needs quoting. */
export function parseLine(line: string): Invocation {
  let rest = line.trim();
  const takeWord = (): string => {
    const [word = ''] = rest.split(/\s/, 1);
    rest = rest.slice(word.length).trimStart();
    return word;
  };
  const { command } = findCommand(takeWord().toLowerCase());
  const count = Object.keys(command.parameters ?? {}).length;
  const words: string[] = [];
  while (rest && words.length < count - 1) words.push(takeWord());
  const invocation: Invocation = [command.name, ...words, ...(rest ? [rest] : [])];
  valuesFor(command, invocation);
  return invocation;
}

export function titleOf([name, ...words]: Invocation): string {
  const { title, variants } = findCommand(name).command;
  const argument = words.join(' ');
  const variant = variants && Object.hasOwn(variants, argument) ? variants[argument] : undefined;
  if (variant || !argument) return message(variant ?? title);
  return message('{title}: {argument}', { title: message(title), argument });
}
