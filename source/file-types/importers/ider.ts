import { Refusal } from '../../base/errors.ts';
import { clamp } from '../../base/geometry.ts';
import { message } from '../../base/messages.ts';
import type { ActionEntry, TypeEntry } from '../entry.ts';
import { type Dialect, translateCommand } from './amiga-command.ts';
import type { Imported } from './imported.ts';
import { type Line, Reading } from './reading.ts';

const dialect: Dialect = { placeholder: /%s/y, translate: () => '{f}' };
const keywords = ['CLASS', 'SUFFIX', 'NAME', 'OFFSET', 'STACK', 'PRI', 'FLAGS', 'ACTION'];

export const looksLikeIder = ({ text }: Line): boolean => /^(\w+=\S+\s+)*class\s*=/i.test(text);

function fieldsOf(text: string): Map<string, string> {
  const fields = new Map<string, string>();
  for (let rest = text; rest && !rest.startsWith(';'); ) {
    const [head = '', word = ''] = /^(\w+)\s*=/.exec(rest) ?? [];
    const keyword = word.toUpperCase();
    if (!keywords.includes(keyword)) {
      throw new Refusal(
        message('"{text}" does not begin with one of {keywords}', {
          text: rest.slice(0, 30),
          keywords: keywords.map((one) => `${one}=`).join(' '),
        }),
      );
    }
    if (fields.has(keyword)) throw new Refusal(message('{keyword} is given twice', { keyword }));
    rest = rest.slice(head.length);
    if (keyword === 'ACTION') return fields.set(keyword, rest.trim());
    const [value = ''] = /^(\s*(?!\w+=)(\d+\s*,\s*)?("[^"]*"|[^\s"])+)?/.exec(rest) ?? [];
    rest = rest.slice(value.length);
    if (rest.startsWith('"')) throw new Refusal(message('A quote is not closed'));
    fields.set(keyword, value.trim().replace(/^"(.*)"$/s, '$1'));
    rest = rest.trimStart();
  }
  return fields;
}

/** IDerPrefs also allows text without quotes, where it cannot be taken for hex. */
function bytesOf(offset: string): string {
  const [, position, value = ''] = /^(\d+)\s*,\s*(.+)$/s.exec(offset) ?? [];
  if (position === undefined) return offset;
  return /^("|[\da-f.]+$)/i.test(value) ? `${position},${value}` : `${position},"${value}"`;
}

function actionOf(command: string): ActionEntry {
  const { action } = translateCommand(command, dialect);
  return /^asktool$/i.test(action.label ?? '')
    ? { label: message('Open with…'), ask: true }
    : action;
}

export function readIder(lines: readonly Line[]): Imported {
  const reading = new Reading('IDer.prefs', 'ider');
  const types: TypeEntry[] = [];
  let fallback: { line: Line; entry: TypeEntry } | undefined;

  function readClass(line: Line): void {
    const fields = fieldsOf(line.text);
    const [name, suffix, pattern, offset, , , flags = '', command] = keywords.map((keyword) =>
      fields.get(keyword),
    );
    if (!name) throw new Refusal(message('A type needs a name'));
    if (/[^atiq,|\s]/i.test(flags))
      throw new Refusal(message('FLAGS may hold only A, T, I and Q, not "{flags}"', { flags }));
    const has = (flag: string): boolean => flags.toUpperCase().includes(flag);

    function numberOf(keyword: string, lowest: number, highest: number): number | undefined {
      const written = fields.get(keyword);
      if (!written) return undefined;
      const value = /^[-+]?\d+$/.test(written) ? Number(written) + 0 : Number.NaN;
      if (value >= lowest && value <= highest) return value;
      const values = { keyword, lowest, highest };
      reading.fault(
        line,
        message('{keyword} is ignored: it must be a number from {lowest} to {highest}', values),
      );
      return undefined;
    }

    const [stack, priority] = [numberOf('STACK', 0, 2 ** 31), numberOf('PRI', -127, 127)];
    const options: ActionEntry = {
      ...(priority ? { nice: clamp(-priority, -20, 19) } : {}),
      ...(priority !== undefined && { priority }),
      ...(stack !== undefined && { stack }),
      ...(has('Q') && { unquoted: true }),
    };
    const action = command ? [{ ...actionOf(command), ...options }] : [];
    if (suffix || pattern || offset) {
      const entry = reading.type({
        name,
        ...(suffix && { suffix: [suffix] }),
        ...(pattern && { pattern }),
        ...(offset && { bytes: [bytesOf(offset)] }),
        ...(has('A') ? { needs: 'all' } : has('T') && { needs: 'two' }),
        ...(has('I') && { ignore_case: true }),
        action,
      });
      types.push(entry);
      return;
    }
    if (action.length === 0) throw new Refusal(message('The class has neither a test nor ACTION'));
    if (fallback)
      reading.fault(fallback.line, message('Only the last class may be without a test'));
    // An alias keeps the name for export, and does not rename Default.
    fallback = { line, entry: reading.fallback(action, { aliases: [name] }) };
  }

  for (const line of lines) {
    if (/^[^#;]/.test(line.text)) reading.guard(line, () => readClass(line));
  }
  return reading.finish([...types, fallback?.entry]);
}
