export interface Modes {
  readonly mouse: boolean;
  /** Asks for releases, repeats and the qualifier keys too, where the terminal can tell. */
  readonly everyKeyEvent: boolean;
}

/** Answered in order; every terminal answers the last, so that it marks the end. */
export const queries = {
  background: '\x1b]11;?\x1b\\',
  keyboard: '\x1b[?u\x1b[?4m\x1b[m',
  position: '\x1b[6n',
  last: '\x1b[c',
};

function switches({ mouse, everyKeyEvent }: Modes): (readonly [on: string, off: string])[] {
  const privateMode = (number: number) => [`\x1b[?${number}h`, `\x1b[?${number}l`] as const;
  const clicksAndDrags = [1000, 1002, 1006].map(privateMode);
  return [
    privateMode(1049), // the alternate screen
    ['\x1b[?25l', '\x1b[?25h'], // no cursor
    ['\x1b[?7l', '\x1b[?7h'], // no wrapping at the right edge
    ['\x1b[8l', '\x1b[8h'], // no reordering of right-to-left text
    ['\x1b=', '\x1b>'], // the keypad has codes of its own
    privateMode(2004), // bracketed paste
    ['\x1b[>4;2m', '\x1b[>4m'], // modifyOtherKeys
    [`\x1b[>${everyKeyEvent ? 31 : 5}u`, '\x1b[<u'], // the kitty keyboard protocol
    ...(mouse ? clicksAndDrags : []),
  ];
}

export function enterSequence(modes: Modes): string {
  return `${switches(modes)
    .map(([on]) => on)
    .join('')}\x1b[m`;
}

export function leaveSequence(modes: Modes): string {
  const [screen, ...others] = switches(modes).map(([, off]) => off);
  // The clearing is for terminals that have no second screen to leave.
  return `${others.reverse().join('')}\x1b[m\x1b[H\x1b[J${screen}`;
}

export function clipboardSequence(bytes: Buffer): string {
  return `\x1b]52;c;${bytes.toString('base64')}\x07`;
}

/** The tracking modes exclude each other, so that for drags must be set again. */
export function pointerSequence(everyMove: boolean): string {
  return everyMove ? '\x1b[?1003h' : '\x1b[?1003l\x1b[?1002h';
}
