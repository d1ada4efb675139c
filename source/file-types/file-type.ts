import { parseAmigaPattern } from '../base/patterns/amiga.ts';
import { compilePattern } from '../base/patterns/match.ts';
import { foldName, type NameTest } from '../base/patterns/query.ts';
import { checkLength } from '../base/patterns/syntax.ts';
import { bytesTest, contentTest, searchTest } from './byte-tests.ts';
import type { ActionEntry, TypeEntry } from './entry.ts';
import type { Facts } from './facts.ts';

export type Action = ActionEntry & {
  readonly id: string;
  readonly label: string;
  /** Its failures are told in a summary, so none waits for a key. */
  readonly summed?: boolean;
  /** It is named by this entry's icon, and once confirmed is not asked about again. */
  readonly fromIconOf?: string;
  /** From a module: what its line finds in `"$@"`. */
  readonly values?: readonly string[];
};

/** An entry that is complete, with the entries of all files laid over each other. */
export type FileType = Omit<TypeEntry, 'action'> & {
  readonly id: string;
  readonly name: string;
  readonly actions: readonly Action[];
  readonly shipped: boolean;
};

export interface Tests {
  /** These get a folded name. */
  readonly ofName: readonly NameTest[];
  readonly ofContent: readonly ((facts: Facts) => boolean)[];
}

/** A test of folded names. */
export function namePattern(source: string): NameTest {
  checkLength(source);
  return compilePattern(parseAmigaPattern(foldName(source)));
}

function suffixTest(suffixes: readonly string[]): NameTest {
  // Every file meets some two hundred of these, and its last letter settles most.
  const lastLetters = suffixes.map((end) => end.slice(-1)).join('');
  const acceptsAny = suffixes.includes('');
  return (name) =>
    acceptsAny ||
    (lastLetters.includes(name.charAt(name.length - 1)) &&
      suffixes.some((end) => name.endsWith(end)));
}

function mimeTest(wanted: readonly string[]): (facts: Facts) => boolean {
  const exact = new Set(wanted.map((mime) => mime.toLowerCase()));
  const families = [...exact].filter((mime) => mime.endsWith('*')).map((mime) => mime.slice(0, -1));
  if (families.length === 0) return ({ mime }) => exact.has(mime);
  return ({ mime, text }) =>
    exact.has(mime) ||
    (text && exact.has('text/*')) ||
    families.some((family) => mime.startsWith(family));
}

/** Refuses a test that is badly written. */
export function compileTests(entry: TypeEntry): Tests {
  const {
    suffix = [],
    pattern,
    bytes = [],
    search = [],
    content = [],
    mime = [],
    interpreter = [],
  } = entry;
  const ignoreCase = entry.ignore_case ?? false;
  const suffixes = suffix.map(foldName);
  const ofHead = [
    ...bytes.map((written) => bytesTest(written, ignoreCase)),
    ...search.map((written) => searchTest(written, ignoreCase)),
    ...content.map((written) => contentTest(written, ignoreCase)),
  ];
  return {
    ofName: [
      ...(suffixes.length > 0 ? [suffixTest(suffixes)] : []),
      ...(pattern ? [namePattern(pattern)] : []),
    ],
    ofContent: [
      ...ofHead.map((test) => (facts: Facts) => test(facts.head)),
      ...(mime.length > 0 ? [mimeTest(mime)] : []),
      ...(interpreter.length > 0
        ? [(facts: Facts) => interpreter.includes(facts.interpreter ?? '')]
        : []),
    ],
  };
}

export const testFields = [
  'suffix',
  'pattern',
  'bytes',
  'search',
  'content',
  'mime',
  'interpreter',
  'is',
] as const;
export type TestField = (typeof testFields)[number];

/** A type's tests as they are written, each with a type that has no other. */
export function testsIn(type: FileType): { field: TestField; value: string; alone: FileType }[] {
  const { id, name, shipped, ignore_case = false } = type;
  return testFields.flatMap((field) => {
    const items = [type[field] ?? []].flat();
    const tests = /^(bytes|search|content)$/.test(field) ? items.map((item) => [item]) : [items];
    return tests
      .filter(({ length }) => length > 0)
      .map((own) => ({
        field,
        value: own.join(' '),
        alone: {
          id,
          name,
          shipped,
          ignore_case,
          actions: [],
          [field]: field === 'pattern' ? own[0] : own,
        },
      }));
  });
}
