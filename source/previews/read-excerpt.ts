import { attempt } from '../base/errors.ts';
import { shippedPath } from '../base/folders.ts';
import { isWithin, type Path } from '../base/path.ts';
import { unpackedName } from '../file-systems/compression/packers.ts';
import { withFile } from '../file-systems/open-file.ts';
import type { Call } from '../workers/protocol.ts';
import { type Content, withContent } from './content.ts';
import { examine } from './examine.ts';
import type { Excerpt, ExcerptRequest, TextForm } from './excerpt.ts';
import { hexRows } from './hex.ts';
import { languageOf } from './languages.ts';
import { LineReader } from './lines.ts';
import { styledLine } from './manual-page.ts';
import { pictureKindOf } from './picture-kind.ts';
import { codecFor, detectTextForm } from './text-form.ts';

/** Colouring is right only from the start of a file, so near the start the excerpt begins there. */
const colouredFromStart = 64 << 10;
const mostColoured = 128 << 10;
/** Grammars can take quadratic time on long lines, which are mostly generated anyway. */
const longestColouredLine = 2000;
/** More than an excerpt reads beyond its position. */
const unpackedAhead = 768 << 10;

async function textExcerpt(
  file: Content,
  form: TextForm,
  request: ExcerptRequest,
): Promise<Excerpt> {
  const { position, aligned, reach } = request;
  const { size, packing } = file;
  const name = packing ? unpackedName(request.name) : request.name;
  const reader = new LineReader(file, form, await codecFor(form.encoding));
  const exact = aligned && position >= form.skip && position < size;
  const start = exact ? position : await reader.lineStart(Math.min(position, size - 1));
  const language = languageOf(
    name,
    (await file.read(form.skip, 200)).toString().split('\n')[0] ?? '',
  );
  const before = await reader.before(
    start,
    language && start < colouredFromStart ? start + 1 : reach,
  );
  const { lines, end } = await reader.after(start, reach);
  const atStart = (before[0]?.offset ?? start) <= form.skip;
  return {
    lines: [...before, ...lines],
    anchor: before.length,
    atStart,
    atEnd: end >= size,
    end,
    size,
    form,
    hex: false,
    language,
    packing,
  };
}

async function pictureIn(
  path: Path,
  { form, lines, atStart }: Excerpt,
  unpack: boolean,
): Promise<Excerpt['picture']> {
  // Of all text, only SVG and PDF are drawn.
  if (form && atStart && !/^\s*([<%]|$)/.test(lines[0]?.text ?? '.')) return undefined;
  const kind = pictureKindOf(await examine(path, unpack));
  return kind && { kind, version: await withFile(path, ({ version }) => version) };
}

/** Reports the plain text first, in case colouring it takes long. */
export async function readExcerpt(call: Call<Excerpt>, request: ExcerptRequest): Promise<Excerpt> {
  const { unpack, whole, position } = request;
  const wanted = { unpack, length: whole ? undefined : position + unpackedAhead };
  const read = await withContent(call.path, wanted, async (file): Promise<Excerpt> => {
    const form = await detectTextForm(file);
    if (!(request.hex ?? !form)) {
      return textExcerpt(file, form ?? { encoding: 'utf-8', skip: 0, lineEnd: '\n' }, request);
    }
    const rows = await hexRows(file, request);
    const { size, packing } = file;
    return {
      ...rows,
      atEnd: rows.end >= size,
      size,
      form,
      hex: true,
      language: undefined,
      packing,
    };
  });
  const plain = { ...read, picture: await pictureIn(call.path, read, unpack) };
  const { lines, language, end } = plain;
  if (!plain.hex && isWithin(call.path, shippedPath('dist/manual')))
    return { ...plain, lines: lines.map(styledLine) };
  const affordable =
    end - (lines[0]?.offset ?? 0) <= mostColoured &&
    lines.every(({ text }) => text.length <= longestColouredLine);
  if (!language || !affordable || lines.length === 0) return plain;
  call.report(plain);
  const { highlight } = await import('./lazy/highlight.ts');
  return { ...plain, lines: attempt(() => highlight(lines, language)) ?? lines };
}
