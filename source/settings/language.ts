// Chooses the language, and reads its catalog: the shipped one, with the user's laid over it.
import { readdirSync, readFileSync } from 'node:fs';
import { attempt, Refusal } from '../base/errors.ts';
import { shippedPath, userFolder } from '../base/folders.ts';
import { shallowEqual } from '../base/memo.ts';
import { type Catalog, english, type Forms, message, setCatalog } from '../base/messages.ts';
import { childPath, native, type Path } from '../base/path.ts';
import { withSuggestion } from '../base/suggest.ts';
import { ConfigFile, type Problem } from './config-file.ts';
import { isTable, type Table } from './toml.ts';

export interface LanguageChoice {
  /** Such as `de` or `pt_BR`, or `auto` for that of the locale. */
  readonly setting: string;
  readonly configFolder: Path;
}

const formNames = ['single', 'zero', 'one', 'two', 'few', 'many', 'other'];
const placeholdersOf = (text: string): string[] => text.match(/\{\w+\}/g) ?? [];

let chosen: LanguageChoice | undefined;

/** As gettext has it: LANGUAGE is a list of wishes, which counts unless the locale is C. */
function localeWishes({ LANGUAGE = '', LC_ALL, LC_MESSAGES, LANG } = process.env): string[] {
  const locale = LC_ALL || LC_MESSAGES || LANG || 'C';
  return /^(C|POSIX)(\.|$)/.test(locale) ? [] : [...LANGUAGE.split(':'), locale];
}

const userCatalogs = (configFolder: Path): Path => childPath(configFolder, 'locales');

export function languagesIn(configFolder: Path): string[] {
  const files = [shippedPath('locales'), userCatalogs(configFolder)].flatMap(
    (folder) => attempt(() => readdirSync(native(folder))) ?? [],
  );
  return [...new Set(files.flatMap((name) => /^(\w+)\.toml$/.exec(name)?.[1] ?? []))].sort();
}

export function checkLanguage(setting: string, configFolder: Path): void {
  const known = languagesIn(configFolder);
  if (setting === 'auto' || known.includes(setting)) return;
  const values = { setting, known: known.join(', ') };
  const complaint = message('There is no language "{setting}"; there are auto, {known}', values);
  throw new Refusal(withSuggestion(complaint, setting, known));
}

/** The general one first: `pt`, then `pt_BR`. */
function catalogNames({ setting, configFolder }: LanguageChoice): string[] {
  for (const wish of setting === 'auto' ? localeWishes() : [setting]) {
    const [whole = '', language = ''] = /^([a-z]+)(_\w+)?/i.exec(wish) ?? [];
    const known = whole ? languagesIn(configFolder) : [];
    const names = [...new Set([language, whole])].filter((name) => known.includes(name));
    if (names.length > 0) return names;
  }
  return [];
}

function checkTranslation(original: string, text: unknown): asserts text is string {
  if (typeof text !== 'string') throw new Refusal(message('A translation is text, in quotes'));
  const known = ['{count}', ...placeholdersOf(original)];
  const unknown = placeholdersOf(text).find((own) => !known.includes(own));
  if (unknown) throw new Refusal(message('The English text has no {unknown}', { unknown }));
}

function checkForms(original: string, forms: unknown): asserts forms is Forms {
  if (!isTable(forms) || !Object.keys(forms).every((name) => formNames.includes(name)))
    throw new Refusal(message('A plural is a table of {forms}', { forms: formNames.join(', ') }));
  for (const text of Object.values(forms)) checkTranslation(original, text);
}

function checkOriginal(original: string, known: unknown): void {
  if (!isTable(known) || Object.hasOwn(known, original)) return;
  const complaint = message('Topaz has no text "{original}"', { original });
  throw new Refusal(withSuggestion(complaint, original, Object.keys(known)));
}

/** An entry that is wrong is reported, and left to the catalog beneath. */
function laidOver(beneath: Catalog, file: ConfigFile, known?: Table): Catalog {
  const catalog = {
    ...beneath,
    messages: { ...beneath.messages },
    plurals: { ...beneath.plurals },
  };
  for (const [key, value] of Object.entries(file.data)) {
    const entries = isTable(value) ? Object.entries(value) : [];
    if (key === 'messages' || key === 'plurals')
      for (const [original, own] of entries)
        file.guard([key, original], () => {
          if (known) checkOriginal(original, known[key]);
          if (key === 'messages') checkTranslation(original, own);
          else checkForms(original, own);
          Object.assign(catalog[key], { [original]: own });
        });
    else
      file.guard([key], () => {
        if (key !== 'thousands' && key !== 'decimal') {
          const fields = ['thousands', 'decimal', 'messages', 'plurals'];
          throw new Refusal(
            withSuggestion(message('There is no field "{name}"', { name: key }), key, fields),
          );
        }
        checkTranslation('', value);
        catalog[key] = value;
      });
  }
  return catalog;
}

export function catalogFiles(choice: LanguageChoice): Path[] {
  return catalogNames(choice).map((name) =>
    childPath(userCatalogs(choice.configFolder), `${name}.toml`),
  );
}

export function readCatalog(choice: LanguageChoice, problems: Problem[] = []): Catalog {
  const names = catalogNames(choice);
  // The build has parsed these.
  const shipped = names.map((name): Table | undefined =>
    attempt(() => JSON.parse(readFileSync(shippedPath(`dist/locales/${name}.json`), 'utf8'))),
  );
  const language = /^[a-z]{2,3}$/.test(names[0] ?? '') ? names[0] : 'en';
  const base: Catalog = Object.assign({ ...english, language }, ...shipped);
  return catalogFiles(choice).reduce((own, path) => {
    const file = new ConfigFile(path, problems);
    return file.exists ? laidOver(own, file) : own;
  }, base);
}

/** In all the user's catalogs. Texts that Topaz lacks do no harm, so only this reports them. */
export function catalogProblems(configFolder: Path): Problem[] {
  const problems: Problem[] = [];
  const known = new ConfigFile(shippedPath('locales/en.toml'), []).data;
  for (const name of languagesIn(configFolder)) {
    const file = new ConfigFile(childPath(userCatalogs(configFolder), `${name}.toml`), problems);
    laidOver(english, file, known);
  }
  return problems;
}

/** For the threads and processes that Topaz starts. */
export const languageInUse = (): LanguageChoice | undefined => chosen;

export function useLanguage(choice: LanguageChoice | undefined, catalog?: Catalog): void {
  if (!choice || (!catalog && shallowEqual(choice, chosen))) return;
  chosen = choice;
  setCatalog(() => catalog ?? readCatalog(choice));
}

/** Until the configuration has been read, and for subcommands that never read it. */
export function useSavedLanguage(): void {
  setCatalog(() => {
    const configFolder = userFolder('CONFIG');
    const { language } = new ConfigFile(childPath(configFolder, 'settings.toml'), []).data;
    return readCatalog({ setting: typeof language === 'string' ? language : 'auto', configFolder });
  });
}
