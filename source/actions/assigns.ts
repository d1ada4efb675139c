import { homePath, type Path, typedPath } from '../base/path.ts';
import { editorCommand, findProgram } from './programs.ts';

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
function escaped(text: string, quote: string): string {
  if (quote === "'") return text.replaceAll("'", "'\\''").replaceAll('{', '\\{');
  if (quote) return text.replace(/["$`\\{]/g, '\\$&');
  // A backslash would join the lines.
  return text.replace(/[^\w/.-]/gu, (character) =>
    character === '\n' ? "'\n'" : `\\${character}`,
  );
}

/**
 * A template as it runs here: volumes become their folders, a program in an unassigned `C:` is
 * looked for on PATH, and `$EDITOR` and `xdg-open` become this machine's editor and opener.
 */
export function localTemplate(template: string, assigns: Assigns): string {
  const assigned = template.replace(
    /(?<=^|[\s=<>])(["']?)([^\s:/"'{};=<>]+):/g,
    (whole, quote: string, volume: string) => {
      const folder = folderOf(volume, assigns);
      return folder ? `${quote}${escaped(folder, quote)}/` : whole;
    },
  );
  return assigned
    .trimStart()
    .replace(/^c:([\w.+-]+)(?=\s|$)/i, (_, name: string) =>
      findProgram(name) || !findProgram(name.toLowerCase()) ? name : name.toLowerCase(),
    )
    .replace(/^\$EDITOR(?=\s|$)/, () => editorCommand()?.replaceAll('{', '\\{') ?? 'editor')
    .replace(/^xdg-open(?=\s|$)/, process.platform === 'darwin' ? 'open' : 'xdg-open');
}
