import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { foldName } from '../../base/patterns/query.ts';
import type { TypeEntry } from '../entry.ts';
import { writtenMask } from '../importers/masks.ts';

export interface Sample {
  readonly name: string;
  readonly head: string;
}

const longestMask = 16;
/** One file cannot tell its mark from its data, and most marks are this long. */
const loneMask = 4;
const longestGap = 4;

/** The longest ending that they share, from a dot on. Of one name, only its extension. */
function commonSuffix(names: readonly string[]): string | undefined {
  const [first = ''] = names;
  const endings = Array.from(first.matchAll(/(?<=.)\./g), ({ index }) => first.slice(index));
  return (new Set(names).size > 1 ? endings : endings.slice(-1)).find(
    (ending) =>
      ending.length > 1 && ending.isWellFormed() && names.every((name) => name.endsWith(ending)),
  );
}

/** Bytes that differ become wildcards, as the length in `FORM????ILBM` does. */
function commonMask(heads: readonly string[]): number[] {
  const [first = ''] = heads;
  const mask: number[] = [];
  const limit = Math.min(
    heads.length > 1 ? longestMask : loneMask,
    ...heads.map(({ length }) => length),
  );
  for (let at = 0, gap = 0; at < limit && gap <= longestGap; at++) {
    const shared = heads.every((head) => head[at] === first[at]);
    gap = shared ? 0 : gap + 1;
    mask.push(shared ? first.charCodeAt(at) : -1);
  }
  // After a gap, a single equal byte is likely to be chance.
  while (mask.length > 0 && mask.slice(-2).includes(-1)) mask.pop();
  return mask.length > 1 ? mask : [];
}

/** A type that takes all of these files. */
export function proposeType(samples: readonly Sample[]): TypeEntry {
  const suffix = commonSuffix(samples.map(({ name }) => foldName(name)));
  const mask = commonMask(samples.map(({ head }) => head));
  if (!suffix && mask.length === 0)
    throw new Refusal(message('These files share neither a suffix nor their first bytes'));
  return {
    ...(suffix && {
      name: message('{extension} file', { extension: suffix.slice(1).toUpperCase() }),
      suffix: [suffix],
    }),
    ...(mask.length > 0 && { bytes: [`0,${writtenMask(mask)}`] }),
    ...(suffix && mask.length > 0 && { needs: 'all' }),
  };
}
