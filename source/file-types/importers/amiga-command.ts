import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { ActionEntry } from '../entry.ts';

/** The placeholders of one format. */
export interface Dialect {
  /** Sticky. */
  readonly placeholder: RegExp;
  /** The same in a template. */
  translate(found: string): string;
}

interface Word {
  /** A redirection or pipe in front of it. */
  operator: string;
  /** Without quotes. */
  text: string;
  /** As part of a template. */
  code: string;
}

export interface Command {
  /** Labelled with the program's name. */
  readonly action: ActionEntry;
  /** What follows the semicolon, if there is one. */
  readonly rest: string;
}

const operatorPattern = /\*?>>?|<>?|\|(?=\s)/y;
const variablePattern = /\\?\$\\?\{([A-Za-z_]\w*)\}|\$([A-Za-z_]\w*)/y;
const escapes: Readonly<Record<string, string>> = { '"': '"', '*': '*', n: '\n', e: '\x1b' };
const filePlaceholder = /\{(f-?|name|dir)\}/;
/** These run what they are given. */
const runners =
  /^(execute|rx|iconx|wbrun|wbload|wbstart|runback|newshell|newcli|installer|\.|source|eval|exec|command|env|nice|nohup|time|sudo|(ba|da|z|k|c|tc|fi)?sh|(python|perl|ruby|node|php|lua|java|wine)[\d.]*)$/i;

/** Text in which neither sh nor a template finds any meaning. */
function literal(text: string, startsWord: boolean): string {
  if (startsWord && text.startsWith('~/')) return `~/${literal(text.slice(2), false)}`;
  if (/^[\p{L}\w/.,:+@%=-]*$/u.test(text)) return text;
  return `'${text.replaceAll("'", "'\\''").replaceAll('{', '\\{')}'`;
}

function splitWords(source: string, dialect: Dialect | undefined): [Word[], string] {
  const words: Word[] = [];
  let at = 0;

  function take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = at;
    const found = pattern.exec(source) ?? undefined;
    at += found?.[0].length ?? 0;
    return found;
  }

  function takeSpecial(): string | undefined {
    const variable = take(variablePattern);
    if (variable) return `"\${${variable[1] ?? variable[2]}}"`;
    const found = dialect && take(dialect.placeholder);
    return found && dialect.translate(found[0]);
  }

  function takeWord(operator: string): Word {
    let [text, code, pending, quoted] = ['', '', '', false];
    while (at < source.length && (quoted || !/[\s;]/.test(source.charAt(at)))) {
      const special = takeSpecial();
      if (special !== undefined) {
        code += literal(pending, code === '') + special;
        text += special;
        pending = '';
      } else if (take(/"/y)) quoted = !quoted;
      else {
        const escaped = quoted ? take(/\*(["*ne])/iy)?.[1]?.toLowerCase() : undefined;
        const character = escapes[escaped ?? ''] ?? (take(/\\\{/y) ? '{' : source.charAt(at++));
        pending += character;
        text += character;
      }
    }
    if (quoted) throw new Refusal(message('A quote in the command is not closed'));
    return { operator, text, code: code + literal(pending, code === '') || "''" };
  }

  for (take(/\s*/y); at < source.length && source[at] !== ';'; take(/\s*/y)) {
    const operator = take(operatorPattern)?.[0] ?? '';
    take(/\s*/y);
    const word = takeWord(operator);
    if (operator && !word.text)
      throw new Refusal(message('Nothing follows "{operator}"', { operator }));
    words.push(word);
  }
  return [words, source.slice(at + 1).trim()];
}

const programName = ({ text }: Word): string => text.split(/[:/]/).at(-1) || text;
const isRedirection = ({ operator }: Word): boolean => /[<>]/.test(operator);
const isQuestion = ({ code }: Word): boolean => /^\{q;[^}]*\}$/.test(code);

function shellText({ operator, code }: Word): string {
  return `${operator === '|' ? '| ' : operator.replace('*', '2')}${code}`;
}

/** Translates an AmigaDOS command line into an action whose program gets the same arguments. */
export function translateCommand(source: string, dialect?: Dialect): Command {
  if (source.includes('\0')) throw new Refusal(message('The command holds a zero byte'));
  const [all, rest] = splitWords(source, dialect);
  if (all.length === 0) throw new Refusal(message('The command is missing'));
  const device = (name: RegExp) => (word: Word) => isRedirection(word) && name.test(word.text);
  const [isNil, isConsole] = [device(/^nil:$/i), device(/^(con:|raw:|console:|\*$)/i)];
  const redirections = all.filter(
    (word) => isRedirection(word) && !isNil(word) && !isConsole(word),
  );
  const given = all.filter((word) => !isRedirection(word));
  const start = given.findIndex((word) => !isQuestion(word) && !/^run$/i.test(programName(word)));
  const lead = start < 0 ? given : given.slice(0, start);
  const detached = !lead.every(isQuestion);
  const [program = { operator: '', text: '{f}', code: '{f}' }, ...values] = given.slice(
    lead.length,
  );
  // To sh, a first word with an equals sign sets a variable.
  const first = program.code.replace(/^\w+=/, "'$&'");
  const others = [...values, ...redirections, ...lead.filter(isQuestion)];
  const programs = [program, ...values.filter(({ operator }) => operator === '|')];
  const runsFile = programs.some(
    (word) => filePlaceholder.test(word.code) || runners.test(programName(word)),
  );
  const action: ActionEntry = {
    label: filePlaceholder.test(program.code) ? message('Run') : programName(program) || first,
    run: [first, ...others.map(shellText)].join(' '),
    ...(all.some(isConsole) ? { mode: 'layer' } : detached && { mode: 'detach' }),
    ...(all.some(isNil) && { output: 'discard' }),
    ...(runsFile && { confirm: true }),
  };
  return { action, rest };
}
