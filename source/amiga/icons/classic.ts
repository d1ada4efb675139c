// The Amiga's own layout. Each part is kept as the bytes that it was, so that an edit touches no other.
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import {
  type DrawerWindow,
  damagedIcon,
  decodeText,
  encodeText,
  highlights,
  type IconFields,
  iconKinds,
  unplaced,
  word32,
} from './icon.ts';

/** Offsets in the header. Those of parts hold a number that is not zero if the part is stored. */
// biome-ignore format: one table
export const at = {
  width: 12, height: 14, flags: 16, picture: 22, secondPicture: 26, revision: 47, kind: 48,
  tool: 50, toolTypes: 54, x: 58, y: 62, drawer: 66, toolWindow: 70, stack: 74,
};
export const headerLength = 78;
export const pictureHeadLength = 20;
const drawerLength = 56;
const drawerViewLength = 6;

export interface Classic {
  header: Buffer;
  drawer: Buffer;
  pictures: Buffer[];
  tool: Buffer;
  toolTypeCount: Buffer;
  /** Each with its length in front. */
  toolTypes: Buffer[];
  toolWindow: Buffer;
  drawerView: Buffer;
  /** The form with the colour pictures, and whatever else follows. */
  tail: Buffer;
}

const nothing: Buffer = Buffer.alloc(0);

export const planeRowLength = (width: number): number => 2 * Math.ceil(width / 16);

export function splitClassic(bytes: Buffer): Classic {
  let position = 0;
  const peek = (length: number): Buffer => {
    if (position + length > bytes.length) throw damagedIcon();
    return bytes.subarray(position, position + length);
  };
  const take = (length: number): Buffer => {
    const part = peek(length);
    position += length;
    return part;
  };
  const takeText = (): Buffer => take(4 + peek(4).readUInt32BE());
  const takePicture = (): Buffer => {
    const head = peek(pictureHeadLength);
    const rows = head.readUInt16BE(6) * head.readUInt16BE(8);
    return take(pictureHeadLength + planeRowLength(head.readUInt16BE(4)) * rows);
  };

  const header = Buffer.from(take(headerLength));
  const has = (offset: number): boolean => header.readUInt32BE(offset) !== 0;
  const drawer = has(at.drawer) ? take(drawerLength) : nothing;
  const announced = has(at.picture) || (header.readUInt16BE(at.flags) & 4) !== 0;
  const pictures = [announced, has(at.secondPicture)].filter(Boolean).map(takePicture);
  const tool = has(at.tool) ? takeText() : nothing;
  const toolTypeCount = has(at.toolTypes) ? take(4) : nothing;
  const toolTypes: Buffer[] = [];
  const count = toolTypeCount.length > 0 ? (toolTypeCount.readUInt32BE() >>> 2) - 1 : 0;
  while (toolTypes.length < count) toolTypes.push(takeText());
  const toolWindow = has(at.toolWindow) ? takeText() : nothing;
  const hasView =
    has(at.drawer) &&
    header[at.revision] === 1 &&
    !/^(FORM|$)/.test(bytes.toString('latin1', position, position + 4));
  const drawerView = hasView ? take(drawerViewLength) : nothing;
  const tail = bytes.subarray(position);
  return { header, drawer, pictures, tool, toolTypeCount, toolTypes, toolWindow, drawerView, tail };
}

export function joinClassic(icon: Classic): Buffer {
  const { header, drawer, pictures, tool, toolTypeCount, toolTypes, toolWindow } = icon;
  const parts = [header, drawer, pictures, tool, toolTypeCount, toolTypes, toolWindow];
  return Buffer.concat([...parts.flat(), icon.drawerView, icon.tail]);
}

export const textOf = (stored: Buffer): string => decodeText(stored.subarray(4));

function storedText(text: string): Buffer {
  const bytes = encodeText(text);
  return Buffer.concat([word32(bytes.length), bytes]);
}

const pictureLine = /^(IM[12]=|\*\*\* DON'T EDIT THE FOLLOWING)/;

/** Where the lines that hold NewIcons' pictures begin, with their warning and the blank before it. */
export function pictureLinesStart({ toolTypes }: Classic): number {
  const lines = toolTypes.map(textOf);
  const first = lines.findIndex((line) => pictureLine.test(line));
  if (first < 0) return lines.length;
  return lines[first - 1] === ' ' ? first - 1 : first;
}

function windowOf({ drawer, drawerView }: Classic): DrawerWindow | undefined {
  if (drawer.length === 0) return undefined;
  const [x = 0, y = 0, width = 0, height = 0] = [0, 2, 4, 6].map((own) => drawer.readInt16BE(own));
  const view = drawerView.length > 0 ? drawerView : Buffer.alloc(drawerViewLength);
  return { x, y, width, height, shows: view.readUInt32BE(0), order: view.readUInt16BE(4) };
}

export function classicFields(icon: Classic): IconFields {
  const { header } = icon;
  const [x, y] = [header.readInt32BE(at.x), header.readInt32BE(at.y)];
  return {
    kind: iconKinds[(header[at.kind] ?? 0) - 1],
    stack: header.readInt32BE(at.stack),
    position: x === unplaced || y === unplaced ? undefined : { x, y },
    defaultTool: textOf(icon.tool),
    toolTypes: icon.toolTypes.slice(0, pictureLinesStart(icon)).map(textOf),
    window: windowOf(icon),
    highlight: highlights[header.readUInt16BE(at.flags) & 3] ?? 'none',
  };
}

/** A part that is announced already keeps the stale address that does so. */
export function announce({ header }: Classic, offset: number, stored: boolean): void {
  if ((header.readUInt32BE(offset) !== 0) !== stored) header.writeUInt32BE(Number(stored), offset);
}

export function setToolTypeLines(icon: Classic, lines: Buffer[]): void {
  icon.toolTypes = lines;
  icon.toolTypeCount = lines.length > 0 ? word32(4 * (lines.length + 1)) : nothing;
  announce(icon, at.toolTypes, lines.length > 0);
}

const usualWindow = { x: 50, y: 50, width: 400, height: 200, shows: 0, order: 0 };
/** What follows the rectangle in a new window record: pens, flags, size limits, and the screen's kind. */
const windowDefaults = `ffff${'0'.repeat(8)}0200107f${'0'.repeat(40)}005a0028ffffffff0001`;

function setWindow(icon: Classic, window: DrawerWindow): void {
  const drawer = Buffer.alloc(drawerLength);
  if (icon.drawer.length > 0) icon.drawer.copy(drawer);
  else drawer.write(windowDefaults, 8, 'hex');
  for (const [index, value] of [window.x, window.y, window.width, window.height].entries())
    drawer.writeUInt16BE(value & 0xffff, 2 * index);
  icon.drawer = drawer;
  announce(icon, at.drawer, true);
  if (icon.header[at.revision] !== 1) return;
  icon.drawerView = Buffer.concat([word32(window.shows), word32(window.order).subarray(2)]);
}

export function setClassicFields(icon: Classic, changes: Partial<IconFields>): void {
  const { header } = icon;
  const { kind, stack, position, defaultTool, toolTypes, window, highlight } = changes;
  if (kind) header[at.kind] = iconKinds.indexOf(kind) + 1;
  if (window) setWindow(icon, window);
  // Workbench cannot open these without a window.
  if (/^(disk|drawer|trashcan)$/.test(kind ?? '') && icon.drawer.length === 0)
    setWindow(icon, usualWindow);
  if (stack !== undefined) header.writeInt32BE(stack, at.stack);
  if ('position' in changes) {
    header.writeInt32BE(position?.x ?? unplaced, at.x);
    header.writeInt32BE(position?.y ?? unplaced, at.y);
  }
  if (defaultTool !== undefined) {
    icon.tool = defaultTool ? storedText(defaultTool) : nothing;
    announce(icon, at.tool, defaultTool !== '');
  }
  const reserved = toolTypes?.map((line) => pictureLine.exec(line)?.[0]).find(Boolean);
  if (reserved)
    throw new Refusal(
      message('A tooltype cannot begin with {reserved}, which marks a picture', { reserved }),
    );
  if (toolTypes) {
    const former = new Map(icon.toolTypes.map((line) => [textOf(line), line]));
    const lines = toolTypes.map((text) => former.get(text) ?? storedText(text));
    setToolTypeLines(icon, [...lines, ...icon.toolTypes.slice(pictureLinesStart(icon))]);
  }
  if (highlight) {
    const flags = header.readUInt16BE(at.flags);
    header.writeUInt16BE((flags & ~3) | highlights.indexOf(highlight), at.flags);
  }
  // Workbench would read a second picture that is not there.
  if (highlight === 'second' && icon.pictures.length === 1) {
    icon.pictures = [...icon.pictures, ...icon.pictures];
    announce(icon, at.secondPicture, true);
  }
}
