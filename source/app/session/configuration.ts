import { causeOf, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { childPath, type Path, typedPath } from '../../base/path.ts';
import type { Imported } from '../../file-types/importers/imported.ts';
import { loadTypes } from '../../file-types/load.ts';
import type { TypeList } from '../../file-types/type-list.ts';
import { ConfigFile, type Problem } from '../../settings/config-file.ts';
import { type Keymap, type KeyVocabulary, loadKeymap } from '../../settings/keymap/keymap.ts';
import { catalogFiles, checkLanguage, readCatalog, useLanguage } from '../../settings/language.ts';
import { mergeData } from '../../settings/merge-data.ts';
import {
  checkSetting,
  defaultSettings,
  type SettingName,
  type Settings,
  settingNames,
} from '../../settings/schema.ts';
import { resolveTheme, type Theme } from '../../settings/theme.ts';
import { checkThemeName, loadTheme, type ThemeSheet } from '../../settings/theme-file.ts';
import type { Table } from '../../settings/toml.ts';
import {
  type Edits,
  readUsed,
  type UserData,
  type UserFile,
  usedPath,
  userFilePath,
  userFiles,
} from '../../settings/user-files.ts';
import type { Color } from '../../terminal/color.ts';
import { Elsewhere, follow } from '../../workers/follow.ts';
import type { Configured } from '../state/state.ts';

export interface Configurable {
  /** Reads its own file, whenever the configuration is read. */
  configure?(configuration: Configuration, problems: Problem[]): Partial<Configured>;
}

export interface ConfigurationSource {
  readonly folder: Path;
  /** What a relative `root` is taken from. */
  readonly workingFolder: Path;
  readonly vocabulary: KeyVocabulary;
  readonly features: readonly Configurable[];
}

export const themeSettings = [
  'selection',
  'background',
  'colors',
  'ls_colors',
  'characters',
] as const;

/** The settings, keys and theme in force: the shipped ones, the user's files, Use, then this run's changes. */
export class Configuration {
  readonly folder: Path;
  current: Configured;
  /** Every file that has a say, whether it exists or not. */
  files: readonly Path[] = [];
  readonly source: ConfigurationSource;
  private used: Edits = {};
  /** What Test has put in the place of the files, and the settings of this run from before. */
  private trial:
    | { data: UserData; saved: Partial<Settings>; overrides: Partial<Settings> }
    | undefined;
  private saved: Partial<Settings> = {};
  private overrides: Partial<Settings>;
  /** Commodities that a command has enabled or disabled. */
  private readonly switched = new Map<string, boolean>();
  private sheets: readonly ThemeSheet[] = [];
  private background: Color | undefined;
  /** Set when the types are first needed, which the first frame does not wait for. */
  private rules: readonly Imported[] | undefined;

  constructor(source: ConfigurationSource, overrides: Partial<Settings>) {
    this.source = source;
    this.folder = source.folder;
    this.check(overrides);
    this.overrides = overrides;
    this.current = this.load(false);
  }

  /** A setting that was changed in the file wins over an earlier change in this run. */
  reload(): Configured {
    this.current = this.load(true);
    return this.current;
  }

  /** One of the user's files, with what is in force in place of what is saved. */
  open(name: UserFile, problems: Problem[]): ConfigFile {
    const file = new ConfigFile(userFilePath(this.folder, name), problems);
    file.data = this.trial?.data[name] ?? this.inForce(name, file.data);
    return file;
  }

  /** What a file holds, with Use laid over it. A later change in the file wins. */
  inForce(name: UserFile, saved: Table): Table {
    const used = this.used[name];
    return used ? mergeData(used, saved, 'theirs').data : saved;
  }

  isTested(name: SettingName): boolean {
    return this.trial !== undefined && this.saved[name] !== this.trial.saved[name];
  }

  beginTrial(data: UserData): Configured {
    this.trial = { saved: this.saved, overrides: this.overrides, ...this.trial, data };
    return this.reload();
  }

  endTrial(): Configured {
    this.saved = this.trial?.saved ?? this.saved;
    this.overrides = { ...this.trial?.overrides, ...this.overrides };
    this.trial = undefined;
    return this.reload();
  }

  /** How other settings would look, without putting them into force. */
  themeFor(settings: Settings): Theme {
    return resolveTheme(
      loadTheme(settings.theme, this.folder, []).sheets,
      settings,
      this.background,
    );
  }

  /** Changes settings for this run only. */
  change(changes: Partial<Settings>): Configured {
    this.check(changes);
    this.overrides = { ...this.overrides, ...changes };
    if ('theme' in changes || 'key_preset' in changes || 'language' in changes)
      return this.reload();
    const settings = { ...this.current.settings, ...changes };
    const theme = themeSettings.some((name) => name in changes)
      ? resolveTheme(this.sheets, settings, this.background)
      : this.current.theme;
    this.current = { ...this.current, settings, theme, root: this.rootOf(settings.root) };
    return this.current;
  }

  /** Enables or disables a commodity for this run only. */
  switchCommodity(name: string, enabled: boolean): Configured {
    this.switched.set(name, enabled);
    this.current = { ...this.current, keymap: this.withSwitches(this.current.keymap) };
    return this.current;
  }

  /** While the configuration is read: a further file that has a say. */
  openOther(name: string, problems: Problem[]): ConfigFile {
    const path = childPath(this.folder, name);
    this.files = [...this.files, path];
    return new ConfigFile(path, problems);
  }

  /** `rules` are files whose types go in front of the user's. */
  types(rules?: readonly Imported[]): TypeList {
    if (this.current.types && !rules) return this.current.types;
    this.rules = rules ?? [];
    const problems = [...this.current.problems];
    const types = loadTypes(this.open('types', problems), this.rules, problems);
    this.current = { ...this.current, types, problems };
    return types;
  }

  noteBackground(color: Color): Configured {
    this.background = color;
    this.current = {
      ...this.current,
      theme: resolveTheme(this.sheets, this.current.settings, color),
    };
    return this.current;
  }

  private withSwitches(keymap: Keymap): Keymap {
    return keymap.map((own) => {
      const enabled = this.switched.get(own.name);
      return enabled === undefined ? own : { ...own, enabled };
    });
  }

  private rootOf(text: string | undefined): Path | undefined {
    return text ? typedPath(this.source.workingFolder, text) : undefined;
  }

  /** What the schema cannot know. */
  check({ theme, root, language }: Partial<Settings>): void {
    if (language !== undefined) checkLanguage(language, this.folder);
    if (theme !== undefined) checkThemeName(theme, this.folder);
    const path = this.rootOf(root);
    try {
      if (path) follow(path);
    } catch (error) {
      if (error instanceof Elsewhere) return;
      throw new Refusal(message('The root folder {path} cannot be reached', { path: path ?? '' }));
    }
  }

  readSettings(file: ConfigFile): Partial<Settings> {
    const saved: Partial<Settings> = {};
    for (const [key, value] of Object.entries(file.data)) {
      file.guard([key], () => {
        const setting = checkSetting(key, value);
        // A root that is missing must still confine.
        if (setting.root !== undefined) Object.assign(saved, setting);
        this.check(setting);
        Object.assign(saved, setting);
      });
    }
    return saved;
  }

  private load(again: boolean): Configured {
    const problems: Problem[] = [];
    try {
      this.used = readUsed(this.folder);
    } catch (error) {
      this.used = {};
      problems.push({ file: usedPath(), line: undefined, text: causeOf(error) });
    }
    const saved = this.readSettings(this.open('settings', problems));
    const edited = settingNames.filter(
      (name) => again && JSON.stringify(saved[name]) !== JSON.stringify(this.saved[name]),
    );
    this.overrides = Object.fromEntries(
      Object.entries(this.overrides).filter(([name]) => !edited.some((other) => other === name)),
    );
    this.saved = saved;
    const settings = { ...defaultSettings, ...saved, ...this.overrides };

    const language = { setting: settings.language, configFolder: this.folder };
    useLanguage(language, readCatalog(language, problems));

    const { vocabulary } = this.source;
    const written = loadKeymap(settings.key_preset, this.open('keys', problems), vocabulary);
    // Once the file agrees with a switch, its later changes count again.
    for (const { name, enabled } of written)
      if (this.switched.get(name) === enabled) this.switched.delete(name);
    const keymap = this.withSwitches(written);

    const { sheets, files } = loadTheme(settings.theme, this.folder, problems);
    this.sheets = sheets;
    this.files = [
      ...userFiles.map((name) => userFilePath(this.folder, name)),
      usedPath(),
      ...catalogFiles(language),
      ...files,
    ];
    const types = this.rules && loadTypes(this.open('types', problems), this.rules, problems);
    const added = this.source.features.map((own) => own.configure?.(this, problems));
    const theme = resolveTheme(sheets, settings, this.background);
    const root = this.rootOf(settings.root);
    return Object.assign({ settings, root, theme, keymap, types, problems }, ...added);
  }
}
