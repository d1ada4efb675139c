import { childPath, isWithin, type Path } from '../base/path.ts';
import { prefetch } from '../file-systems/block-cache.ts';
import { withFile } from '../file-systems/open-file.ts';
import { fileSystemAt } from '../file-systems/registry.ts';
import type { Facts } from '../file-types/facts.ts';
import { follow } from '../workers/follow.ts';
import type { Call } from '../workers/protocol.ts';
import { examine } from './examine.ts';
import { readExcerpt } from './read-excerpt.ts';
import { findLine, findText } from './search.ts';

interface ChildrenRequest {
  readonly names: readonly string[];
  readonly unpack: boolean;
  readonly within: Path | undefined;
}

/** Nothing for a file that cannot be read, or is a link to another mount or out of the root. */
async function examineChildren(
  { path }: Call,
  { names, unpack, within }: ChildrenRequest,
): Promise<(Facts | undefined)[]> {
  const fileSystem = await fileSystemAt(path);
  const { native } = fileSystem.capabilities;
  const items = native
    ? []
    : await Promise.all(
        names.map((name) => fileSystem.stat(childPath(path, name), true).catch(() => undefined)),
      );
  await prefetch(
    fileSystem,
    items.flatMap((item) => (item?.kind === 'file' ? item : [])),
  );
  const examineChild = async (name: string): Promise<Facts | undefined> => {
    if (!native) return examine(childPath(path, name), unpack);
    const real = follow(childPath(path, name));
    return within && !isWithin(real, follow(within)) ? undefined : examine(real, unpack);
  };
  const found: (Facts | undefined)[] = [];
  for (const name of names) found.push(await examineChild(name).catch(() => undefined));
  return found;
}

/** What the workers do for previews, the viewer and the deep scan. */
export const previewOperations = {
  readExcerpt,
  findText,
  findLine,
  examineChildren,
  examine: ({ path }: Call, unpack: boolean): Promise<Facts> => examine(path, unpack),
  /** Refuses pipes and devices, which no program should be handed. */
  checkFile: ({ path }: Call): Promise<void> => withFile(path, () => {}),
};

declare module '../workers/protocol.ts' {
  interface WorkerOperations extends Readonly<typeof previewOperations> {}
}
