import { readdirSync } from 'node:fs';
import { attempt, Refusal } from '../base/errors.ts';
import { shippedPath } from '../base/folders.ts';
import { sanitize } from '../base/glyphs.ts';
import { message } from '../base/messages.ts';
import { childPath, native, type Path } from '../base/path.ts';
import { withSuggestion } from '../base/suggest.ts';
import { textWidth } from '../base/text-width.ts';
import { checkValue, choice, flag, integer, text, type ValueOf } from '../base/value-kinds.ts';
import type { Style } from '../terminal/style.ts';
import { ConfigFile, type Problem } from './config-file.ts';
import { parseColor, parseStyle } from './style-words.ts';
import { isTable } from './toml.ts';

// biome-ignore format: grouped by where they are used
export const roles = [
  'desktop', 'pane', 'border', 'active_border', 'title', 'active_title', 'shadow',
  'bar', 'strip', 'active_tab', 'button_key', 'button',
  'cursor', 'trail', 'mark', 'match', 'muted', 'accent', 'error',
  'folder', 'link', 'broken', 'executable', 'special',
  'added', 'changed', 'removed',
  'keyword', 'string', 'number', 'comment', 'function', 'type', 'meta',
] as const;

export type Role = (typeof roles)[number];

/** `styles` always applies; each of the others replaces some of it on that kind of terminal. */
const sections = ['styles', 'dark', 'light', 'few_colors', 'no_colors'] as const;
export type Section = (typeof sections)[number];

const optionKinds = {
  inherits: text,
  border: choice('round', 'square', 'double', 'heavy', 'none'),
  selection: choice('solid', 'inverse', 'tinted', 'outlined'),
  shadows: flag,
  layer_tint: text,
  layer_see_through: integer(0, 100),
  layer_pattern: text,
  taskbar_tint: text,
  taskbar_see_through: integer(0, 100),
  taskbar_pattern: text,
  taskbar_border: flag,
};

export type ThemeOptions = {
  [Name in keyof typeof optionKinds]: ValueOf<(typeof optionKinds)[Name]>;
};

/** One file's part of a theme. */
export interface ThemeSheet {
  readonly options: Partial<ThemeOptions>;
  readonly sections: Partial<Record<Section, Partial<Record<Role, Style>>>>;
}

export const defaultThemeName = 'topaz';

function known<Word extends string>(word: string, words: readonly Word[]): Word {
  const found = words.find((candidate) => candidate === word);
  if (found) return found;
  throw new Refusal(withSuggestion(message('A theme has no "{word}"', { word }), word, words));
}

function readSheet(file: ConfigFile): ThemeSheet {
  const sheet: ThemeSheet = { options: {}, sections: {} };
  const optionNames = Object.keys(optionKinds) as (keyof ThemeOptions)[];
  for (const [key, value] of Object.entries(file.data)) {
    file.guard([key], () => {
      if (!isTable(value)) {
        const name = known(key, optionNames);
        const option = checkValue<unknown>(optionKinds[name], name, value);
        if (name.endsWith('_tint') && option) parseColor(String(option).toLowerCase());
        if (
          name.endsWith('_pattern') &&
          [...String(option)].some((own) => textWidth(own) !== 1 || sanitize(own) !== own)
        )
          throw new Refusal(message('A pattern is made of characters one cell wide'));
        Object.assign(sheet.options, { [name]: option });
        return;
      }
      const styles: Partial<Record<Role, Style>> = {};
      sheet.sections[known(key, sections)] = styles;
      for (const [role, words] of Object.entries(value)) {
        file.guard([key, role], () => {
          const written = typeof words === 'number' ? String(words) : words;
          styles[known(role, roles)] = parseStyle(checkValue(text, role, written));
        });
      }
    });
  }
  return sheet;
}

function themeFolders(configFolder: Path): Path[] {
  return [shippedPath('themes'), childPath(configFolder, 'themes')];
}

export function themeNames(configFolder: Path): string[] {
  const names = themeFolders(configFolder)
    .flatMap((folder) => attempt(() => readdirSync(native(folder))) ?? [])
    .filter((name) => name.endsWith('.toml'))
    .map((name) => name.slice(0, -'.toml'.length));
  return [...new Set(names)].sort();
}

export function checkThemeName(name: string, configFolder: Path): void {
  const names = themeNames(configFolder);
  if (names.includes(name)) return;
  throw new Refusal(withSuggestion(message('There is no theme "{name}"', { name }), name, names));
}

/** The sheets of a theme, from the default one up to the user's, and the files that may hold them. */
export function loadTheme(
  name: string,
  configFolder: Path,
  problems: Problem[],
): { sheets: ThemeSheet[]; files: Path[] } {
  const sheets: ThemeSheet[] = [];
  const files: Path[] = [];
  const seen = new Set<string>();
  for (let next = name; !seen.has(next); ) {
    seen.add(next);
    const paths = themeFolders(configFolder).map((folder) => childPath(folder, `${next}.toml`));
    files.push(...paths);
    let parent = defaultThemeName;
    const own = paths.map((path) => {
      const file = new ConfigFile(path, problems);
      const sheet = readSheet(file);
      const { inherits } = sheet.options;
      file.guard(['inherits'], () => {
        if (inherits === undefined) return;
        checkThemeName(inherits, configFolder);
        parent = inherits;
      });
      return sheet;
    });
    sheets.unshift(...own);
    next = seen.has(parent) ? defaultThemeName : parent;
  }
  return { sheets, files };
}
