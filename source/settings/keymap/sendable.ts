import { message } from '../../base/messages.ts';
import { eitherAlt, eitherShift, hasCase, qualifier, qualifierKey } from '../../terminal/input.ts';
import { type Description, isSymbol } from './description.ts';

/** How a terminal sends keys, from the least able to the most. */
const protocols = ['console', 'plain', 'modify-other-keys', 'kitty'] as const;
export type Protocol = (typeof protocols)[number];

const { control, leftShift, leftAlt, numericPad, leftCommand } = qualifier;
const sentByAll = control | leftShift | leftAlt | numericPad;
const mouseButtons = qualifier.leftButton | qualifier.middleButton | qualifier.rightButton;
const kittyOnlyKeys = ['pause', 'scrlock', 'prtscr', 'numlock', qualifierKey];
const keypadKeys = /^([\d.+*/=,-]|return)$/;
const keypadMovements = /^(up|down|left|right|page_up|page_down|home|end|insert|delete)$/;

/** Whether only the kitty protocol's fullest mode reports this. */
export function needsEveryKeyEvent({ eventClass, key, required, on }: Description): boolean {
  const beyond = required.some((mask) => !(mask & (sentByAll | leftCommand)));
  return eventClass === 'rawkey' && (on !== 'press' || beyond || kittyOnlyKeys.includes(key));
}

function leastProtocol(description: Description): Protocol {
  const { key, required } = description;
  if (required.includes(leftCommand)) return 'kitty';
  if (required.includes(numericPad) && keypadMovements.test(key)) return 'kitty';
  if (
    needsEveryKeyEvent({ ...description, on: description.on === 'both' ? 'press' : description.on })
  ) {
    return 'kitty';
  }
  const withControl = required.includes(control);
  const withShift = required.some((mask) => mask & eitherShift);
  const ambiguous = (is: boolean): Protocol => (is ? 'modify-other-keys' : 'console');
  const withAlt = required.some((mask) => mask & eitherAlt);
  // The Linux console sends for Shift-Tab what others send for Alt-Tab.
  if (key === 'tab' && withAlt && !withControl && !withShift) return 'plain';
  if (key === 'tab') return ambiguous(withControl || (withAlt && withShift));
  if (key === 'esc' && withAlt) return 'modify-other-keys';
  if (key === 'space') return ambiguous(withShift);
  if (['return', 'esc', 'backspace'].includes(key)) return ambiguous(withControl || withShift);
  if (isSymbol(key)) return ambiguous(withControl && !'\\]^_'.includes(key));
  // Ctrl-I, Ctrl-J and Ctrl-M are the bytes of Tab and Enter.
  if ([...key].length === 1 && hasCase(key)) {
    return ambiguous(withControl && (withShift || !/[a-hkln-z]/.test(key)));
  }
  const onConsole =
    required.length === 0 || (/^f[1-8]$/.test(key) && required.join() === `${eitherShift}`);
  return onConsole ? 'console' : 'plain';
}

function whyNever({ eventClass, key, required }: Description): string | undefined {
  if (['event', 'pointerpos', 'timer'].includes(eventClass)) {
    return message('Topaz has no "{name}" events', { name: eventClass });
  }
  if (eventClass === 'rawmouse') {
    const sent = control | leftShift | leftAlt | mouseButtons;
    if (required.every((mask) => mask & sent)) return undefined;
    return message('terminals report only Shift, Ctrl and Alt with the mouse');
  }
  if (eventClass !== 'rawkey') {
    return key || required.length > 0 ? message('this event comes without keys') : undefined;
  }
  if (required.some((mask) => mask & mouseButtons)) {
    return message('terminals do not report mouse buttons with keys');
  }
  if (isSymbol(key) && required.some((mask) => !(mask & ~eitherShift))) {
    return message('write the character that Shift gives, without "shift"');
  }
  if (required.includes(numericPad) && !keypadKeys.test(key) && !keypadMovements.test(key)) {
    return message('the keypad has no such key');
  }
  return undefined;
}

/** Why a terminal that speaks `protocol` cannot send this, if it cannot. */
export function whyUnsendable(description: Description, protocol: Protocol): string | undefined {
  const never = whyNever(description);
  if (never || description.eventClass !== 'rawkey') return never;
  const needed = leastProtocol(description);
  if (protocols.indexOf(needed) <= protocols.indexOf(protocol)) return undefined;
  if (needed === 'plain')
    return message('the Linux console does not send these qualifiers with this key');
  return needed === 'kitty'
    ? message('it needs the kitty keyboard protocol')
    : message('it needs the kitty keyboard protocol or modifyOtherKeys');
}
