/** English text in a table, to be passed through `message` when it is shown. */
export type Phrase = string & { readonly brand: 'Phrase' };

type Values = Readonly<Record<string, string | number>>;

export function phrase(text: string): Phrase {
  return text as Phrase;
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Every text that a user reads passes through here. Values are filled in once, never rescanned. */
export function message(text: string, values: Values = {}): string {
  return text.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
    String(values[name] ?? placeholder),
  );
}

export function plural(count: number, one: string, many: string, values: Values = {}): string {
  return message(count === 1 ? one : many, { count: formatCount(count), ...values });
}
