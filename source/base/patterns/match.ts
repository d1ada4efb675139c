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
  const [first = '', last = ''] = [runs[0], runs.at(-1)];
  if (runs.length === 1) return name === first;
  if (!name.startsWith(first) || !name.endsWith(last)) return false;
  let at = first.length;
  for (const run of runs.slice(1, -1)) {
    const found = name.indexOf(run, at);
    if (found < 0) return false;
    at = found + run.length;
  }
  return at <= name.length - last.length;
}

/** A test of whole names. The pattern's plain text rules most names out, or decides alone. */
export function compilePattern(pattern: Pattern): (name: string) => boolean {
  const items = pattern.kind === 'sequence' ? pattern.items : [pattern];
  const runs = literalRuns(items);
  // As plain text, a stray byte would also be found in the second half of a surrogate pair.
  const decided =
    items.every((item) => item.kind === 'literal' || item.kind === 'anything') &&
    runs.every((run) => run.isWellFormed());
  return (name) => holdsInOrder(name, runs) && (decided || new Run(name).matches(pattern));
}
