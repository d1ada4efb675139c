import { rgbColor } from '../color.ts';
import { type Input, type MouseInput, qualifier, type Reply } from '../input.ts';
import { codeKey, type HeldQualifiers } from './kitty-keys.ts';
import { controlSequenceKey, type Dialect, qualifiersOf } from './legacy-keys.ts';

const buttons = ['left', 'middle', 'right', 'none'] as const;

/** `column` and `row` count from one, as the terminal does. */
export function mouseInput(
  [code = 0, column = 1, row = 1]: readonly number[],
  released: boolean,
): MouseInput | undefined {
  const wheel = code & 64;
  // Sideways wheels and extra buttons have no meaning here.
  if (code & 128 || (wheel && code & 2)) return undefined;
  let action: MouseInput['action'] = released ? 'release' : 'press';
  if (code & 32) action = (code & 3) === 3 ? 'move' : 'drag';
  if (wheel) action = code & 1 ? 'wheel-down' : 'wheel-up';
  return {
    kind: 'mouse',
    action,
    button: wheel ? 'none' : (buttons[code & 3] ?? 'none'),
    qualifiers: qualifiersOf(((code >> 2) & 7) + 1),
    x: column - 1,
    y: row - 1,
    double: false,
  };
}

function reply(
  prefix: string,
  [, ...features]: readonly number[],
  ending: string,
): Reply | undefined {
  if (prefix === '?' && ending === 'u') return { kind: 'reply', about: 'kitty' };
  if (prefix === '?' && ending === 'c')
    return {
      kind: 'reply',
      about: 'attributes',
      ...(features.includes(4) && { protocol: 'sixel' }),
    };
  if (prefix === '>' && ending === 'm') return { kind: 'reply', about: 'modify-other-keys' };
  return undefined;
}

/** What a whole `ESC [` sequence means. One that is not known means nothing, never a few keys. */
export function controlSequence(
  body: string,
  dialect: Dialect,
  held: HeldQualifiers,
): Input | undefined {
  const parts = /^([<=>?]?)([\d:;]*)(.)$/.exec(body);
  if (!parts) return undefined;
  const [, prefix = '', parameters = '', ending = ''] = parts;
  const groups = parameters.split(';').map((group) => group.split(':').map(Number));
  if (prefix === '<') return mouseInput(groups.flat(), ending === 'm');
  if (prefix) return reply(prefix, groups.flat(), ending);
  const [topic, height = 0, width = 0] = groups.flat();
  if (ending === 't' && topic === 6 && Math.min(width, height) > 1 && Math.max(width, height) < 200)
    return { kind: 'reply', about: 'cell', size: { width, height } };

  const [codes = [], [modifiers = 1, event = 1] = [], third = []] = groups;
  const [number = 0] = codes;
  const released = event === 3;
  if (ending === 'u') held.note(number, released);
  const qualifiers = held.refine(qualifiersOf(modifiers)) | (event === 2 ? qualifier.repeat : 0);
  let key = controlSequenceKey(number, ending, qualifiers, dialect);
  if (ending === 'u' || (ending === '~' && number > 255)) key = codeKey(codes, qualifiers, third);
  if (ending === '~' && number === 27) key = codeKey(third, qualifiers);
  return key && released ? { ...key, released, text: '' } : key;
}

/** What a whole string sequence (`ESC ]`, `ESC P`, `ESC _`) means. */
export function stringSequence(body: string): Reply | undefined {
  if (/^_Gi=\d+;OK$/.test(body)) return { kind: 'reply', about: 'graphics', protocol: 'kitty' };
  if (/^P>\|(iTerm2|WezTerm|mintty)/.test(body))
    return { kind: 'reply', about: 'graphics', protocol: 'iterm2' };
  const channels = /^\]11;rgba?:([\da-f]+)\/([\da-f]+)\/([\da-f]+)/i.exec(body);
  if (!channels) return undefined;
  const [red = 0, green = 0, blue = 0] = channels
    .slice(1)
    .map((digits) => Number.parseInt(digits.repeat(2).slice(0, 2), 16));
  return { kind: 'reply', about: 'background', color: rgbColor(red, green, blue) };
}
