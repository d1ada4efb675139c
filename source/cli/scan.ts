import { statSync, writeSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { attempt, causeOf, errorCode, Refusal } from '../base/errors.ts';
import { sanitize } from '../base/glyphs.ts';
import { message, plural } from '../base/messages.ts';
import type { Path } from '../base/path.ts';
import { native } from '../base/path.ts';
import { plainPath } from '../base/virtual-path.ts';
import { isNative } from '../file-systems/registry.ts';
import { catalogArgument } from '../places/catalog-files.ts';
import { readCatalog } from '../search/catalog/file.ts';
import type { IfExists } from '../search/catalog/store.ts';
import { describeDrive, multiscan } from '../search/multiscan.ts';
import { describeScan, type ScanRequest, type ScanResult, scan } from '../search/scan.ts';
import { argumentPath } from './argument-path.ts';
import { parseOptions } from './arguments.ts';
import { locate, withVirtualSettings } from './locations.ts';
import { complain, print } from './print.ts';
import { usageOf } from './usage.ts';
import { workingFolder } from './working-folder.ts';

const options = {
  catalog: { type: 'string' },
  volume: { type: 'string' },
  append: { type: 'boolean' },
  'if-exists': { type: 'string' },
  watch: { type: 'boolean' },
  archives: { type: 'boolean' },
  'no-icons': { type: 'boolean' },
  'one-file-system': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

const mostNamed = 20;
const breathInterval = 30;

async function scanWithProgress(request: ScanRequest): Promise<ScanResult[]> {
  const show = isatty(2)
    ? (text: string): unknown => attempt(() => writeSync(2, `\r\x1b[K${text}`))
    : () => {};
  let [breathed, unreadable] = [performance.now(), 0];
  return scan(request, {
    checkpoint(entries) {
      if (performance.now() - breathed < breathInterval) return undefined;
      breathed = performance.now();
      show(plural(entries, 'Scanning: one entry', 'Scanning: {count} entries'));
      return nextTurn();
    },
    onUnreadable(path, cause) {
      show('');
      process.exitCode = 1;
      if (unreadable++ < mostNamed) complain(`${plainPath(path)}: ${cause}`);
    },
  }).finally(() => show(''));
}

/** Ctrl-C is the way to end it, and so no failure. A scan that it cuts short changes nothing. */
async function watch(
  drives: readonly Path[],
  request: ScanRequest,
  name: string | undefined,
): Promise<void> {
  readCatalog(request.catalog, true);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(0));
  const told = new Map<Path, string>();
  const each = {
    ...request,
    append: true,
    onlyNew: true,
    oneFileSystem: true,
    ifExists: request.ifExists ?? 'rename',
  };
  await multiscan({
    drives,
    signal: new AbortController().signal,
    scan: async (folder) =>
      (await scanWithProgress({ ...each, folders: [{ folder, name }] })).map(describeScan).join(),
    onChange(states) {
      for (const drive of states) {
        const line = `${sanitize(`${drive.path}: ${describeDrive(drive)}`)}\n`;
        if (told.get(drive.path) !== line && !print(line)) process.exit(0);
        told.set(drive.path, line);
      }
    },
  });
}

/** An archive, or a folder in one, is scanned like any other. What is wrong with a path, the scan says. */
async function folderAt(base: Path, word: string): Promise<Path> {
  const path = argumentPath(base, word);
  if (!isNative(path) || attempt(() => statSync(native(path)).isDirectory())) return path;
  return locate(base, word, undefined, true).then(
    (location) => location.path,
    () => path,
  );
}

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('scan'));
  const { catalog, volume: name, 'if-exists': ifExists } = values;
  if (positionals.length === 0 || catalog === undefined) {
    throw new Refusal(
      message('Usage: {usage}', { usage: 'topaz scan DIR|URL... --catalog NAME|FILE' }),
    );
  }
  if (ifExists !== undefined && !/^(replace|rename|skip)$/.test(ifExists)) {
    throw new Refusal(
      message('--if-exists must be replace, rename or skip, not "{word}"', { word: ifExists }),
    );
  }
  const base = workingFolder();
  const folders = await Promise.all(positionals.map((word) => folderAt(base, word)));
  const request: ScanRequest = {
    folders: folders.map((folder) => ({ folder, name })),
    catalog: catalogArgument(base, catalog),
    // Whoever says what to do about a volume that exists means the others to stay.
    append: Boolean(values.append ?? ifExists),
    ifExists: ifExists as IfExists | undefined,
    withoutIcons: values['no-icons'],
    oneFileSystem: values['one-file-system'],
    archives: values.archives,
  };
  if (values.watch) return watch(folders, request, name);
  const scanAll = (): Promise<ScanResult[]> => scanWithProgress(request);
  const isPlain = !values.archives && folders.every(isNative);
  const results = await (isPlain ? scanAll() : withVirtualSettings(scanAll)).catch(
    (error: unknown) => {
      if (errorCode(error) !== 'EEXIST') throw error;
      throw new Refusal(
        message('{cause}. Use --if-exists replace, rename or skip', { cause: causeOf(error) }),
      );
    },
  );
  print(results.map((result) => `${sanitize(describeScan(result))}\n`).join(''));
}
