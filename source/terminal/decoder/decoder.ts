import { decodeLatin1Bytes, utf8SequenceLength } from '../../base/bytes.ts';
import { characterKey, type Input, namedKey, qualifier } from '../input.ts';
import { HeldQualifiers } from './kitty-keys.ts';
import { type Dialect, qualifiersOf, singleShiftKey } from './legacy-keys.ts';
import { controlSequence, mouseInput, stringSequence } from './sequences.ts';

const esc = '\x1b';
const pasteStart = '\x1b[200~';
const pasteEnd = '\x1b[201~';
const longestPaste = 1 << 20;
const longestSequence = 4096;

/** How the terminal's string replies begin. Without these, `ESC ]` and the like are Alt keys. */
const stringStart = /^(\]\d|P[>!]\||P[01][+$]r|_G)/;
const partialStringStart = /^(\]|P([>!]|[01][+$]?)?|_)$/;

/** The meaning of the first `length` bytes, or that more must come first. */
type Step = { readonly length: number; readonly input?: Input | undefined } | 'incomplete';

function withAlt(step: Step): Step {
  if (step === 'incomplete') return step;
  const { input } = step;
  if (input?.kind !== 'key') return { length: step.length + 1, input };
  const qualifiers = input.qualifiers | qualifier.leftAlt;
  return { length: step.length + 1, input: { ...input, qualifiers, text: '' } };
}

/**
 * Turns the terminal's bytes into keys, mouse events, pastes and replies, however they are split.
 * It keeps no time: its owner calls `expire` when the rest of a sequence fails to come.
 */
export class Decoder {
  /** Otherwise the reply with the cursor's position is F3 with a qualifier. */
  expectsPosition = false;
  /** Bytes not yet understood, one character each. */
  private pending = '';
  private pasted: string | undefined;
  /** The start of a sequence that expired, and was dropped or taken for a key; its rest may yet come. */
  private expired = '';
  /** How many pending bytes are such a start, put back. */
  private revived = 0;
  private readonly held = new HeldQualifiers();
  private readonly dialect: Dialect;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
  }

  /** `briefly` while the pending bytes could be a whole key, `patiently` inside a sequence. */
  get waiting(): 'no' | 'briefly' | 'patiently' {
    if (this.pasted !== undefined) return 'patiently';
    if (this.pending === '') return 'no';
    const rest = this.pending.replace(/^\x1b+/, '');
    const ambiguous = /^[[O]?$/.test(rest) || partialStringStart.test(rest);
    return ambiguous ? 'briefly' : 'patiently';
  }

  feed(bytes: string): Input[] {
    if (this.expired && (this.expired !== esc || /^[[\]P_]/.test(bytes))) {
      this.pending = this.expired;
      this.revived = this.expired.length;
    }
    this.expired = '';
    this.pending += bytes;
    return this.drain(false);
  }

  expire(): Input[] {
    if (this.pasted !== undefined) return [this.finishPaste(this.pending, '')];
    const expired = this.revived === 0 && /^\x1b($|[[\]P_])/.test(this.pending) ? this.pending : '';
    const inputs = this.drain(true);
    this.expired = expired;
    return inputs;
  }

  /** Drops a sequence whose rest another program has read. */
  abandon(): void {
    this.pending = this.expired = '';
    this.revived = 0;
    this.pasted = undefined;
  }

  /** Gives up on the rest of an expired sequence. */
  forget(): void {
    this.expired = '';
  }

  private drain(final: boolean): Input[] {
    const inputs: Input[] = [];
    while (this.pending !== '') {
      if (this.pasted !== undefined) {
        const paste = this.continuePaste();
        if (!paste) break;
        inputs.push(paste);
        continue;
      }
      let step = this.step(this.pending, final);
      if (step === 'incomplete') break;
      if (this.revived > 0 && !this.continuesRevived(step)) step = { length: this.revived };
      this.revived = 0;
      if (this.pending.startsWith(pasteStart) && step.length === pasteStart.length)
        this.pasted = '';
      this.pending = this.pending.slice(step.length);
      if (step.input) inputs.push(step.input);
    }
    return inputs;
  }

  /** A person may type `[` and then a letter after Esc; only a terminal sends more than that. */
  private continuesRevived({ length, input }: Exclude<Step, 'incomplete'>): boolean {
    return length > 3 || (length === 3 && input !== undefined);
  }

  private continuePaste(): Input | undefined {
    const end = this.pending.indexOf(pasteEnd);
    if (end >= 0) {
      return this.finishPaste(
        this.pending.slice(0, end),
        this.pending.slice(end + pasteEnd.length),
      );
    }
    const certain = Math.max(0, this.pending.length - pasteEnd.length);
    if ((this.pasted?.length ?? 0) < longestPaste) this.pasted += this.pending.slice(0, certain);
    this.pending = this.pending.slice(certain);
    return undefined;
  }

  private finishPaste(last: string, rest: string): Input {
    const text = decodeLatin1Bytes(this.pasted + last);
    this.pasted = undefined;
    this.pending = rest;
    return { kind: 'paste', text };
  }

  private step(bytes: string, final: boolean): Step {
    if (bytes[0] !== esc) return this.character(bytes, final);
    const rest = bytes.slice(1, longestSequence);
    const escapeKey = { length: 1, input: namedKey('esc') };
    if (rest === '') return final ? escapeKey : 'incomplete';
    if (rest[0] === esc) {
      // Only rxvt sends Alt and a cursor key this way; elsewhere it is Esc and then that key.
      if (this.dialect !== 'rxvt') return escapeKey;
      if (rest === esc && !final) return 'incomplete';
      const next = /^\x1b[[O]/.test(rest) ? this.step(rest, final) : undefined;
      return next === 'incomplete' || next?.input?.kind === 'key' ? withAlt(next) : escapeKey;
    }
    if (rest[0] === '\t' && this.dialect === 'linux') {
      return { length: 2, input: namedKey('tab', qualifier.leftShift) };
    }
    const sequence = this.sequence(rest);
    if (sequence === 'incomplete' && !final && bytes.length < longestSequence) return sequence;
    if (sequence === 'incomplete' && rest.length > 1) return { length: rest.length + 1 };
    if (sequence && sequence !== 'incomplete') return { ...sequence, length: sequence.length + 1 };
    return withAlt(this.character(rest, final));
  }

  private character(bytes: string, final: boolean): Step {
    const candidate = bytes.slice(0, utf8SequenceLength(bytes.charCodeAt(0)));
    const couldGrow = candidate.length < utf8SequenceLength(bytes.charCodeAt(0));
    if (couldGrow && !final && /^.[\x80-\xbf]*$/s.test(candidate)) return 'incomplete';
    const [character = ''] = decodeLatin1Bytes(candidate);
    return {
      length: character.isWellFormed() ? candidate.length : 1,
      input: characterKey(character),
    };
  }

  /** What follows an escape, if it is a sequence at all. */
  private sequence(rest: string): Step | undefined {
    if (rest[0] === '[') return this.bracketSequence(rest);
    if (/^O[\d;]*$/.test(rest) || partialStringStart.test(rest)) return 'incomplete';
    const shifted = /^O(?:\d;)?(\d*)([A-Za-z])/.exec(rest);
    if (shifted) {
      const input = singleShiftKey(shifted[2] ?? '', qualifiersOf(Number(shifted[1])));
      return input && { length: shifted[0].length, input };
    }
    if (!stringStart.test(rest)) return undefined;
    // Any other control character is a key that cuts the string short.
    const end = /\x07|\x1b\\|(?=[\0-\x1a]|\x1b[^\\])/.exec(rest);
    if (!end) return 'incomplete';
    return { length: end.index + end[0].length, input: stringSequence(rest.slice(0, end.index)) };
  }

  private bracketSequence(rest: string): Step | undefined {
    if (rest[1] === '[') {
      if (rest.length < 3) return 'incomplete';
      const number = 'ABCDE'.indexOf(rest.charAt(2)) + 1;
      return number > 0 ? { length: 3, input: namedKey(`f${number}`) } : undefined;
    }
    if (rest[1] === 'M') {
      // Terminals without SGR mouse reports send three raw bytes.
      if (rest.length < 5) return 'incomplete';
      const values = [2, 3, 4].map((index) => rest.charCodeAt(index) - 32);
      return { length: 5, input: mouseInput(values, ((values[0] ?? 0) & 3) === 3) };
    }
    const [report, row, column] = (this.expectsPosition && /^\[(\d+);(\d+)R/.exec(rest)) || [];
    if (report) {
      const point = { x: Number(column) - 1, y: Number(row) - 1 };
      return { length: report.length, input: { kind: 'reply', about: 'position', ...point } };
    }
    // rxvt ends a key with `$`, which in every other sequence is not the end.
    const [whole = '', body] = /^\[(?:(\d+\$|[ -?]*[@-~])|[ -?]*)/.exec(rest) ?? [];
    if (body)
      return { length: whole.length, input: controlSequence(body, this.dialect, this.held) };
    if (whole.length === rest.length) return 'incomplete';
    return whole.length > 1 ? { length: whole.length } : undefined;
  }
}
