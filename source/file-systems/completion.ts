import { type Path, typedPath } from '../base/path.ts';
import { asServerPath, isUrl, partsOfUrl, plainPath } from '../base/virtual-path.ts';
import { isFolderKind, kindAt, nameAt } from '../places/listing.ts';
import type { Order } from '../places/sort.ts';
import { folderPlace } from './local/local-place.ts';
import { resolveTyped } from './local/resolve.ts';
import { configuredServers } from './registry.ts';

const mostCompletions = 2000;

export interface CompletionOptions {
  readonly base: Path;
  readonly order: Order;
  readonly within: Path | undefined;
  readonly signal: AbortSignal;
  /** Whether it may connect to a server, which mere typing must not. */
  readonly logsIn: boolean;
  /** Whether `..` goes up the panes, by its text. */
  readonly byText?: boolean;
}

/** Each way to finish the last name of a typed path, as the whole text. A folder ends in a slash. */
export async function completePath(typed: string, options: CompletionOptions): Promise<string[]> {
  if (typed === '~' || /(^|\/)\.\.$/.test(typed)) return [`${typed}/`];
  const { server } = isUrl(typed) ? partsOfUrl(typed) : { server: undefined };
  if (server !== undefined && typed.endsWith(`://${server}`)) {
    const urls = (await configuredServers()).map(({ path }) => plainPath(path).replace(/~$/, ''));
    return urls.filter((url) => url.startsWith(typed));
  }
  if (server !== undefined && !options.logsIn && asServerPath(options.base)?.server !== server)
    return [];
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const prefix = typed.slice(folder.length);
  const { base, byText } = options;
  const path = byText ? typedPath(base, folder) : await resolveTyped(base, folder, options);
  const { listing } = await folderPlace(path, options.within).list(
    { order: options.order, prefix, limit: mostCompletions },
    options,
  );
  const names = Array.from({ length: listing.length }, (_, index) =>
    isFolderKind(kindAt(listing, index)) ? `${nameAt(listing, index)}/` : nameAt(listing, index),
  ).filter((name) => prefix !== '' || !name.startsWith('.'));
  // Case counts when it helps: "D" offers Documents and not docs, but "d" offers either if need be.
  const exact = names.filter((name) => name.startsWith(prefix));
  const here = (name: string): string => (folder === '' && name === '~/' ? './' : folder);
  return (exact.length > 0 ? exact : names).map((name) => here(name) + name);
}
