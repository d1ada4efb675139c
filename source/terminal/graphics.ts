// Pictures in the terminal's own pixels.
import type { Point, Size } from '../base/geometry.ts';
import type { Reply } from './input.ts';

export const protocols = ['kitty', 'iterm2', 'sixel'] as const;
export type Protocol = (typeof protocols)[number];

/** Its size is in cells. */
export interface Graphic extends Size {
  readonly protocol: Protocol;
  readonly sequence: string;
}

export interface PlacedGraphic extends Point {
  readonly graphic: Graphic;
}

/** What the terminal has said of itself. */
export interface Abilities {
  readonly protocols: readonly Protocol[];
  readonly cell?: Size;
}

type Environment = Readonly<Record<string, string | undefined>>;

const kittyId = 7201;
const kittyChunk = 4096;

/** tmux claims sixel whether or not the terminal outside has it, and takes kitty's query for a title. */
function inMultiplexer({ TMUX, STY, TERM = '' }: Environment): boolean {
  return Boolean(TMUX || STY) || /^(tmux|screen)/.test(TERM);
}

function passedOn(sequence: string): string {
  return process.env.TMUX ? `\x1bPtmux;${sequence.replaceAll('\x1b', '\x1b\x1b')}\x1b\\` : sequence;
}

/** Asks for the size of a cell, the terminal's name, and kitty's protocol. The device attributes tell of sixel. */
export function graphicsQuery(environment: Environment): string {
  const wouldPrint = environment.TERM === 'linux' || environment.TERM_PROGRAM === 'Apple_Terminal';
  if (wouldPrint) return '';
  return inMultiplexer(environment)
    ? '\x1b[16t'
    : `\x1b[16t\x1b[>0q\x1b_Gi=${kittyId},s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\`;
}

export function withReply(abilities: Abilities, reply: Reply): Abilities {
  if (reply.about === 'cell') return { ...abilities, cell: reply.size };
  const protocol = 'protocol' in reply ? reply.protocol : undefined;
  return !protocol || abilities.protocols.includes(protocol)
    ? abilities
    : { ...abilities, protocols: [...abilities.protocols, protocol] };
}

export function bestProtocol(abilities: Abilities, environment: Environment): Protocol | undefined {
  if (inMultiplexer(environment)) return undefined;
  const named = environment.LC_TERMINAL === 'iTerm2' || environment.TERM_PROGRAM === 'iTerm.app';
  return protocols.find((own) => abilities.protocols.includes(own) || (own === 'iterm2' && named));
}

export function kittySequence(png: Buffer, { width, height }: Size): string {
  const chunks = png.toString('base64').match(RegExp(`.{1,${kittyChunk}}`, 'g')) ?? [];
  const first = `a=T,f=100,i=${kittyId},c=${width},r=${height},C=1,q=2,`;
  return chunks
    .map((chunk, index) =>
      passedOn(
        `\x1b_G${index === 0 ? first : ''}m=${Number(index < chunks.length - 1)};${chunk}\x1b\\`,
      ),
    )
    .join('');
}

export function itermSequence(png: Buffer, { width, height }: Size): string {
  const options = `inline=1;size=${png.length};width=${width};height=${height};preserveAspectRatio=0`;
  return passedOn(`\x1b]1337;File=${options}:${png.toString('base64')}\x07`);
}

/** Only kitty keeps a picture apart from the cells; the others lose it when those are written. */
export function removal(graphic: Graphic | undefined): string {
  return graphic?.protocol === 'kitty' ? passedOn(`\x1b_Ga=d,d=I,i=${kittyId},q=2\x1b\\`) : '';
}
