import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { type Mask, textBytes } from '../byte-tests.ts';
import type { TypeEntry } from '../entry.ts';
import { compileTests } from '../file-type.ts';
import type { Imported } from './imported.ts';
import { hexMask, writtenMask } from './masks.ts';
import { type Line, Reading } from './reading.ts';

interface Word {
  readonly text: string;
  readonly quoted: boolean;
}

interface Draft {
  readonly line: Line;
  name: string;
  fields: TypeEntry;
  /** With no offset, the bytes are searched for. */
  readonly masks: { readonly offset: number | undefined; readonly mask: Mask }[];
  readonly content: string[];
  /** With a test missing, the type would take files that are not its own. */
  spoiled: boolean;
}

export const looksLikeWhatIs = ({ text }: Line): boolean =>
  /^(type\s+"|endtype\s*($|[#;]))/i.test(text);

/** A string that is never closed ends at its comment, as one in IconManager's manual does. */
function wordsOf(text: string): Word[] {
  const word = /\s*(?:"([^"]*)"(?=$|[\s#;])|"(.*?)(?=\s+[#;]|$)|([^\s#;]+))/gsy;
  return Array.from(text.matchAll(word), ([, closed, open, bare]) => ({
    text: closed ?? open ?? bare ?? '',
    quoted: bare === undefined,
  }));
}

function numberOf({ text }: Word): bigint {
  if (/^(\$[\da-f]+|%[01]+|\d+)$/i.test(text))
    return BigInt(text.replace('$', '0x').replace('%', '0b'));
  throw new Refusal(message('"{text}" is not a number', { text }));
}

function bytesOf(word: Word): number[] {
  const { text, quoted } = word;
  if (quoted || !/^[$%\d]/.test(text)) return textBytes(text);
  const digits = numberOf(word).toString(16);
  // Zeros in front of a hex or binary number are bytes as well.
  const written = { $: (text.length - 1) / 2, '%': (text.length - 1) / 8 }[text.charAt(0)];
  return [...Buffer.from(digits.padStart(Math.ceil(written ?? digits.length / 2) * 2, '0'), 'hex')];
}

function readStatement(draft: Draft, keyword: string, given: readonly Word[]): void {
  const exact = given.length > 1 && !given[0]?.quoted && /^\[?case\]?$/i.test(given[0]?.text ?? '');
  const words = given.slice(Number(exact));
  const [position] = /^(COMPAREBYTE|MATCHPATTERN)$/.test(keyword) ? words.splice(0, 1) : [];
  const offset = position && Number(numberOf(position));

  function value(): string {
    if (words.length === 1 && words[0]?.text) return words[0].text;
    throw new Refusal(message('{keyword} needs one value, in quotes', { keyword }));
  }

  switch (keyword) {
    case 'TYPE':
      draft.name = value();
      break;
    case 'SUBTYPE':
      draft.fields = { ...draft.fields, parent: value(), subtype: true };
      break;
    // It only orders a sorted listing, whereas `after` would change which type wins.
    case 'INSERTAFTER':
      break;
    case 'ICONNAME':
      draft.fields = { ...draft.fields, image: value() };
      break;
    case 'NAMEPATTERN':
    case 'OPTNAMEPATTERN':
      if (draft.fields.pattern) throw new Refusal(message('A type can have only one name pattern'));
      compileTests({ pattern: value() });
      draft.fields = {
        ...draft.fields,
        pattern: value(),
        ...(keyword === 'OPTNAMEPATTERN' && { hint: true }),
      };
      break;
    case 'COMPAREBYTE':
    case 'SEARCHBYTE': {
      const mask = words.flatMap(bytesOf);
      if (mask.length === 0) throw new Refusal(message('{keyword} needs bytes', { keyword }));
      compileTests({ bytes: [`${offset ?? 0},${hexMask(mask)}`] });
      draft.masks.push({ offset, mask });
      break;
    }
    case 'SEARCHPATTERN':
    case 'MATCHPATTERN': {
      const test = `${exact ? 'case,' : ''}${offset ?? '*'},${value()}`;
      compileTests({ content: [test] });
      draft.content.push(test);
      break;
    }
    default:
      throw new Refusal(message('There is no keyword "{keyword}"', { keyword }));
  }
}

function entryOf({ name, fields, masks, content }: Draft): TypeEntry & { name: string } {
  const ignoresCase = content.some((test) => !test.startsWith('case,'));
  // Bytes are compared exactly, and `ignore_case` leaves hex alone.
  const write = ignoresCase ? hexMask : writtenMask;
  const bytes = masks.flatMap(({ offset, mask }) =>
    offset === undefined ? [] : `${offset},${write(mask)}`,
  );
  const search = masks.flatMap(({ offset, mask }) => (offset === undefined ? write(mask) : []));
  return {
    name,
    ...fields,
    ...(bytes.length > 0 && { bytes }),
    ...(search.length > 0 && { search }),
    ...(content.length > 0 && { content }),
    ...(ignoresCase && { ignore_case: true }),
    needs: 'all',
  };
}

export function readWhatIs(lines: readonly Line[]): Imported {
  const reading = new Reading('FileTypes', 'whatis');
  const types: TypeEntry[] = [];
  const byName = new Map<string | undefined, TypeEntry>();
  let draft: Draft | undefined;

  function close(ended: boolean): void {
    const done = draft;
    draft = undefined;
    if (done && !ended) reading.fault(done.line, message('This TYPE has no ENDTYPE'));
    if (!done || done.spoiled) return;
    reading.guard(done.line, () => {
      const entry = reading.type(entryOf(done));
      // The first match wins, so a subtype must come before its parent.
      const parent = byName.get(entry.parent?.toLowerCase());
      types.splice(parent ? types.indexOf(parent) : types.length, 0, entry);
      if (!byName.has(done.name.toLowerCase())) byName.set(done.name.toLowerCase(), entry);
    });
  }

  for (const line of lines) {
    if (!/^[^#;]/.test(line.text)) continue;
    const keyword = (/^[^\s#;]*/.exec(line.text)?.[0] ?? '').toUpperCase();
    if (keyword === 'TYPE') {
      close(false);
      draft = { line, name: '', fields: {}, masks: [], content: [], spoiled: false };
    }
    const open = draft;
    if (!open) reading.fault(line, message('This line is outside TYPE and ENDTYPE'));
    else if (keyword === 'ENDTYPE') close(true);
    else if (!reading.guard(line, () => readStatement(open, keyword, wordsOf(line.text).slice(1))))
      open.spoiled = true;
  }
  close(false);
  return reading.finish(types);
}
