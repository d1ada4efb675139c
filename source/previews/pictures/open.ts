import { readImages } from '../../amiga/icons/images/images.ts';
import { decodeIff } from '../../amiga/iff/ilbm.ts';
import type { Bitmap } from '../../base/bitmap.ts';
import { attempt, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { type Source, sourceOver } from '../../base/picture-source.ts';
import { withContent } from '../content.ts';
import { examine } from '../examine.ts';
import { pictureKindOf } from '../picture-kind.ts';
import { firstPage, videoFrame } from './programs.ts';

const largestFile = 1e9;

/** Nothing if the optional package is missing, or does not fit this system. */
export function nativeCodec(): typeof import('./lazy/native-codec.ts') | undefined {
  return attempt(() => require('./lazy/native-codec.ts'));
}

export function loadPlainCodec(): Promise<typeof import('./lazy/plain-codec.ts')> {
  return import('./lazy/plain-codec.ts');
}

/** Tells the format by content, also through a packer. */
export async function openPicture(path: Path): Promise<Source> {
  const facts = await examine(path, true);
  const kind = pictureKindOf(facts);
  if (!kind || (facts.packed && (kind === 'pdf' || kind === 'frame')))
    throw new Refusal(message('Not a picture that Topaz can show'), 'ENOTPICTURE');
  if (kind === 'pdf' || kind === 'frame')
    return sourceOver(await (kind === 'pdf' ? firstPage : videoFrame)(path));
  const bytes = await withContent(path, { unpack: true }, async (file) => {
    if (file.size > largestFile)
      throw new Refusal(message('The picture file is above the limit of 1 GB'));
    return file.read(0, file.size);
  });
  if (kind === 'iff') return decodeIff(bytes);
  if (kind === 'icon') {
    const { frames, aspect } = readImages(bytes);
    return sourceOver(frames[0], aspect);
  }
  const codec = kind === 'common' ? nativeCodec() : undefined;
  return codec ? codec.decode(bytes) : (await loadPlainCodec()).decode(bytes, facts.mime);
}

export async function encodePng(bitmap: Bitmap): Promise<Buffer> {
  return (nativeCodec() ?? (await loadPlainCodec())).encodePng(bitmap);
}
