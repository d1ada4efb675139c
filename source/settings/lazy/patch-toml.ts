import { patch } from '@decimalturn/toml-patch';
import { parse, stringify } from 'smol-toml';
import { attempt } from '../../base/errors.ts';

/** Two values that hold the same, in whatever order of keys, give the same text. */
function canonical(value: unknown): string {
  const sorted = (_: string, own: unknown): unknown =>
    typeof own === 'object' && own && !Array.isArray(own)
      ? Object.fromEntries(
          Object.entries(own).sort(([first], [second]) => (first < second ? -1 : 1)),
        )
      : own;
  return JSON.stringify(value, sorted);
}

/** The text with this data in it. Lines of comment whose keys are gone move to the end. */
export function patchToml(text: string, data: Readonly<Record<string, unknown>>): string {
  const patched = attempt(() => patch(text, data));
  const exact =
    patched !== undefined && attempt(() => canonical(parse(patched))) === canonical(data);
  const result = `${(exact ? patched : stringify(data)).trimEnd()}\n`;
  const kept = new Set(result.split('\n').map((line) => line.trim()));
  const lost = text.split('\n').filter((line) => /^\s*#/.test(line) && !kept.has(line.trim()));
  return lost.length > 0 ? `${result}\n${lost.join('\n')}\n` : result;
}
