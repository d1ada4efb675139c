import { bytesAsPattern } from '../base/bytes.ts';
import { nativePathOf } from '../file-systems/open-file.ts';
import type { Call } from '../workers/protocol.ts';
import { withContent } from './content.ts';
import type { TextForm } from './excerpt.ts';
import { LineReader } from './lines.ts';
import { ignoresCase } from './search-pattern.ts';
import { type Codec, codecFor } from './text-form.ts';

export interface SearchRequest {
  readonly query: string;
  readonly from: number;
  readonly backward: boolean;
  readonly form: TextForm | undefined;
  readonly unpack: boolean;
}

/** Below the size at which Node moves strings out of the heap, where they are freed late. */
const chunkLength = 512 << 10;
const reportEvery = 64;

/** Matches the query's bytes in the file's encoding, so that the file need not be decoded. */
function bytePattern(query: string, codec: Codec): RegExp | undefined {
  if (codec.decode(codec.encode(query)) !== query) return undefined;
  const escaped = (text: string): string => bytesAsPattern(codec.encode(text));
  const characters = [...query].map((character) => {
    const upper = character.toUpperCase();
    const either =
      ignoresCase(query) && upper !== character && codec.decode(codec.encode(upper)) === upper;
    return either ? `(?:${escaped(character)}|${escaped(upper)})` : escaped(character);
  });
  return new RegExp(characters.join(''), 'g');
}

/** Overlapping matches too, since the one that counts may begin inside one that does not. */
function* matchStarts(text: string, pattern: RegExp, before: number): Generator<number> {
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match && match.index < before; match = pattern.exec(text)) {
    yield match.index;
    pattern.lastIndex = match.index + 1;
  }
}

/** The position of the first match from `from` on, or of the last before it. Reports how far it is. */
export async function findText(
  call: Call<number>,
  request: SearchRequest,
): Promise<number | undefined> {
  const { query, from, backward, form, unpack } = request;
  return withContent(await nativePathOf(call.path), { unpack }, async (file) => {
    const codec = await codecFor(form?.encoding ?? 'utf-8');
    const pattern = bytePattern(query, codec);
    if (!pattern) return undefined;
    const reader = form && new LineReader(file, form, codec);
    const overlap = query.length * 8;
    const buffer = Buffer.allocUnsafe(chunkLength + overlap);
    for (let chunk = 0; ; chunk++) {
      const end = backward ? from - chunk * chunkLength : from + (chunk + 1) * chunkLength;
      const start = Math.max(0, end - chunkLength);
      if (end <= 0 || (!backward && start >= file.size)) return undefined;
      if (chunk % reportEvery === reportEvery - 1) call.report(start / file.size);
      const text = (await file.read(start, end - start + overlap, buffer)).toString('latin1');
      const starts = matchStarts(text, pattern, end - start);
      for (const index of backward ? [...starts].reverse() : starts) {
        // The same bytes may also be the end of one character and the start of the next.
        if (!reader || (await reader.characterStart(start + index)) === start + index)
          return start + index;
      }
    }
  });
}

/** Where a line starts, counting from one; the end of the file if it has fewer. */
export async function findLine(
  call: Call<number>,
  { line, form, unpack }: { line: number; form: TextForm; unpack: boolean },
): Promise<number> {
  return withContent(await nativePathOf(call.path), { unpack }, async (file) => {
    const reader = new LineReader(file, form, await codecFor(form.encoding));
    const buffer = Buffer.allocUnsafe(chunkLength);
    let left = line - 1;
    for (let chunk = 0; left > 0 && chunk * chunkLength < file.size; chunk++) {
      const start = chunk * chunkLength;
      if (chunk % reportEvery === reportEvery - 1) call.report(start / file.size);
      const bytes = await file.read(start, chunkLength, buffer);
      for (let end = reader.nextEnd(bytes, 0); end >= 0; end = reader.nextEnd(bytes, end)) {
        if (--left === 0) return start + end;
      }
    }
    return left > 0 ? file.size : 0;
  });
}
