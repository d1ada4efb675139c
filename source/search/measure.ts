import { closeSync, constants, lstatSync, openSync } from 'node:fs';
import { attempt } from '../base/errors.ts';
import { childPath, native, type Path } from '../base/path.ts';
import { type Footprint, system } from '../file-systems/local/system.ts';
import type { Named } from '../file-systems/local/walk.ts';

export function measure(path: Path): Footprint | undefined {
  const status = attempt(() => lstatSync(native(path)));
  return (
    status && {
      size: status.size,
      modified: status.mtimeMs,
      blocks: status.blocks,
      links: status.nlink,
    }
  );
}

/** Fewer entries do not repay the opening of their folder. */
const leastForOpening = 4;

/** Asking by the open folder spares the kernel the path, and Node an object with four dates. */
export function measureAll(folder: Path, children: readonly Named[]): (Footprint | undefined)[] {
  const calls = children.length >= leastForOpening ? system() : undefined;
  const open =
    calls && attempt(() => openSync(native(folder), constants.O_RDONLY | constants.O_DIRECTORY));
  const measures = children.map(
    ({ name }) =>
      (open === undefined ? undefined : calls?.measureIn(open, name)) ??
      measure(childPath(folder, name)),
  );
  if (open !== undefined) closeSync(open);
  return measures;
}
