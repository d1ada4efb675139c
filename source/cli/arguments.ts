import { readFileSync } from 'node:fs';
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { decodeBytes } from '../base/bytes.ts';
import { attempt, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { withSuggestion } from '../base/suggest.ts';

/** Node turns bytes that are not UTF-8 into U+FFFD; Linux still has them as they were. */
function rawStrings(file: 'cmdline' | 'environ'): string[] | undefined {
  return attempt(() =>
    decodeBytes(readFileSync(`/proc/self/${file}`))
      .split('\0')
      .slice(0, -1),
  );
}

export function commandLineArguments(): string[] {
  const words = process.argv.slice(2);
  if (!words.some((word) => word.includes('\ufffd'))) return words;
  return rawStrings('cmdline')?.slice(-words.length) ?? words;
}

export function environmentBytes(name: string): string | undefined {
  const value = process.env[name];
  if (!value?.includes('\ufffd')) return value;
  return (
    rawStrings('environ')
      ?.find((entry) => entry.startsWith(`${name}=`))
      ?.slice(name.length + 1) ?? value
  );
}

type Options = NonNullable<ParseArgsConfig['options']>;

/** Parses options, with complaints of Topaz's own wording. */
export function parseOptions<const Own extends Options>(args: string[], options: Own) {
  const config = { args, options, allowPositionals: true } as const;
  for (const token of parseArgs({ ...config, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName: option, value, inlineValue } = token;
    const type = Object.hasOwn(options, name) ? options[name]?.type : undefined;
    if (!type) {
      const known = Object.keys(options).map((other) => `--${other}`);
      throw new Refusal(
        withSuggestion(message('There is no option {option}', { option }), option, known),
      );
    }
    if (type === 'string' && (value === undefined || (!inlineValue && /^-./.test(value)))) {
      throw new Refusal(message('{option} needs a value', { option }));
    }
    if (type === 'boolean' && value !== undefined)
      throw new Refusal(message('{option} takes no value', { option }));
  }
  return parseArgs(config);
}
