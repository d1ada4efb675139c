/** English text in a table, to be passed through `message` when it is shown. */
export type Phrase = string & { readonly brand: 'Phrase' };

type Values = Readonly<Record<string, string | number>>;

/** `single` is for exactly one. The others are named as in Unicode's plural rules. */
export type Forms = Partial<Record<'single' | Intl.LDMLPluralRule, string>>;

/** Translations, by their English text. docs/languages.md describes its file. */
export interface Catalog {
  readonly language: string;
  readonly thousands: string;
  readonly decimal: string;
  readonly messages: Readonly<Record<string, string>>;
  readonly plurals: Readonly<Record<string, Forms>>;
}

export const english: Catalog = {
  language: 'en',
  thousands: ',',
  decimal: '.',
  messages: {},
  plurals: {},
};

let load = (): Catalog => english;
let loaded: Catalog | undefined;

/** It is read when the first text is needed, which for most runs of `topaz find` is never. */
export function setCatalog(source: () => Catalog): void {
  [load, loaded] = [source, undefined];
}

function catalog(): Catalog {
  if (loaded) return loaded;
  // What goes wrong while it is read is said in English.
  loaded = english;
  loaded = load();
  return loaded;
}

export function phrase(text: string): Phrase {
  return text as Phrase;
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, catalog().thousands);
}

export function formatDecimal(value: number, digits: number): string {
  return value.toFixed(digits).replace('.', catalog().decimal);
}

function filled(text: string, values: Values): string {
  return text.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
    String(values[name] ?? placeholder),
  );
}

/** Every text that a user reads passes through here. Values are filled in once, never rescanned. */
export function message(text: string, values: Values = {}): string {
  const { messages } = catalog();
  return filled((Object.hasOwn(messages, text) && messages[text]) || text, values);
}

export const pluralKey = (one: string, many: string): string => `${one} | ${many}`;

function formFor(count: number, { single, other, ...rarer }: Forms): string | undefined {
  if (count === 1 && single) return single;
  // The rules take milliseconds to load, and most languages here need none.
  if (Object.keys(rarer).length === 0) return other;
  const category = new Intl.PluralRules(catalog().language).select(count);
  return (category === 'other' ? other : rarer[category]) ?? other;
}

export function plural(count: number, one: string, many: string, values: Values = {}): string {
  const forms = catalog().plurals[pluralKey(one, many)];
  const text = (forms && formFor(count, forms)) || (count === 1 ? one : many);
  return filled(text, { count: formatCount(count), ...values });
}
