import { message } from '../../base/messages.ts';
import type { TypeEntry } from '../entry.ts';
import { compileTests } from '../file-type.ts';
import { type Dialect, translateCommand } from './amiga-command.ts';
import type { Imported } from './imported.ts';
import { type Line, Reading } from './reading.ts';

const bytesSeen = 80;

const dialect: Dialect = {
  placeholder: /%(file|fname|pname|fr|pr)/iy,
  translate: (found) =>
    ({
      '%fname': '{name}',
      '%pname': '{dir}/',
      '%fr': `{p;${message('File')}}`,
      '%pr': `{d;${message('Folder')}}`,
    })[found.toLowerCase()] ?? '{f}',
};

export const looksLikeDarc = ({ text }: Line): boolean => /^darc-filetypes\s*($|;)/i.test(text);

const withoutComment = ({ text }: Line): string => (text.split(/\s;/)[0] ?? '').trim();

function paragraphsOf(lines: readonly Line[]): Line[][] {
  const paragraphs: Line[][] = [[]];
  for (const line of lines) {
    if (line.text === '' || looksLikeDarc(line)) paragraphs.push([]);
    else if (!line.text.startsWith(';')) paragraphs.at(-1)?.push(line);
  }
  return paragraphs;
}

export function readDarc(lines: readonly Line[]): Imported {
  const reading = new Reading('DArc-FileTypes', 'darc');
  const types: TypeEntry[] = [];
  for (const [title, pattern, command, extra] of paragraphsOf(lines)) {
    if (!title) continue;
    if (!pattern || !command) {
      reading.fault(title, message('A type is three lines: a name, a pattern and a command'));
      continue;
    }
    if (extra) reading.fault(extra, message('An empty line must come before each type'));
    const tests = { content: [`0-${bytesSeen},${withoutComment(pattern)}`], ignore_case: true };
    if (!reading.guard(pattern, () => compileTests(tests))) continue;
    reading.guard(command, () => {
      const { action } = translateCommand(command.text, dialect);
      types.push(reading.type({ name: withoutComment(title), ...tests, action: [action] }));
    });
  }
  return reading.finish(types);
}
