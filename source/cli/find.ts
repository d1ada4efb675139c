import { opendirSync } from 'node:fs';
import { errorCode, failureAt, Refusal, withContext } from '../base/errors.ts';
import { realPath } from '../base/fs.ts';
import { message, plural } from '../base/messages.ts';
import { currentMounts, isRemote, isVolume, type Mount } from '../base/mounts.ts';
import { childPath, native, type Path } from '../base/path.ts';
import { isUrl, plainPath } from '../base/virtual-path.ts';
import { disconnectAll, isNative } from '../file-systems/registry.ts';
import { catalogArgument, storedCatalogs } from '../places/catalog-files.ts';
import { peekCatalog, readEach, type VolumeFacts } from '../search/catalog/file.ts';
import { searchVolume } from '../search/catalog/search.ts';
import { locateOn } from '../search/catalog/traits.ts';
import { Volume } from '../search/catalog/volume.ts';
import { type Criteria, parseDate, parseSize, queriesOf } from '../search/criteria.ts';
import { measure } from '../search/measure.ts';
import type { Hit } from '../search/visitors.ts';
import { walkFolders } from '../search/walk.ts';
import { kernelPath } from '../workers/kernel-path.ts';
import { parseOptions } from './arguments.ts';
import { HitPrinter, isTerminal } from './hit-printer.ts';
import { complain, print } from './print.ts';
import { usageOf } from './usage.ts';
import { workingFolder } from './working-folder.ts';

const [flag, word, words] = [
  { type: 'boolean' },
  { type: 'string' },
  { type: 'string', multiple: true },
] as const;

const options = {
  in: words,
  catalog: words,
  'all-catalogs': flag,
  pattern: flag,
  case: flag,
  type: word,
  'no-icons': flag,
  'min-size': word,
  'max-size': word,
  newer: word,
  older: word,
  content: word,
  count: flag,
  json: flag,
  null: { type: 'boolean', short: '0' },
  help: { type: 'boolean', short: 'h' },
} as const;

type Values = ReturnType<typeof parseOptions<typeof options>>['values'];

const mostNamed = 20;

function criteriaOf(values: Values, queries: string[]): Criteria {
  const { type, content } = values;
  if (type !== undefined && type !== 'f' && type !== 'd')
    throw new Refusal(message('--type must be f or d, not "{type}"', { type }));
  const bound = (
    name: 'min-size' | 'max-size' | 'newer' | 'older',
    parse: (text: string) => number,
  ): number | undefined => {
    const text = values[name];
    try {
      return text === undefined ? undefined : parse(text);
    } catch (error) {
      throw failureAt(`--${name}`, error);
    }
  };
  const criteria: Criteria = {
    queries,
    content,
    pattern: values.pattern,
    matchCase: values.case,
    only: type && (type === 'f' ? 'files' : 'folders'),
    withoutIcons: values['no-icons'],
    minSize: bound('min-size', parseSize),
    maxSize: bound('max-size', parseSize),
    newer: bound('newer', parseDate),
    older: bound('older', parseDate),
  };
  queriesOf(criteria);
  return criteria;
}

/** Nothing for an archive, a folder in one, or a server. */
function realFolder(base: Path, given: string): Path | undefined {
  if (isUrl(given)) return undefined;
  try {
    const path = realPath(kernelPath(base, given));
    opendirSync(native(path)).closeSync();
    return path;
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return undefined;
    throw failureAt(given, error);
  }
}

async function virtualFolder(base: Path, word: string, { content }: Criteria): Promise<Path> {
  const { locate, unlockAt } = await import('./locations.ts');
  const location = await locate(base, word, undefined, true).catch(withContext(word));
  if (content) await unlockAt(location, word);
  return location.path;
}

/** Paths begin with the folder as it was written, as those of `find` do. */
async function* searchFolders(
  base: Path,
  given: readonly string[],
  criteria: Criteria,
  printer: HitPrinter,
): AsyncGenerator<void> {
  let unreadable = 0;
  for (const [written, real] of given.map((own) => [own, realFolder(base, own)] as const)) {
    const top = real ?? (await virtualFolder(base, written, criteria));
    const [prefix, skipped] = [written.replace(/\/?$/, '/'), childPath(top, '').length];
    try {
      for await (const step of walkFolders<Hit[]>(top, { search: criteria })) {
        for (const [query, path, kind] of step.found.flatMap(({ value }) => value)) {
          printer.add(
            query,
            () => prefix + path.slice(skipped),
            () => step.items?.get(path) ?? { kind, ...measure(path) },
          );
        }
        for (const [path, cause] of step.unreadable) {
          if (unreadable++ < mostNamed) complain(`${prefix + path.slice(skipped)}: ${cause}`);
        }
        yield;
      }
    } catch (error) {
      throw failureAt(written, error);
    } finally {
      disconnectAll();
    }
  }
  if (unreadable === 0) return;
  complain(
    plural(
      unreadable,
      'One folder or file was unreadable',
      '{count} folders or files were unreadable',
    ),
  );
  process.exitCode = 1;
}

/** Where a volume is mounted now, and else where it was scanned. */
function rootOf(facts: VolumeFacts, mounts: readonly Mount[]): Path {
  if (!isNative(facts.root)) return facts.root;
  const found = mounts.flatMap((mount) => locateOn(mount, facts) ?? []);
  if (found.length === 0 && isTerminal(2))
    complain(message('Insert the volume "{volume}"', { volume: facts.name }));
  return found.includes(facts.root) ? facts.root : (found[0] ?? facts.root);
}

function* searchCatalogs(
  files: readonly Path[],
  criteria: Criteria,
  printer: HitPrinter,
): Generator<void> {
  const mounts = currentMounts().filter((mount) => isVolume(mount) && !isRemote(mount));
  const catalogs = readEach(files, peekCatalog, (cause) => {
    complain(cause);
    process.exitCode = 1;
  });
  for (const stored of catalogs.flatMap(([, volumes]) => volumes)) {
    const [volume, { facts }] = [new Volume(stored), stored];
    let root: Path | undefined;
    const pathOf = (entry: number): string => {
      root ??= rootOf(facts, mounts);
      return plainPath(childPath(root, volume.pathAt(entry)));
    };
    yield;
    yield* searchVolume(volume, criteria, (query, entry) =>
      printer.add(
        query,
        () => pathOf(entry),
        () => volume.recordAt(entry),
        facts.name,
      ),
    );
  }
}

function catalogsOf(base: Path, { catalog = [], 'all-catalogs': all }: Values): Path[] {
  const stored = all ? storedCatalogs() : [];
  if (all && stored.length === 0)
    throw new Refusal(message('There are no catalogs yet; "topaz scan" makes one'));
  return [...new Set([...stored, ...catalog.map((own) => catalogArgument(base, own))])];
}

export async function run(given: string[]): Promise<void> {
  const { values, positionals } = parseOptions(given, options);
  if (values.help) return void print(usageOf('find'));
  if (positionals.length === 0) {
    throw new Refusal(
      message("Usage: {usage}; '*' is any name", {
        usage: 'topaz find QUERY... [--in DIR]... [--catalog NAME]...',
      }),
    );
  }
  const base = workingFolder();
  const criteria = criteriaOf(values, positionals);
  const catalogs = catalogsOf(base, values);
  if (catalogs.length > 0 && criteria.content)
    throw new Refusal(message('A catalog holds no contents to search'));
  const folders = values.in ?? (catalogs.length > 0 ? [] : ['.']);
  const printer = new HitPrinter(positionals, values);
  for (const _ of searchCatalogs(catalogs, criteria, printer)) if (!printer.flushIfDue()) return;
  for await (const _ of searchFolders(base, folders, criteria, printer))
    if (!printer.flushIfDue()) return;
  if (printer.finish() === 0) process.exitCode = 1;
}
