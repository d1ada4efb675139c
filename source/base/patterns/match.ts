import type { Pattern } from './syntax.ts';

// Each item maps the positions where it may start to those where it may end, so nothing is ever
// tried twice and there is no backtracking. A set of positions is a bigint with one bit each.

class Run {
  private readonly characters: readonly string[];
  private readonly everywhere: bigint;
  private readonly known = new Map<Pattern, bigint[]>();

  constructor(name: string) {
    this.characters = [...name];
    this.everywhere = (2n << BigInt(this.characters.length)) - 1n;
  }

  matches(pattern: Pattern): boolean {
    return this.ends(pattern, 1n) >> BigInt(this.characters.length) === 1n;
  }

  private ends(pattern: Pattern, starts: bigint): bigint {
    if (starts === 0n) return 0n;
    switch (pattern.kind) {
      case 'literal':
        return this.step(starts, (character) => character === pattern.character);
      case 'character':
        return this.step(starts, pattern.accepts);
      case 'anything':
        return this.onwards(starts);
      case 'sequence':
        return pattern.items.reduce((reached, item) => this.ends(item, reached), starts);
      case 'choice':
        return pattern.items.reduce((reached, item) => reached | this.ends(item, starts), 0n);
      case 'not':
        return this.fromEach(
          starts,
          (at, bit) => this.onwards(bit) & ~this.endsFrom(pattern.item, at),
        );
      case 'repeat': {
        // No item ends before it starts, so one pass from left to right finds every round.
        let reached = starts;
        for (let at = 0, bit = 1n; bit <= reached; at++, bit <<= 1n) {
          if (reached & bit) reached |= this.endsFrom(pattern.item, at);
        }
        return reached;
      }
    }
  }

  /** Remembered, because nested `#` and `~` would otherwise multiply the work at every level. */
  private endsFrom(pattern: Pattern, at: number): bigint {
    const byStart = this.known.get(pattern) ?? [];
    this.known.set(pattern, byStart);
    byStart[at] ??= this.ends(pattern, 1n << BigInt(at));
    return byStart[at];
  }

  private onwards(starts: bigint): bigint {
    return this.everywhere & (starts | -starts);
  }

  private step(starts: bigint, accepts: (character: string) => boolean): bigint {
    return this.fromEach(starts, (at, bit) => {
      const character = this.characters[at];
      return character !== undefined && accepts(character) ? bit << 1n : 0n;
    });
  }

  private fromEach(starts: bigint, ends: (at: number, bit: bigint) => bigint): bigint {
    let reached = 0n;
    for (let at = 0, bit = 1n; bit <= starts; at++, bit <<= 1n) {
      if (starts & bit) reached |= ends(at, bit);
    }
    return reached;
  }
}

/** The runs of plain text between the other items of the outermost sequence. */
function literalRuns(items: readonly Pattern[]): string[] {
  const runs = [''];
  for (const item of items) {
    if (item.kind === 'literal') runs[runs.length - 1] += item.character;
    else runs.push('');
  }
  return runs;
}

function holdsInOrder(name: string, runs: readonly string[]): boolean {
  const first = runs[0] ?? '';
  const last = runs[runs.length - 1] ?? '';
  if (runs.length === 1) return name === first;
  if (!name.startsWith(first) || !name.endsWith(last)) return false;
  let at = first.length;
  for (let index = 1; index < runs.length - 1; index++) {
    const run = runs[index] ?? '';
    const found = name.indexOf(run, at);
    if (found < 0) return false;
    at = found + run.length;
  }
  return at <= name.length - last.length;
}

const mostSpellings = 64;

/** The pattern as sequences with no choice in them, or as one with choices if they would be many. */
function spellingsOf(pattern: Pattern): Pattern[][] {
  if (pattern.kind === 'choice') {
    const spellings = pattern.items.flatMap(spellingsOf);
    return spellings.length > mostSpellings ? [[pattern]] : spellings;
  }
  if (pattern.kind !== 'sequence') return [[pattern]];
  let spellings: Pattern[][] = [[]];
  for (const item of pattern.items) {
    const own = spellingsOf(item);
    const ends = own.length * spellings.length > mostSpellings ? [[item]] : own;
    if (ends.length > 1)
      spellings = spellings.flatMap((start) => ends.map((end) => [...start, ...end]));
    else for (const start of spellings) start.push(...(ends[0] ?? []));
  }
  return spellings;
}

function compileSequence(items: readonly Pattern[]): (name: string) => boolean {
  const [only] = items;
  if (only?.kind === 'not' && items.length === 1) {
    const excluded = compilePattern(only.item);
    return (name) => !excluded(name);
  }
  const runs = literalRuns(items);
  // As plain text, a stray byte would also be found in the second half of a surrogate pair.
  const decided =
    items.every((item) => item.kind === 'literal' || item.kind === 'anything') &&
    runs.every((run) => run.isWellFormed());
  const pattern: Pattern = { kind: 'sequence', items };
  return (name) => holdsInOrder(name, runs) && (decided || new Run(name).matches(pattern));
}

/** Taking choices apart pays only if plain text then decides; else it would repeat the hard part. */
function sequencesOf(pattern: Pattern): readonly (readonly Pattern[])[] {
  const spellings = spellingsOf(pattern);
  const plain = spellings.flat().every(({ kind }) => kind === 'literal' || kind === 'anything');
  if (plain || spellings.length === 1) return spellings;
  return [pattern.kind === 'sequence' ? pattern.items : [pattern]];
}

/** A test of whole names. The pattern's plain text rules most names out, or decides alone. */
export function compilePattern(pattern: Pattern): (name: string) => boolean {
  const tests = sequencesOf(pattern).map(compileSequence);
  const [only] = tests;
  return only && tests.length === 1 ? only : (name) => tests.some((test) => test(name));
}

/** Texts of which every matching name holds at least one. */
export function needlesOf(pattern: Pattern): string[] {
  const longest = (runs: string[]): string =>
    runs.reduce((best, run) => (run.length > best.length ? run : best));
  return [...new Set(spellingsOf(pattern).map((items) => longest(literalRuns(items))))];
}
