import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { TypeEntry } from '../entry.ts';
import { translateCommand } from './amiga-command.ts';
import type { Imported } from './imported.ts';
import { type Line, Reading } from './reading.ts';

const section = /^#(PATHS|ACTIONS)\s*($|;)/i;
const programTypes = /^(tool|executable|exec?pp\d*|((pure|pp\d*) )?exe)$/i;
/** The types of WhatIs that have others below them, the narrower first. */
const broadTypes = ['ilbm', 'script', 'iff', 'exe', 'executable', 'tool', 'text'];

export const looksLikeDirMenu = ({ text }: Line): boolean => section.test(text);

/** The first word and the rest of the line, each without its quotes. */
function pairOf(text: string): [string, string] {
  const [, quoted, bare, rest = ''] = /^(?:"([^"]+)"|([^\s";]+))\s+([^\s;].*)$/s.exec(text) ?? [];
  const name = quoted ?? bare;
  if (!name) throw new Refusal(message('The line needs a name and a value'));
  return [name, /^"([^"]*)"\s*(;|$)/.exec(rest)?.[1] ?? rest];
}

export function readDirMenu(lines: readonly Line[]): Imported {
  const reading = new Reading('DirMenu.cfg', 'dirmenu');
  const types: TypeEntry[] = [];
  let fallback: TypeEntry | undefined;
  let part: string | undefined;

  function readLine(text: string): void {
    if (!part) throw new Refusal(message('This line comes before #PATHS and #ACTIONS'));
    const [name, value] = pairOf(text);
    if (part === 'PATHS') {
      const path = text.includes(`"${value}"`) ? value : (value.split(';')[0] ?? '').trim();
      if (path.includes('"')) throw new Refusal(message('A quote is not closed'));
      reading.paths.push({ name, path });
      return;
    }
    const { action } = translateCommand(value);
    const own = programTypes.test(name) ? { ...action, confirm: true } : action;
    if (/^unknown$/i.test(name)) fallback = reading.fallback([own]);
    else types.push(reading.type({ name, is: [name], action: [own] }));
  }

  for (const line of lines) {
    part = section.exec(line.text)?.[1]?.toUpperCase() ?? part;
    if (/^[^#;]/.test(line.text)) reading.guard(line, () => readLine(line.text));
  }
  // Dir Menu prefers the action of a file's own type to that of the type above it.
  const breadth = ({ name = '' }: TypeEntry): number => broadTypes.indexOf(name.toLowerCase());
  return reading.finish([...types.sort((one, other) => breadth(one) - breadth(other)), fallback]);
}
