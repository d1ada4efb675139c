// A catalog as text, CSV, JSON lines or an AmigaGuide.

import { encodeBytes } from '../../base/bytes.ts';
import { formatDate, formatSize } from '../../base/format.ts';
import { sanitize } from '../../base/glyphs.ts';
import { childPath } from '../../base/path.ts';
import { plainPath } from '../../base/virtual-path.ts';
import type { Volume } from './volume.ts';

export const exportFormats = ['text', 'csv', 'json', 'guide'] as const;
export type ExportFormat = (typeof exportFormats)[number];

export function isoDate(milliseconds: number): string | null {
  return new Date(Math.floor(milliseconds)).toJSON();
}

/** A spreadsheet takes a cell that begins with one of these for a formula, quoted or not. */
function cell(text: string): string {
  const shown = sanitize(text);
  return `"${(/^\s*[-=+@＝＋－＠]/.test(shown) ? `'${shown}` : shown).replaceAll('"', '""')}"`;
}

const entryLines = {
  text: (volume: Volume, entry: number): string =>
    `${sanitize(`${volume.facts.name}:${volume.pathAt(entry)}`)}${volume.recordAt(entry).kind === 'folder' ? '/' : ''}\n`,
  csv(volume: Volume, entry: number): string {
    const { kind, size, modified } = volume.recordAt(entry);
    return `${[cell(volume.facts.name), cell(volume.pathAt(entry)), kind, size, isoDate(modified)].join()}\r\n`;
  },
  json(volume: Volume, entry: number): string {
    const { kind, size, modified } = volume.recordAt(entry);
    const { name, root } = volume.facts;
    const inner = volume.pathAt(entry);
    return `${JSON.stringify({ volume: name, path: plainPath(childPath(root, inner)), inner, kind, size, mtime: isoDate(modified) })}\n`;
  },
};

/** In a guide, "@" starts a command, and a quote ends a label. */
const guideText = (text: string): string => sanitize(text).replace(/[\\@]/g, '\\$&');
const guideLabel = (text: string): string =>
  `"${sanitize(text).replace(/["{}]/g, "'").replace(/[\\@]/g, '_')}"`;

/** One node for each folder. */
function* guideLines(title: string, volumes: readonly Volume[]): Generator<string> {
  const link = (name: string, node: string): string =>
    `@{${guideLabel(` ${name} `)} LINK "${node}"}`;
  yield `@DATABASE ${guideLabel(title)}\n\n@NODE "Main" ${guideLabel(title)}\n`;
  for (const [number, { facts }] of volumes.entries()) {
    yield `  ${link(facts.name, `v${number}f0`)}  ${formatSize(facts.bytes)}\n`;
  }
  yield '@ENDNODE\n';
  for (const [number, volume] of volumes.entries()) {
    const waiting: [folder: number, path: string][] = [[0, `${volume.facts.name}:`]];
    const inside = volume.allFolders();
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const [folder, path] = next;
      yield `\n@NODE "v${number}f${folder}" ${guideLabel(path)}\n`;
      for (let [entry, end] = volume.entriesOf(folder); entry < end; entry++) {
        const [name, { size, modified }] = [volume.nameAt(entry), volume.recordAt(entry)];
        const child = inside.get(`${folder}/${name}`);
        if (child !== undefined) waiting.push([child, `${path}${name}/`]);
        const shown = child === undefined ? guideText(name) : link(name, `v${number}f${child}`);
        yield `  ${formatDate(modified)}  ${formatSize(child === undefined ? size : volume.totalOf(child)).padStart(6)}  ${shown}\n`;
      }
      yield '@ENDNODE\n';
    }
  }
}

function* linesOf(
  title: string,
  volumes: readonly Volume[],
  format: ExportFormat,
): Generator<string> {
  if (format === 'guide') return yield* guideLines(title, volumes);
  if (format === 'csv') yield 'volume,path,kind,size,mtime\r\n';
  for (const volume of volumes) {
    for (let entry = 0; entry < volume.length; entry++) yield entryLines[format](volume, entry);
  }
}

export function* exportCatalog(
  title: string,
  volumes: readonly Volume[],
  format: ExportFormat,
): Generator<Buffer> {
  // An Amiga reads Latin-1.
  const encode = (text: string): Buffer =>
    format === 'guide'
      ? Buffer.from(text.normalize('NFC').replace(/[^\0-\xff]/gu, '?'), 'latin1')
      : encodeBytes(text);
  let text = '';
  for (const line of linesOf(title, volumes, format)) {
    text += line;
    if (text.length < 1 << 16) continue;
    yield encode(text);
    text = '';
  }
  yield encode(text);
}
