import * as schema from 'valibot';
import { Refusal } from './errors.ts';
import { message } from './messages.ts';
import { withSuggestion } from './suggest.ts';

/** A type of value, as settings and the arguments of commands have. */
export interface ValueKind<Value> {
  readonly schema: schema.GenericSchema<unknown, Value>;
  /** What is allowed, in words that fit after "must be". */
  expected(): string;
  /** What typed text stands for, before it is checked. */
  fromText(text: string): unknown;
  readonly choices?: readonly string[];
}

export type ValueOf<Kind> = Kind extends ValueKind<infer Value> ? Value : never;

export const text: ValueKind<string> = {
  schema: schema.string(),
  expected: () => message('text'),
  fromText: (typed) => typed,
};

export const flag: ValueKind<boolean> = {
  schema: schema.boolean(),
  expected: () => message('true or false'),
  fromText: (typed) =>
    /^(true|yes|on|false|no|off)$/i.test(typed) ? /^(true|yes|on)$/i.test(typed) : typed,
};

export function integer(lowest: number, highest: number): ValueKind<number> {
  return {
    schema: schema.pipe(
      schema.number(),
      schema.integer(),
      schema.minValue(lowest),
      schema.maxValue(highest),
    ),
    expected: () => message('a whole number from {lowest} to {highest}', { lowest, highest }),
    fromText: (typed) => (/^[-+]?\d+$/.test(typed) ? Number(typed) : typed),
  };
}

export function choice<const Choice extends string>(...choices: Choice[]): ValueKind<Choice> {
  return {
    // A choice such as 256 may be written without quotes.
    schema: schema.pipe(
      schema.union([schema.string(), schema.number()]),
      schema.transform((value) => String(value).toLowerCase()),
      schema.picklist(choices),
    ),
    expected: () => message('one of {choices}', { choices: choices.join(', ') }),
    fromText: (typed) => typed,
    choices,
  };
}

export function listOf<Item>(item: ValueKind<Item>): ValueKind<readonly Item[]> {
  return {
    schema: schema.array(item.schema),
    expected: () => message('a list, each {item}', { item: item.expected() }),
    fromText: (typed) => (typed.match(/[^\s,[\]"']+/g) ?? []).map(item.fromText),
  };
}

export function tableOf<Item>(item: ValueKind<Item>): ValueKind<Readonly<Record<string, Item>>> {
  return {
    schema: schema.record(schema.string(), item.schema),
    expected: () => message('a table, each value {item}', { item: item.expected() }),
    fromText: (typed) =>
      Object.fromEntries(
        Array.from(typed.matchAll(/([^\s,=]+)\s*=\s*([^,]+)/g), ([, name, value = '']) => [
          name,
          item.fromText(value.trim()),
        ]),
      ),
  };
}

/** Returns the value as its kind, or refuses with what `name` may be. */
export function checkValue<Value>(kind: ValueKind<Value>, name: string, value: unknown): Value {
  const result = schema.safeParse(kind.schema, value);
  if (result.success) return result.output;
  const complaint = message('{name} must be {expected}, not {value}', {
    name,
    expected: kind.expected(),
    value: (typeof value === 'object' || typeof value === 'string'
      ? JSON.stringify(value)
      : String(value)
    ).slice(0, 60),
  });
  const unquoted = typeof value === 'string' ? kind.fromText(value) : undefined;
  if (!Array.isArray(unquoted) && schema.is(kind.schema, unquoted)) {
    throw new Refusal(
      message('{complaint}. Write {unquoted}, without quotes', {
        complaint,
        unquoted: String(unquoted),
      }),
    );
  }
  throw new Refusal(
    withSuggestion(complaint, typeof value === 'string' ? value : '', kind.choices ?? []),
  );
}
