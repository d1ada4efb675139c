// Finds types that can never win. It errs towards silence: whatever it reports is certain.
import { attempt } from '../../base/errors.ts';
import { parseAmigaPattern } from '../../base/patterns/amiga.ts';
import { foldName } from '../../base/patterns/query.ts';
import { type Mask, parseMask, splitBytesTest } from '../byte-tests.ts';
import { type FileType, namePattern } from '../file-type.ts';

/** One thing that may be true of a file. */
type Fact =
  | {
      readonly field: 'suffix' | 'pattern' | 'content' | 'mime' | 'interpreter' | 'is';
      readonly text: string;
    }
  | {
      readonly field: 'bytes' | 'search';
      readonly offset: number;
      readonly mask: Mask;
      readonly anyCase: boolean;
    };

/** A test holds if any of its facts does. */
interface Rule {
  readonly tests: readonly (readonly Fact[])[];
  readonly needed: number;
}

const rules = new WeakMap<FileType, Rule>();
const mostWays = 200;

function ruleOf(type: FileType): Rule {
  const known = rules.get(type);
  if (known) return known;
  const { suffix = [], pattern, bytes = [], search = [], content = [], ignore_case = false } = type;
  const masked = (field: 'bytes' | 'search', offset: number, value: string): Fact[] => [
    { field, offset, mask: parseMask(value), anyCase: ignore_case && value.startsWith('"') },
  ];
  const ofContent: Fact[][] = [
    ...bytes.map(splitBytesTest).map(({ digits, value }) => masked('bytes', Number(digits), value)),
    ...search.map((value) => masked('search', 0, value)),
    ...content.map((text): Fact[] => [{ field: 'content', text: `${ignore_case} ${text}` }]),
    ...(['mime', 'interpreter', 'is'] as const).map((field) =>
      (type[field] ?? []).map((text) => ({
        field,
        text: field === 'interpreter' ? text : foldName(text),
      })),
    ),
  ].filter(({ length }) => length > 0);
  // The pattern `#?.gif` says no more than the suffix.
  const plain = /^(?:#\?|\*)([\w.-]+)$/.exec(pattern ?? '')?.[1];
  const ofName: Fact[][] = [
    suffix.map((text) => ({ field: 'suffix' as const, text: foldName(text) })),
    pattern
      ? [
          {
            field: plain ? ('suffix' as const) : ('pattern' as const),
            text: foldName(plain ?? pattern),
          },
        ]
      : [],
  ].filter(({ length }) => length > 0);
  const tests = [...(type.hint && ofContent.length > 0 ? [] : ofName), ...ofContent];
  const needed = Math.min(tests.length, { any: 1, two: 2, all: tests.length }[type.needs ?? 'any']);
  rules.set(type, { tests, needed });
  return { tests, needed };
}

const lower = (byte: number): number => (byte >= 0x41 && byte <= 0x5a ? byte + 32 : byte);

function impliesBytes(known: Fact, wanted: Fact): boolean {
  if (!('mask' in known && 'mask' in wanted)) return false;
  const fitsAt = (shift: number): boolean =>
    shift >= 0 &&
    shift + wanted.mask.length <= known.mask.length &&
    wanted.mask.every((byte, index) => {
      const own = known.mask[shift + index] ?? -1;
      if (byte < 0 || wanted.anyCase) return byte < 0 || lower(own) === lower(byte);
      return own === byte && !(known.anyCase && /[a-z]/i.test(String.fromCharCode(own)));
    });
  if (wanted.field === 'search') return known.mask.some((_, shift) => fitsAt(shift));
  return known.field === 'bytes' && fitsAt(wanted.offset - known.offset);
}

const openPatterns = new WeakMap<Fact, ((name: string) => boolean) | undefined>();

/** A pattern that starts with "anything" takes all names that end in one that it takes. */
function takesEnding(pattern: Fact & { text: string }, ending: string): boolean {
  if (!openPatterns.has(pattern)) {
    const parsed = attempt(() => parseAmigaPattern(pattern.text));
    const isOpen = (parsed?.kind === 'sequence' ? parsed.items[0] : parsed)?.kind === 'anything';
    openPatterns.set(pattern, isOpen ? namePattern(pattern.text) : undefined);
  }
  return openPatterns.get(pattern)?.(ending) ?? false;
}

function implies(known: Fact, wanted: Fact): boolean {
  if (!('text' in wanted)) return impliesBytes(known, wanted);
  const ending = known.field === 'suffix' ? known.text : '';
  const aboutFiles =
    known.field !== 'is' && !(known.field === 'mime' && known.text.startsWith('inode/'));
  if (wanted.field === 'pattern' && aboutFiles && takesEnding(wanted, ending)) return true;
  if (known.field !== wanted.field || !('text' in known)) return false;
  if (wanted.field === 'suffix') return ending.endsWith(wanted.text);
  const family = wanted.field === 'mime' && wanted.text.endsWith('*');
  return family ? known.text.startsWith(wanted.text.slice(0, -1)) : known.text === wanted.text;
}

/** Each least set of facts that makes a rule hold; nothing if there are too many. */
function waysOf({ tests, needed }: Rule): Fact[][] {
  let ways = [{ facts: [] as Fact[], next: 0 }];
  for (let left = needed; left > 0; left--) {
    ways = ways.flatMap(({ facts, next }) =>
      tests
        .slice(next, tests.length - left + 1)
        .flatMap((test, step) =>
          test.map((fact) => ({ facts: [...facts, fact], next: next + step + 1 })),
        ),
    );
    if (ways.length > mostWays) return [];
  }
  return needed > 0 ? ways.map(({ facts }) => facts) : [];
}

const knownWays = new WeakMap<FileType, Fact[][]>();

/** Those of the `earlier` types that between them take every file of this one; else none. */
export function hiders(type: FileType, earlier: readonly FileType[]): FileType[] {
  const ways = knownWays.get(type) ?? waysOf(ruleOf(type));
  knownWays.set(type, ways);
  const found = new Set<FileType>();
  for (const facts of ways) {
    const follows = (wanted: Fact): boolean => facts.some((fact) => implies(fact, wanted));
    const taker = earlier.find((other) => {
      const { tests, needed } = ruleOf(other);
      const asksMore =
        other.subtype && other.parent && !(type.subtype && type.parent === other.parent);
      let held = 0;
      for (const test of tests) if (test.some(follows)) held++;
      return needed > 0 && held >= needed && !asksMore;
    });
    if (!taker) return [];
    found.add(taker);
  }
  return [...found];
}
