import { readdirSync } from 'node:fs';
import { attempt } from '../base/errors.ts';
import { childPath, homePath, native, type Path, typedPath } from '../base/path.ts';
import { editorCommand, findProgram, programsStartingWith } from './programs.ts';

/** Amiga volume names, such as `Work:`, and the folders that they stand for. */
export type Assigns = Readonly<Record<string, string>>;

function folderOf(volume: string, assigns: Assigns): Path | undefined {
  const entry = Object.entries(assigns).find(
    ([name]) => name.replace(/:$/, '').toLowerCase() === volume.toLowerCase(),
  );
  return entry && typedPath(homePath(), entry[1]);
}

/** The local path for `Work:Pictures/x`, if that volume is assigned. */
export function assignedPath(amigaPath: string, assigns: Assigns): Path | undefined {
  const [, volume = '', rest = ''] = /^([^:/]+):(.*)$/s.exec(amigaPath) ?? [];
  const folder = folderOf(volume, assigns);
  return folder && typedPath(folder, `./${rest}`);
}

/** Text that neither the template's reader nor the shell takes for anything but itself. */
export function escaped(text: string, quote = ''): string {
  if (quote === "'") return text.replaceAll("'", "'\\''").replaceAll('{', '\\{');
  if (quote) return text.replace(/["$`\\{]/g, '\\$&');
  // A backslash would join the lines.
  return text.replace(/[^\w/.-]/gu, (character) =>
    character === '\n' ? "'\n'" : `\\${character}`,
  );
}

function inAnyCase(name: string, names: readonly string[]): string {
  return names.includes(name)
    ? name
    : (names.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name);
}

/** A path below `folder` as it is spelt on the disk; on the Amiga, case never mattered. */
function respelt(folder: Path, relative: string): string {
  let reached = folder;
  const names = relative.split('/').map((name) => {
    const found = inAnyCase(name, attempt(() => readdirSync(native(reached))) ?? []);
    reached = childPath(reached, found);
    return found;
  });
  return names.join('/');
}

/**
 * A template as it runs here: volumes become their folders, a program in an unassigned `C:` is
 * looked for on PATH, and `$EDITOR` and `xdg-open` become this machine's editor and opener.
 */
export function localTemplate(template: string, assigns: Assigns): string {
  const assigned = template.replace(
    /(?<=^|[\s=<>])(["']?)([^\s:/"'{};=<>]+):([\w./+-]*)/g,
    (whole, quote: string, volume: string, rest: string) => {
      const folder = folderOf(volume, assigns);
      return folder ? `${quote}${escaped(folder, quote)}/${respelt(folder, rest)}` : whole;
    },
  );
  return assigned
    .trimStart()
    .replace(/^(?:[cC]:|(?=[A-Z]))([\w.+-]+)(?=\s|$)/, (_, name: string) =>
      findProgram(name) ? name : inAnyCase(name, programsStartingWith('')),
    )
    .replace(/^\$EDITOR(?=\s|$)/, () => editorCommand()?.replaceAll('{', '\\{') ?? 'editor')
    .replace(/^xdg-open(?=\s|$)/, process.platform === 'darwin' ? 'open' : 'xdg-open');
}
