// What the workers do for icons. Whole icon files travel as Base64.

import { readFields, withFields } from '../../../amiga/icons/fields.ts';
import { iconBeside, iconSuffix, isAmigaIcon, readIconFile } from '../../../amiga/icons/files.ts';
import { switchIn } from '../../../amiga/icons/folder-view.ts';
import type { IconFields, IconImages } from '../../../amiga/icons/icon.ts';
import { readImages } from '../../../amiga/icons/images/images.ts';
import { encodeSmallPng } from '../../../amiga/icons/images/png.ts';
import type { TypeIcon } from '../../../amiga/icons/type-icons.ts';
import { encodeIlbm } from '../../../amiga/iff/write-ilbm.ts';
import type { Bitmap } from '../../../base/bitmap.ts';
import { attempt, causeOf, Refusal } from '../../../base/errors.ts';
import type { Point, Size } from '../../../base/geometry.ts';
import { message } from '../../../base/messages.ts';
import { baseName, childPath, type Path } from '../../../base/path.ts';
import { statusOf } from '../../../file-systems/local/describe.ts';
import type { Settings } from '../../../settings/schema.ts';
import type { Call } from '../../../workers/protocol.ts';
import { openPicture } from '../open.ts';
import { typeIconFile, typeImages } from './defaults.ts';
import { edited, type IconEdit, largestImage } from './edits.ts';
import { fittedIcon } from './scaling.ts';

export interface OpenIcon {
  readonly content: string;
  readonly fields: IconFields;
  /** The settings can be edited even if the pictures are damaged. */
  readonly images: IconImages | undefined;
}

/** Where an entry's icon is or would be. With a `fault`, what is there must be left alone. */
export interface IconSlot {
  readonly path: Path;
  readonly icon?: OpenIcon;
  readonly fault?: string;
  /** What is there is an icon, but cannot be read. */
  readonly damaged?: boolean;
}

export interface Tile {
  readonly bitmap: Bitmap;
  /** For under the cursor, if it has a second picture. */
  readonly selected?: Bitmap | undefined;
  /** Nothing for a type's icon. */
  readonly fields: IconFields | undefined;
}

export interface TileRequest {
  readonly entries: readonly { readonly name: string; readonly type: TypeIcon | undefined }[];
  readonly ownIcons: boolean;
  readonly scale: Point;
  readonly box: Size;
}

function opened(bytes: Buffer): OpenIcon {
  const fields = readFields(bytes);
  return { content: bytes.toString('base64'), fields, images: attempt(() => readImages(bytes)) };
}

/** An icon file stands for itself, and a volume keeps its icon inside. */
function iconFor(entry: Path, isVolume = false): Path | undefined {
  if (isAmigaIcon(entry)) return entry;
  const inside = isVolume ? ['Disk', 'disk'].map((name) => childPath(entry, name)) : [];
  return [...inside, entry].map(iconBeside).find(Boolean);
}

function slotOf(entry: Path, isVolume = false): IconSlot {
  const found = iconFor(entry, isVolume);
  const path = found ?? (((isVolume ? childPath(entry, 'Disk') : entry) + iconSuffix) as Path);
  const fault = (cause: string): IconSlot => ({ path, fault: `${baseName(path)}: ${cause}` });
  if (!found) return statusOf(path) ? fault(message('Not an Amiga icon')) : { path };
  try {
    return { path, icon: opened(readIconFile(path)) };
  } catch (error) {
    return { ...fault(causeOf(error)), damaged: true };
  }
}

function tileOf(path: Path, type: TypeIcon | undefined, request: TileRequest): Tile | undefined {
  const icon = request.ownIcons ? slotOf(path).icon : undefined;
  const images = icon?.images ?? (type && typeImages(type));
  if (!images) return undefined;
  const share = switchIn(icon?.fields.toolTypes ?? [], 'AMISTART_SMALL') ? 0.5 : 1;
  const box = { width: request.box.width * share, height: request.box.height * share };
  const fitted = (frame: Bitmap): Bitmap => fittedIcon(frame, images.aspect, request.scale, box);
  const [first, second] = images.frames;
  return {
    bitmap: fitted(first),
    selected: second && fitted(second),
    fields: icon?.images && icon.fields,
  };
}

function keptFields(former: IconFields, keep: Settings['icon_keep']): Partial<IconFields> {
  const { position, stack, defaultTool, toolTypes, window } = former;
  const parts = {
    position: { position },
    stack: { stack },
    tool: { defaultTool },
    tooltypes: { toolTypes },
    window: { window },
  };
  return Object.assign({}, ...keep.map((name) => parts[name]));
}

/** A photo is of no use as an icon at the most that the format holds. */
const photoSide = 64;

export const iconOperations = {
  tiles: ({ path }: Call, request: TileRequest): (Tile | undefined)[] =>
    request.entries.map(({ name, type }) => tileOf(childPath(path, name), type, request)),

  /** Without a name, that of the volume. */
  iconSlot: ({ path }: Call, name: string): IconSlot =>
    name ? slotOf(childPath(path, name)) : slotOf(path, true),

  editIcon: (_: Call, { content, edit }: { content: string; edit: IconEdit }): OpenIcon =>
    opened(edited(Buffer.from(content, 'base64'), edit)),

  typeIcon(
    _: Call,
    wanted: { type: TypeIcon; former: IconFields | undefined; keep: Settings['icon_keep'] },
  ): OpenIcon {
    const { type, former, keep } = wanted;
    return opened(withFields(typeIconFile(type), former ? keptFields(former, keep) : {}));
  },

  typeImages: (_: Call, type: TypeIcon): IconImages => typeImages(type),

  iconAsPng: (_: Call, { frame, aspect }: { frame: Bitmap; aspect: number }): string =>
    encodeSmallPng(
      fittedIcon(frame, aspect, { x: 1, y: 1 }, { width: 4096, height: 4096 }),
    ).toString('base64'),

  iconAsIlbm: (_: Call, { frame, aspect }: { frame: Bitmap; aspect: number }): string =>
    encodeIlbm(frame, aspect).toString('base64'),

  /** Those of an icon, a picture, or else the file's icon. */
  async imagesIn({ path }: Call): Promise<IconImages> {
    if (isAmigaIcon(path)) return readImages(readIconFile(path));
    const source = await openPicture(path).catch((error: unknown) => {
      if (!iconBeside(path)) throw error;
    });
    if (!source) {
      const { icon, fault = message('The icon is damaged or cut off') } = slotOf(path);
      if (!icon?.images) throw new Refusal(fault);
      return icon.images;
    }
    const [wide, tall] = [source.width, source.height / source.aspect];
    const longest = Math.max(wide, tall);
    const share = longest > largestImage.width ? photoSide / longest : 1;
    const size = { width: Math.ceil(wide * share), height: Math.ceil(tall * share) };
    const frame = await source.part(size, { x: 0, y: 0, ...size });
    return { frames: [frame], aspect: 1, generation: 'color' };
  },
};

declare module '../../../workers/protocol.ts' {
  interface WorkerOperations extends Readonly<typeof iconOperations> {}
}
