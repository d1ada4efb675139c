import { decodeLatin1Bytes } from '../../base/bytes.ts';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Member } from './member.ts';

const mostSampled = 300;

async function decoderFor(
  samples: readonly string[],
  wanted: string,
): Promise<(bytes: string) => string> {
  if (samples.length === 0 || wanted === 'bytes') return decodeLatin1Bytes;
  const { iconv, guessNameEncoding } = await import('./lazy/legacy-names.ts');
  const encoding =
    wanted === 'auto' ? guessNameEncoding(Buffer.from(samples.join('\n'), 'latin1')) : wanted;
  if (!iconv.encodingExists(encoding))
    throw new Refusal(message('archive_names: there is no encoding "{encoding}"', { encoding }));
  return (bytes) => {
    const text = iconv.decode(Buffer.from(bytes, 'latin1'), encoding);
    // Two names must not become one.
    return text.includes('\ufffd') ? decodeLatin1Bytes(bytes) : text;
  };
}

/** Names that are valid UTF-8 are taken for that; all others are in one encoding, `wanted` or guessed. */
export async function decodeNames(members: readonly Member[], wanted: string): Promise<void> {
  const isUnicode = (bytes: string): boolean => decodeLatin1Bytes(bytes).isWellFormed();
  const odd = members.filter(
    ({ legacy, name, link }) => legacy && /[\x80-\xff]/.test(link ? name + link : name),
  );
  const samples = odd
    .map(({ name, link }) => (isUnicode(name) ? (link ?? '') : name))
    .filter((bytes) => !isUnicode(bytes));
  const decode = await decoderFor(samples.slice(0, mostSampled), wanted);
  // Two bytes of a Japanese or Chinese name may be valid UTF-8 by chance, and then are a rare letter.
  const isChance = (bytes: string): boolean =>
    samples.length > 0 && /[\u0180-\u02ff]/.test(decodeLatin1Bytes(bytes));
  const read = (bytes: string): string =>
    (isUnicode(bytes) && !isChance(bytes) ? decodeLatin1Bytes : decode)(bytes);
  for (const member of odd)
    Object.assign(member, { name: read(member.name), link: member.link && read(member.link) });
}

/** A name as a path below the archive's top, whatever it claims: no root, no `..`, and no zero byte. */
export function confined(name: string, backslashes: boolean): string {
  if (!/[\\\0]|(^|\/)\.{0,2}(\/|$)/.test(name)) return name;
  const steps = name.replaceAll('\0', '_').split(backslashes ? /[/\\]/ : '/');
  return steps.filter((step) => !/^\.{0,2}$/.test(step)).join('/');
}
