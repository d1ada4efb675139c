import { message } from '../base/messages.ts';
import { abbreviateHome, baseName, type Path } from '../base/path.ts';
import { catalogName } from './catalog-files.ts';

export const startAddress = 'start:';
export const trashAddress = 'trash:';

/** Where a pane is. A local folder is its path; any other place begins with its scheme. */
export type Address =
  Path | typeof startAddress | typeof trashAddress | `results:${string}` | `catalog:${string}`;

export function isLocal(address: Address): address is Path {
  return address.startsWith('/');
}

export interface ResultsPart {
  readonly search: number;
  /** Which of its queries. */
  readonly list: number;
  readonly title: string;
}

export function resultsAddress({ search, list, title }: ResultsPart): Address {
  return `results:${search}:${list}:${title}`;
}

export function asResults(address: Address): ResultsPart | undefined {
  const [, search, list, title = ''] = /^results:(\d+):(\d+):(.*)$/s.exec(address) ?? [];
  return search ? { search: Number(search), list: Number(list), title } : undefined;
}

export interface CatalogPart {
  readonly file: Path;
  /** A volume's name and the folders below it; empty for the list of volumes. */
  readonly inner: string;
}

export function catalogAddress({ file, inner }: CatalogPart): Address {
  return `catalog:${file}//${inner}`;
}

export function asCatalog(address: Address): CatalogPart | undefined {
  const [, file, inner = ''] = /^catalog:(.*?)\/\/(.*)$/s.exec(address) ?? [];
  return file ? { file: file as Path, inner } : undefined;
}

/** Such a place lists whole volumes and home folders, which nobody means to move or delete. */
export function listsVolumes(address: Address): boolean {
  return address === startAddress || asCatalog(address)?.inner === '';
}

export function shortTitle(address: Address): string {
  if (isLocal(address)) return baseName(address);
  const catalog = asCatalog(address);
  if (catalog)
    return catalog.inner.slice(catalog.inner.lastIndexOf('/') + 1) || catalogName(catalog.file);
  return asResults(address)?.title ?? longTitle(address);
}

export function longTitle(address: Address): string {
  if (isLocal(address)) return abbreviateHome(address);
  const [catalog, results] = [asCatalog(address), asResults(address)];
  if (catalog)
    return message('Catalog {name}: {inner}', {
      name: catalogName(catalog.file),
      inner: catalog.inner,
    });
  if (results) return message('Results: {title}', { title: results.title });
  return address === trashAddress ? message('Trash') : message('Start');
}
