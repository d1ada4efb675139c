import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { ActionEntry, TypeEntry } from '../entry.ts';
import { compileTests } from '../file-type.ts';
import { type Dialect, translateCommand } from './amiga-command.ts';
import type { Imported } from './imported.ts';
import { type Line, Reading } from './reading.ts';

interface Block {
  readonly head: Line;
  /** The comment just above it, which is all that the format has for a name. */
  readonly comment: string;
  readonly body: Line[];
}

const dialect: Dialect = {
  placeholder: /\{(f-?|[sndpq];[^{}]*)\}/iy,
  translate: (found) => found.slice(0, 2).toLowerCase() + found.slice(2),
};
const numbersHead = /^\[[\d;\s]*$/;
const longestName = 40;

export function looksLikeActionPrefs(lines: readonly Line[]): boolean {
  const opens = lines.findIndex(({ text }) => /^\[[^\]]*$/.test(text));
  const body = opens < 0 ? [] : lines.slice(opens);
  return (
    body.some(({ text }) => /^[^;[]+;./.test(text)) &&
    body.some(({ text }) => text === ']' || /^\[\d[\d;]*$/.test(text))
  );
}

function blocksOf(lines: readonly Line[], reading: Reading): Block[] {
  const blocks: Block[] = [];
  const unclosed = ({ head }: Block): void =>
    reading.fault(head, message('This "[" has no "]" on a line of its own'));
  let open: Block | undefined;
  let comment = '';
  for (const line of lines) {
    const { text } = line;
    if (text.startsWith('[') && (!open || /^\[\d+;/.test(text) || !text.includes(';'))) {
      if (open) unclosed(open);
      open = { head: line, comment, body: [] };
      blocks.push(open);
    } else if (text.startsWith(']')) open = undefined;
    else if (/^[^;]/.test(text)) open?.body.push(line);
    comment = /^;+\s*([\p{L}\d][^(]*)/u.exec(text)?.[1]?.trim() ?? '';
  }
  if (open) unclosed(open);
  return blocks;
}

function actionOf(text: string): ActionEntry {
  const split = text.indexOf(';');
  if (split < 0) throw new Refusal(message('An action is a label, a semicolon and a command'));
  const { action, rest } = translateCommand(text.slice(split + 1), dialect);
  return { ...action, label: text.slice(0, split).trim(), ...(rest && { image: rest }) };
}

export function readActionPrefs(lines: readonly Line[]): Imported {
  const reading = new Reading('ActionPrefs', 'dirwalker');
  const byNumber: TypeEntry[] = [];
  const byPattern: TypeEntry[] = [];
  let fallback: TypeEntry | undefined;

  function readBlock({ head, comment, body }: Block): void {
    const title = head.text.slice(1).trim();
    if (/^\d+\s*[;,]/.test(title) && !numbersHead.test(head.text))
      throw new Refusal(message('FileID numbers are whole numbers with semicolons between them'));
    const action: ActionEntry[] = [];
    const patterns: string[] = [];
    let picture: TypeEntry = {};
    for (const line of body) {
      reading.guard(line, () => {
        const [, option, value = ''] = /^%([PI])\s*=\s*(.*)$/is.exec(line.text) ?? [];
        if (!option) action.push(actionOf(line.text));
        else if (option.toUpperCase() === 'I') picture = { image: value };
        else if (compileTests({ pattern: value }).ofName.length > 0) patterns.push(value);
      });
    }
    const given = numbersHead.test(head.text) ? title.match(/\d+/g) : null;
    if (!given) {
      fallback = reading.fallback(action, { ...(title && { menu_title: title }), ...picture });
      return;
    }
    // Beside a pattern, 0 only says that the block is not the default one.
    const numbers = given.map(Number).filter((number) => number > 0 || patterns.length === 0);
    const name =
      (comment.length <= longestName && comment) ||
      (numbers.length > 0 ? `FileID ${numbers.join(', ')}` : patterns.join(', '));
    if (numbers.length > 0) {
      const is = numbers.map((number) => `fileid:${number}`);
      byNumber.push(reading.type({ name, is, ...picture, action }));
    }
    for (const pattern of patterns)
      byPattern.push(reading.type({ name, pattern, ...picture, action }));
  }

  for (const block of blocksOf(lines, reading)) reading.guard(block.head, () => readBlock(block));
  return reading.finish([...byNumber, ...byPattern, fallback]);
}
