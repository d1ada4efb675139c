import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { baseName, type Path, parentPath } from '../base/path.ts';

export type Question =
  | { readonly kind: 'text' | 'number' | 'folder' | 'path'; readonly title: string }
  /** The first answer goes on; any other calls the action off. */
  | { readonly kind: 'confirm'; readonly title: string; readonly answers: readonly string[] };

/** How the shell reads the text around a placeholder. */
type Quoting = 'bare' | 'double' | 'single' | 'arithmetic';

interface Slot {
  readonly source: 'f' | 'name' | 'dir' | 'files' | Question;
  readonly quoting: Quoting;
  readonly startsWord: boolean;
}

export interface Template {
  readonly parts: readonly (string | Slot)[];
  readonly questions: readonly Question[];
  /** Whether one run takes many files. */
  readonly takesMany: boolean;
  readonly hasPlaceholders: boolean;
}

const placeholder = /\{(?:(f-?|name|dir|files)|([sndpq]);([^}]*))\}/y;
const questionKinds = { s: 'text', n: 'number', d: 'folder', p: 'path' } as const;

function sourceOf([, word, letter, rest = '']: RegExpExecArray): Slot['source'] {
  if (word) return word === 'f-' ? 'f' : (word as 'f' | 'name' | 'dir' | 'files');
  if (letter !== 'q')
    return { kind: questionKinds[letter as keyof typeof questionKinds], title: rest };
  const split = rest.lastIndexOf(';');
  const answers =
    split < 0
      ? []
      : rest
          .slice(split + 1)
          .split('|')
          .filter(Boolean);
  return { kind: 'confirm', title: split < 0 ? rest : rest.slice(0, split), answers };
}

/** Follows the shell's quotes and substitutions. Returns how many characters `text` starts with that it took. */
function track(nesting: string[], text: string): number {
  const inside = nesting.at(-1);
  const [character = ''] = text;
  if (inside === "'") {
    if (character === "'") nesting.pop();
    return character.length;
  }
  if (character === '\\') return 2;
  const closer = { '$((': '))', '$(': ')', '(': ')', '"': '"', '`': '`' }[inside ?? ''];
  if (closer && text.startsWith(closer)) {
    nesting.pop();
    return closer.length;
  }
  const opener = (inside === '"' ? /^(\$\(\(?|`)/ : /^(\$\(\(?|[`"'(])/).exec(text)?.[0];
  if (opener) nesting.push(opener);
  return opener?.length ?? character.length;
}

function quotingOf(nesting: readonly string[]): Quoting {
  const inside = nesting.findLast((opener) => opener !== '(');
  if (inside === '$((') return 'arithmetic';
  if (inside === '"') return 'double';
  return inside === "'" ? 'single' : 'bare';
}

function startsComment(source: string, at: number, nesting: readonly string[]): boolean {
  return source[at] === '#' && nesting.length === 0 && /[\s;&|]/.test(source[at - 1] ?? ' ');
}

/** Where the last command ends. After a closing `&` or `;`, a file would be run as a program. */
function endOfCommand(code: string): number {
  let end = code.length;
  while (/[\s;&|]/.test(code[end - 1] ?? '') && code[end - 2] !== '\\') end--;
  return end;
}

/** Where the here-document ends that the line before `lineEnd` opens, or zero. Quotes are text in it. */
function hereDocumentEnd(source: string, lineEnd: number): number {
  const line = source.slice(source.lastIndexOf('\n', lineEnd - 1) + 1, lineEnd);
  const word = /<<-?\s*(\w+)/.exec(line)?.[1];
  const closing = word && new RegExp(`^\\t*${word}$`, 'm').exec(source.slice(lineEnd));
  return closing ? lineEnd + closing.index : 0;
}

/** With `append`, a template that names no file and asks for no value gets the file at its end. */
export function parseTemplate(written: string, append = true): Template {
  const source = written.trim();
  const parts: (string | Slot)[] = [];
  const nesting: string[] = [];
  let code = '';
  let documentEnd = 0;
  for (let at = 0; at < source.length; ) {
    placeholder.lastIndex = at;
    const isVariable =
      source[at - 1] === '$' && nesting.at(-1) !== "'" && /(?<!\\)(\\\\)*\$$/.test(code);
    const found = isVariable ? null : placeholder.exec(source);
    if (found) {
      const startsWord = /(^|[\s(`|;&<>])["']*$/.test(source.slice(0, at));
      parts.push(code, {
        source: sourceOf(found),
        quoting: at < documentEnd ? 'double' : quotingOf(nesting),
        startsWord,
      });
      code = '';
      at += found[0].length;
    } else if (at < documentEnd) {
      code += source[at++];
    } else if (source[at] === '\n' && nesting.length === 0 && hereDocumentEnd(source, at) > 0) {
      documentEnd = hereDocumentEnd(source, at);
    } else if (startsComment(source, at, nesting) && !code.endsWith('\\ ')) {
      // A comment would swallow an appended file, and its apostrophes are no quotes.
      at = `${source}\n`.indexOf('\n', at);
    } else if (source.startsWith('\\{', at)) {
      code += '{';
      at += 2;
    } else {
      const length = track(nesting, source.slice(at, at + 3));
      code += source.slice(at, at + length);
      at += length;
    }
  }
  const sources = parts.flatMap((part) => (typeof part === 'string' ? [] : part.source));
  const hasPlaceholders = sources.length > 0;
  if (append && sources.every((one) => typeof one !== 'string' && one.kind === 'confirm')) {
    // Questions that confirm leave nothing in the line, so they may as well come first.
    const line = parts.filter((part) => typeof part === 'string').join('') + code;
    const end = endOfCommand(line);
    parts.splice(0, parts.length, ...parts.filter((part) => typeof part !== 'string'));
    if (end > 0)
      parts.push(line.slice(0, end), ' ', { source: 'f', quoting: 'bare', startsWord: true });
    code = line.slice(end);
  }
  parts.push(code);
  const questions = sources.filter((one) => typeof one !== 'string');
  return { parts, questions, takesMany: sources.includes('files'), hasPlaceholders };
}

export interface Expansion {
  /** Holds nothing of any name or answer. */
  readonly code: string;
  /** What must run first, to take the values into variables. */
  readonly prelude: string;
  readonly values: readonly string[];
  /** The line as a person would type it, for showing. */
  readonly shown: string;
}

function quoted(expansion: string, quoting: Quoting): string {
  if (quoting === 'single') return `'"${expansion}"'`;
  return quoting === 'bare' ? `"${expansion}"` : expansion;
}

function shownValue(value: string, quoting: Quoting): string {
  if (quoting === 'double') return value.replace(/["$`\\]/g, '\\$&');
  const escaped = value.replaceAll("'", "'\\''");
  return quoting !== 'bare' || /^[\w/.,:+@%=-]+$/.test(value) ? escaped : `'${escaped}'`;
}

function valueFor(
  { source, startsWord, quoting }: Slot,
  file: Path | undefined,
  answers: ReadonlyMap<Question, string>,
): string {
  // Some shells would run what they find in a value that they calculate with.
  if (quoting === 'arithmetic' && (typeof source === 'string' || source.kind !== 'number')) {
    throw new Refusal(message('Only a number can stand in $(( ))'));
  }
  if (typeof source !== 'string') return answers.get(source) ?? '';
  if (file === undefined) return '';
  if (source !== 'name') return source === 'dir' ? parentPath(file) : file;
  // Every other value is an absolute path; a bare name could be taken for an option.
  return startsWord && /^[-+]/.test(baseName(file)) ? `./${baseName(file)}` : baseName(file);
}

/** Values reach the shell as parameters, and are never spliced into its text. */
export function expand(
  template: Template,
  files: readonly Path[],
  answers: ReadonlyMap<Question, string> = new Map(),
  parameters: readonly string[] = files,
): Expansion {
  const values: string[] = [];
  let [code, prelude, shown] = ['', '', ''];
  for (const part of template.parts) {
    if (typeof part === 'string') {
      code += part;
      shown += part;
    } else if (files.length === 0 && typeof part.source === 'string') {
      // Not even an empty word, which a program would take for a file.
    } else if (part.source === 'files' && part.quoting !== 'arithmetic') {
      code += quoted('$@', part.quoting);
      const between = { double: '" "', single: "' '", bare: ' ' }[part.quoting];
      shown += files.map((file) => shownValue(file, part.quoting)).join(between);
    } else if (typeof part.source === 'string' || part.source.kind !== 'confirm') {
      const value = valueFor(part, files[0], answers);
      const variable = `topaz_value_${values.push(value)}`;
      prelude += `${variable}=$1; shift\n`;
      code += quoted(`\${${variable}}`, part.quoting);
      shown += shownValue(value, part.quoting);
    }
  }
  return {
    code,
    prelude,
    values: [...values, ...parameters],
    shown: [shown.trim(), ...(parameters === files ? [] : ['#', ...parameters])].join(' '),
  };
}

/** Well below every system's limit, with room for names that travel as octal escapes. */
const bytesPerBatch = 96 << 10;

/** The files of each run: one each, or as many as fit on a command line. */
export function batchesFor({ takesMany }: Template, files: readonly Path[]): Path[][] {
  const batches: Path[][] = [];
  let room = 0;
  for (const file of files) {
    const cost = Buffer.byteLength(file) * (file.isWellFormed() ? 1 : 5) + 48;
    if (!takesMany || cost > room) {
      batches.push([]);
      room = bytesPerBatch;
    }
    batches.at(-1)?.push(file);
    room -= cost;
  }
  return batches;
}
