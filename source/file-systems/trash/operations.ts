import { attempt } from '../../base/errors.ts';
import { childPath, type Path, parentPath } from '../../base/path.ts';
import type { EntryKind } from '../../places/listing.ts';
import type { Details } from '../../places/place.ts';
import type { Call } from '../../workers/protocol.ts';
import { describeEntry, stampOf } from '../local/describe.ts';
import { childrenOf } from '../local/walk.ts';
import { type Bin, binOf, homeBin, infoOf, isSound, volumeBins } from './bins.ts';

export interface BinContents {
  /** The folder of its items. */
  readonly folder: Path;
  readonly stamp: string;
  readonly items: readonly {
    name: string;
    kind: EntryKind;
    trashed: number;
    origin: Path | undefined;
  }[];
}

function read(bin: Bin): BinContents {
  const folder = childPath(bin.path, 'files');
  const stamp = attempt(() => stampOf(folder)) ?? '';
  const items = Array.from(attempt(() => childrenOf(folder)) ?? [], ({ name, kind, path }) => {
    const { trashed = 0, origin } = infoOf(path, bin);
    return { name, kind, trashed, origin };
  });
  return { folder, stamp, items };
}

/** What the workers do for the trash. */
export const trashOperations = {
  homeBin: ({ path }: Call): BinContents[] => [read({ ...homeBin(), path })],

  volumeBins: ({ path }: Call): BinContents[] => volumeBins(path).filter(isSound).map(read),

  /** An item's date is that of its trashing. */
  describeItems: ({ path }: Call, names: readonly string[]): (Details | null)[] =>
    names.map((name) => {
      const item = childPath(path, name);
      const details = describeEntry(item);
      const bin = binOf(item, homeBin()) ?? { ...homeBin(), path: parentPath(path) };
      const { origin = null, trashed } = infoOf(item, bin);
      return details && { ...details, origin, modified: trashed ?? details.modified };
    }),
};

declare module '../../workers/protocol.ts' {
  interface WorkerOperations extends Readonly<typeof trashOperations> {}
}
