import { shippedPath } from '../../base/folders.ts';
import { baseName, isWithin, type Path } from '../../base/path.ts';
import type { Excerpt } from '../../previews/excerpt.ts';
import { callWorker } from '../../workers/client.ts';
import { outrunsExcerpt, type Page, type Reader, scrollReader } from '../state/reader.ts';
import type { State } from '../state/state.ts';
import type { Store } from '../state/store.ts';

/** How long plain text is held back in the hope of showing it in colour at once. */
const colourTimeoutMs = 120;
const colourLimit = 5000;

export interface Spot {
  readonly position: number;
  readonly aligned?: boolean;
  readonly hex?: boolean | undefined;
  /** Pages to read on either side. */
  readonly pages?: number;
}

export interface Reading {
  readonly store: Store<State>;
  readonly signal: AbortSignal;
  readonly page: Page;
  /** Whether a packed file is wanted whole, for its size and for searching. */
  readonly whole?: boolean;
}

/** Swaps coloured lines in wherever the plain ones are still shown. */
function withColours(state: State, plain: Excerpt, excerpt: Excerpt): State {
  const swap = <Shown extends object>(shown: Shown): Shown => {
    const { reader } = shown as { reader?: Reader };
    return reader?.excerpt === plain ? { ...shown, reader: { ...reader, excerpt } } : shown;
  };
  return {
    ...state,
    preview: state.preview && swap(state.preview),
    windows: state.windows.map(swap),
  };
}

/** Reads the part of a file around a position, with that position's line at the top. */
export async function readAt(
  { store, signal, page, whole = false }: Reading,
  path: Path,
  spot: Spot,
): Promise<Reader> {
  const { position, aligned = false, hex, pages = 6 } = spot;
  const reach = Math.ceil(page.height * pages);
  const { unpack } = store.state.settings;
  const request = {
    name: baseName(path),
    position,
    aligned,
    hex,
    reach,
    width: page.width,
    unpack,
    whole,
  };
  const stop = new AbortController();
  const abort = (): void => stop.abort(signal.reason);
  signal.addEventListener('abort', abort);
  let timer: NodeJS.Timeout | undefined;
  const excerpt = await new Promise<Excerpt>((resolve, reject) => {
    let shown: Excerpt | undefined;
    const onProgress = (plain: Excerpt): void => {
      timer = setTimeout(() => {
        shown = plain;
        timer = setTimeout(abort, colourLimit);
        resolve(plain);
      }, colourTimeoutMs);
    };
    const onResult = (result: Excerpt): void => {
      const plain = shown;
      if (plain) store.update((state) => withColours(state, plain, result));
      resolve(result);
    };
    callWorker('readExcerpt', path, request, {
      signal: stop.signal,
      // The manual may be read from inside any root.
      within: isWithin(path, shippedPath('dist/manual')) ? undefined : store.state.root,
      onProgress,
    })
      .then(onResult, reject)
      .finally(() => {
        clearTimeout(timer);
        signal.removeEventListener('abort', abort);
      });
  });
  signal.throwIfAborted();
  return { path, excerpt, line: excerpt.anchor, row: 0, left: 0 };
}

/** Reads the same spot again: further on either side, in another form, or after a change. */
export async function reread(
  reading: Reading,
  reader: Reader,
  hex = reader.excerpt.hex,
): Promise<Reader> {
  const position = reader.excerpt.lines[reader.line]?.offset ?? 0;
  const aligned = hex === reader.excerpt.hex;
  const fresh = await readAt(reading, reader.path, { position, aligned, hex });
  return aligned ? { ...fresh, row: reader.row, left: reader.left } : fresh;
}

/** Scrolls by rows, or with an infinite distance to an end. Waits only if it has to read. */
export function scrollFile(
  reading: Reading,
  reader: Reader,
  distance: number,
): Reader | Promise<Reader> {
  const { page } = reading;
  if (!Number.isFinite(distance)) {
    // Always read anew, so that the end of a growing log is its present end.
    const spot = { position: distance < 0 ? 0 : Number.MAX_SAFE_INTEGER, hex: reader.excerpt.hex };
    return readAt(reading, reader.path, spot).then((fresh) =>
      scrollReader(fresh, distance < 0 ? 0 : Number.MAX_SAFE_INTEGER, page),
    );
  }
  if (!outrunsExcerpt(reader, distance, page)) return scrollReader(reader, distance, page);
  return reread(reading, reader).then((fresh) => scrollReader(fresh, distance, page));
}
