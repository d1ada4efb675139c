// The ARexx commands of Scale, SwazInfo and AmiStart, as commands of Topaz.

import { firstAnswer } from '../../app/feature.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import type { State } from '../../app/state/state.ts';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { checkValue, flag, integer, type ValueKind } from '../../base/value-kinds.ts';
import { factorRange } from '../../previews/pictures/view.ts';

export interface Call {
  readonly words: readonly string[];
  readonly state: State;
  /** A path as the sender means it, which may begin with an Amiga volume. Its `..` is left to the command. */
  locate(written: string): string;
}

interface Translation {
  readonly usage: string;
  translate(call: Call): Invocation[];
}

const factor = integer(factorRange.least, factorRange.most);

function read<Value>(kind: ValueKind<Value>, name: string, word = ''): Value {
  return checkValue(kind, name, kind.fromText(word));
}

export const always = (...invocations: Invocation[]): Translation => ({
  usage: '',
  translate: () => invocations,
});

export const switching = (act: (on: boolean, state: State) => Invocation[]): Translation => ({
  usage: 'YES|NO',
  translate: ({ words, state }) => act(read(flag, message('The argument'), words[0]), state),
});

export const scaling = (
  act: (x: string, y: string, state: State) => Invocation[],
): Translation => ({
  usage: 'X Y',
  translate: ({ words: [x, y], state }) =>
    act(String(read(factor, 'X', x)), String(read(factor, 'Y', y)), state),
});

function addItem({ words, locate }: Call): Invocation[] {
  const given = new Map<string, string>();
  for (const word of words) {
    const [, keyword, value = ''] = /^(NAME|ICON|DIR|FILE)=(.*)$/is.exec(word) ?? [];
    if (!keyword)
      throw new Refusal(message('"{word}" is none of NAME=, ICON=, DIR= and FILE=', { word }));
    given.set(keyword.toUpperCase(), value.replace(/^"(.*)"$/s, '$1'));
  }
  const [name, file, icon = ''] = [given.get('NAME'), given.get('FILE'), given.get('ICON')];
  if (!name || !file) throw new Refusal(message('ADDITEM needs NAME= and FILE='));
  const located = (written: string): string =>
    /[/:]|.\.info$/i.test(written) ? locate(written) : written;
  return [['start-add-item', given.get('DIR') ?? 'ROOT', name, located(icon), located(file)]];
}

/** In a usage, a word in brackets may be left out. */
const arexxCommands: Readonly<Record<string, Translation>> = {
  ICONMAG: scaling((x, y) => [
    ['set', 'icon_x', x],
    ['set', 'icon_y', y],
  ]),
  SCALEICONS: switching((on) => [['set', 'icon_scaling', String(on)]]),
  MOVEICONS: switching((on) => [['set', 'icon_room', String(on)]]),
  FILE: {
    usage: 'PATH [SCREEN]',
    translate: ({ words, locate }) => [['info', locate(words[0] ?? '')]],
  },
  SHOW: always(['popup', 'show']),
  HIDE: always(['popup', 'hide']),
  SHOWAPP: always(['set', 'taskbar', 'true']),
  HIDEAPP: always(['set', 'taskbar', 'false']),
  ADDITEM: { usage: 'NAME="Title" [ICON="icon"] [DIR="group"] FILE="program"', translate: addItem },
  SAVE: always(['start-save']),
  QUIT: always(['exit']),
  EXIT: always(['exit']),
};

/** A line's words, with double quotes taken off as ARexx hosts do. */
export function arexxWords(line: string): string[] {
  return (line.match(/(?:"[^"]*"|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ''));
}

export function translationOf(name: string): Translation | undefined {
  return arexxCommands[name] ?? firstAnswer(({ arexx }) => arexx?.[name]);
}

export function translateArexx(
  name: string,
  { usage, translate }: Translation,
  call: Call,
): Invocation[] {
  const parameters = usage.split(' ').filter(Boolean);
  const required = parameters.filter((word) => !word.startsWith('['));
  if (call.words.length < required.length || call.words.length > parameters.length)
    throw new Refusal(message('Usage: {usage}', { usage: `${name} ${usage}`.trim() }));
  return translate(call);
}

declare module '../../app/feature.ts' {
  interface Feature {
    /** Its ARexx commands, by their names in capitals. */
    readonly arexx?: Readonly<Record<string, Translation>>;
  }
}
