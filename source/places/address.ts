import { message } from '../base/messages.ts';
import { abbreviateHome, baseName, type Path } from '../base/path.ts';
import { catalogName } from './catalog-files.ts';

export const startAddress = 'start:';
export const trashAddress = 'trash:';

/** Where a pane is. A local folder is its path; any other place begins with its scheme. */
export type Address =
  Path | typeof trashAddress | `${'start' | 'module' | 'results' | 'catalog'}:${string}`;

export function isPath(address: Address): address is Path {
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

function joined(steps: readonly string[]): string {
  return steps.map((step) => step.replace(/[%/]/g, encodeURIComponent)).join('/');
}

function stepsAfter(scheme: string, address: Address): string[] | undefined {
  if (!address.startsWith(scheme) || address === scheme) return undefined;
  const steps = address.slice(scheme.length).split('/');
  return steps.map((step) => step.replace(/%2[5F]/g, decodeURIComponent));
}

export function groupAddress(id: string, title: string): Address {
  return `start:${joined([id, title])}`;
}

/** The id of the group of Start that is at this address. */
export function groupOf(address: Address): string | undefined {
  return stepsAfter(startAddress, address)?.[0];
}

/** `steps` are a module's name, and those of the groups within it. */
export function moduleAddress(steps: readonly string[]): Address {
  return `module:${joined(steps)}`;
}

export function asModule(address: Address): string[] | undefined {
  return stepsAfter('module:', address);
}

/** Start, one of its groups, or a module. */
export function isMenu(address: Address): boolean {
  return address.startsWith(startAddress) || address.startsWith('module:');
}

/** Such a place lists whole volumes and home folders, which nobody means to move or delete. */
export function listsVolumes(address: Address): boolean {
  return isMenu(address) || asCatalog(address)?.inner === '';
}

export function shortTitle(address: Address): string {
  if (isPath(address)) return baseName(address);
  const catalog = asCatalog(address);
  if (catalog)
    return catalog.inner.slice(catalog.inner.lastIndexOf('/') + 1) || catalogName(catalog.file);
  const steps = asModule(address) ?? stepsAfter(startAddress, address);
  return steps?.at(-1) ?? asResults(address)?.title ?? longTitle(address);
}

export function longTitle(address: Address): string {
  if (isPath(address)) return abbreviateHome(address);
  const [catalog, results] = [asCatalog(address), asResults(address)];
  if (catalog)
    return message('Catalog {name}: {inner}', {
      name: catalogName(catalog.file),
      inner: catalog.inner,
    });
  if (results) return message('Results: {title}', { title: results.title });
  const [module, group] = [asModule(address), stepsAfter(startAddress, address)];
  if (module) return message('Module {name}', { name: module.join(' / ') });
  if (group) return message('Start: {title}', { title: group.at(-1) ?? '' });
  return address === trashAddress ? message('Trash') : message('Start');
}
