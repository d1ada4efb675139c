import { statSync } from 'node:fs';
import { type Assigns, assignedPath } from '../actions/assigns.ts';
import { attempt, causeOf, Refusal } from '../base/errors.ts';
import { sanitize } from '../base/glyphs.ts';
import { message, plural } from '../base/messages.ts';
import {
  abbreviateHome,
  childPath,
  native,
  type Path,
  parentPath,
  resolvePath,
  rootPath,
} from '../base/path.ts';
import { changeItem } from '../features/start-menu/edits.ts';
import { writtenPath } from '../features/start-menu/menu.ts';
import { idFrom } from '../file-types/entry.ts';
import { loadTypes, userTypesPath } from '../file-types/load.ts';
import { entriesOf } from '../file-types/merge.ts';
import { addUserTypes, typesText } from '../file-types/user-types.ts';
import { ConfigFile, describeProblem, type Problem } from '../settings/config-file.ts';
import { saveToml } from '../settings/save-toml.ts';
import { bookmarksFile } from '../settings/stored.ts';
import { parseOptions } from './arguments.ts';
import { configurationOptions } from './configure.ts';
import { unresolved } from './import-report.ts';
import { complain, print } from './print.ts';
import { readRuleFiles, rulesFor } from './rules.ts';
import { usageOf } from './usage.ts';

const options = { ...configurationOptions, 'dry-run': { type: 'boolean' } } as const;

function pathHere(written: string, assigns: Assigns): Path | undefined {
  return written.startsWith('/') ? resolvePath(rootPath, written) : assignedPath(written, assigns);
}

/** A bookmark is a folder, so a file stands for the one that it is in. */
function bookmarkFor(path: Path): Path {
  return attempt(() => statSync(native(path)).isFile()) ? parentPath(path) : path;
}

/** Bookmarks have no names, so the paths also get a group of their own in Start. */
function addToStart(folder: Path, paths: ReadonlyMap<string, Path>): Promise<void> {
  const group = 'dir-menu';
  const edits = [
    changeItem(group, { label: 'Dir Menu' }),
    ...Array.from(paths, ([label, path]) =>
      changeItem(`${group}-${idFrom(label)}`, { in: group, label, path: writtenPath(path) }),
    ),
  ];
  return saveToml(childPath(folder, 'start.toml'), (data) =>
    edits.reduce((own, edit) => edit(own), data),
  );
}

async function addBookmarks(paths: readonly Path[]): Promise<void> {
  await bookmarksFile.change(({ bookmarks }) => ({
    bookmarks: [...new Set([...bookmarks.map(({ path }) => path), ...paths])].map((path) => ({
      path,
    })),
  }));
}

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('import'));
  if (positionals.length === 0)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz import FILE... [--dry-run]' }));
  const { base, configuration, settings, types } = rulesFor(values);
  const problems: Problem[] = [];
  const report: string[] = [];
  const files = positionals.flatMap((word) => {
    try {
      const read = readRuleFiles([word], base, problems);
      for (const { format, types: own } of read) {
        const count = plural(own.length, 'one type', '{count} types');
        report.push(`${word} (${format}): ${count}`);
      }
      return read;
    } catch (error) {
      complain(causeOf(error));
      return [];
    }
  });
  for (const problem of problems) complain(describeProblem(problem, abbreviateHome));
  if (files.length === 0) {
    process.exitCode = 2;
    return;
  }

  const entries = entriesOf(files, types.fallback);
  const bookmarks: Path[] = [];
  const named = new Map<string, Path>();
  for (const { name, path } of files.flatMap(({ paths }) => paths)) {
    const here = pathHere(path, settings.assigns);
    const folder = here && bookmarkFor(here);
    if (folder) bookmarks.push(folder);
    if (here) named.set(name, here);
    report.push(
      folder
        ? message('Bookmark for {name}: {folder}', { name, folder: abbreviateHome(folder) })
        : message('No bookmark for {name}: {path} has no folder here', { name, path }),
    );
  }
  report.push(
    ...unresolved(
      files,
      loadTypes(new ConfigFile(userTypesPath(configuration.folder), []), files, []),
      settings,
    ),
  );

  if (values['dry-run']) {
    print(typesText(entries));
    for (const line of report) complain(line);
  } else {
    if (entries.length > 0) {
      await addUserTypes(configuration.folder, entries);
      const file = abbreviateHome(userTypesPath(configuration.folder));
      report.push(message('The types are in {file}', { file }));
    }
    if (bookmarks.length > 0) await addBookmarks(bookmarks);
    if (named.size > 0) await addToStart(configuration.folder, named);
    print(report.map((line) => `${sanitize(line)}\n`).join(''));
  }
  const failed = problems.length > 0 || files.length < positionals.length;
  if (failed || entries.length + bookmarks.length === 0) process.exitCode = 1;
}
