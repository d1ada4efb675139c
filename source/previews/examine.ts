import { baseName, type Path } from '../base/path.ts';
import { packerOf } from '../file-systems/compression/packers.ts';
import { inputLength, unpackedHead } from '../file-systems/compression/unpack.ts';
import { requireItem } from '../file-systems/file-system.ts';
import { type OpenFile, withItem } from '../file-systems/open-file.ts';
import { fileSystemAt } from '../file-systems/registry.ts';
import { type Facts, headLength } from '../file-types/facts.ts';
import type { EntryKind } from '../places/listing.ts';
import { interpreterOf } from './interpreter.ts';
import { isText } from './text-form.ts';

const specialMimes: Partial<Record<EntryKind, string>> = {
  folder: 'inode/directory',
  pipe: 'inode/fifo',
  socket: 'inode/socket',
  'character-device': 'inode/chardevice',
  'block-device': 'inode/blockdevice',
};

const sampleLength = 8192;
/** Zip, ID3, TIFF, ASF and Matroska files tell their exact kind only further in. */
const tellsLate = /^(PK|ID3|II|MM|0&\xb2|\x1aE)/;
const longSampleLength = 512 << 10;
/** Text that happens to start with "BM" or "MZ" is no picture and no program. */
const textualMimes =
  /^(text\/|model\/stl|application\/(xml|rtf|pdf|postscript|eps|pgp|x-ms-regedit|x-unix-archive|x-deb|x-cpio))/;

/** How those begin, or a byte order mark. Other text need not go through the detector. */
const textualStart = /^([<{%!\0\x80-\xff]|BEGIN|solid|WEBVTT|-----|REGEDIT|Windows|0707)/;

let detector: Promise<typeof import('./lazy/detect.ts')> | undefined;

async function detect(sample: Buffer): Promise<{ mime: string; ext: string } | undefined> {
  detector ??= import('./lazy/detect.ts');
  return (await detector).fileTypeFromBuffer(sample).catch(() => undefined);
}

async function factsOf(sample: Buffer, whole: boolean): Promise<Omit<Facts, 'executable'>> {
  const head = sample.toString('latin1', 0, headLength);
  if (sample.length === 0) return { head, mime: 'inode/x-empty', text: true };
  const text = isText(sample.subarray(0, sampleLength), !whole || sample.length > sampleLength);
  const found = text && !textualStart.test(head) ? undefined : await detect(sample);
  // The detector takes every IFF file for AIFF.
  const otherIff = found?.mime === 'audio/aiff' && !head.startsWith('AIF', 8);
  const trusted =
    found && !otherIff && (!text || textualMimes.test(found.mime)) ? found : undefined;
  const mime = trusted?.mime.split(';')[0] ?? (text ? 'text/plain' : 'application/octet-stream');
  return { head, mime, text, extension: trusted?.ext, interpreter: interpreterOf(head) };
}

async function contentFacts(file: OpenFile, unpack: boolean): Promise<Omit<Facts, 'executable'>> {
  let sample = await file.read(0, sampleLength);
  const packer = unpack ? packerOf(sample) : undefined;
  const inside =
    packer &&
    (await unpackedHead(await file.load(inputLength(packer, sampleLength)), sampleLength));
  if (inside) return { ...(await factsOf(inside.head, false)), packed: inside.packer };
  if (file.size > sampleLength && tellsLate.test(sample.toString('latin1', 0, 3))) {
    sample = await file.read(0, Math.min(file.size, longSampleLength));
  }
  return factsOf(sample, sample.length >= file.size);
}

function specialFacts(kind: EntryKind): Facts | undefined {
  const mime = specialMimes[kind];
  return mime ? { head: '', mime, text: false, executable: false } : undefined;
}

/** The deep scan's look at one entry, whose path has no links left. Special files stay unopened. */
export async function examine(path: Path, unpack: boolean): Promise<Facts> {
  const fileSystem = await fileSystemAt(path);
  const item = await requireItem(fileSystem, path);
  const special = specialFacts(item.kind);
  if (special) return special;
  const executable = (item.mode & 0o111) !== 0;
  return {
    ...(await withItem(fileSystem, item, (file) => contentFacts(file, unpack))),
    executable,
    realName: baseName(path),
  };
}
