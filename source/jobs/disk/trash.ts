// Putting things into the trash, as the freedesktop.org specification lays down.
import { accessSync, constants, mkdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { attempt, causeOf, errorCode, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { currentMounts, mayHoldTrash, mountOf } from '../../base/mounts.ts';
import { longestName, numberedName } from '../../base/names.ts';
import {
  abbreviateHome,
  baseName,
  childPath,
  isWithin,
  native,
  type Path,
  parentPath,
} from '../../base/path.ts';
import { childrenOf } from '../../file-systems/local/walk.ts';
import {
  type Bin,
  binOf,
  homeBin,
  infoOf,
  infoPathOf,
  infoSuffix,
  infoTextOf,
  isSound,
  volumeBins,
} from '../../file-systems/trash/bins.ts';
import { formatInfo } from '../../file-systems/trash/info.ts';
import type { FileIdentity } from '../journal/format.ts';
import { realFolder, statusIfAny } from './entries.ts';
import { identityOf } from './file-identity.ts';

export class NoTrash extends Refusal {
  constructor(bin: Path, error: unknown) {
    const values = { bin: abbreviateHome(bin), cause: causeOf(error) };
    super(message('The trash at {bin} cannot be used: {cause}', values), errorCode(error));
  }
}

/** A free name in a bin, and the text of the info file that goes with it. */
export interface Slot {
  readonly to: Path;
  readonly enters: string;
}

export function writeInfo(item: Path, text: string): void {
  const path = native(infoPathOf(item));
  try {
    // Making this file is what claims the name, also against other programs.
    writeFileSync(path, text, { flag: 'wx', mode: 0o600, encoding: 'latin1' });
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw error;
    attempt(() => unlinkSync(path));
    throw new NoTrash(parentPath(parentPath(item)), error);
  }
}

/** Removes the info file of an item that is gone, if it has the expected text or a start of it. */
export function dropInfo(item: Path, expected: string): void {
  attempt(() => {
    const text = infoTextOf(item);
    if (text === undefined || !expected.startsWith(text) || statusIfAny(item)) return;
    unlinkSync(native(infoPathOf(item)));
  });
}

export function isFreeSlot(item: Path): boolean {
  return !statusIfAny(item) && !statusIfAny(infoPathOf(item));
}

/** The bins that one job uses. */
export class Trash {
  private readonly home: Bin;
  private readonly ready = new Map<Path | undefined, Bin>();
  /** The last number given to each of the names that came up more than once. */
  private readonly numbers = new Map<Path, number>();
  private readonly items = new Map<Path, Map<string | undefined, Path[]>>();

  constructor() {
    const bin = homeBin();
    this.home = { ...bin, path: attempt(() => realFolder(bin.path)) ?? bin.path };
  }

  binHolding(item: Path): Bin | undefined {
    return binOf(item, this.home);
  }

  /** The text of the info file, if the path is a trashed item that has one. */
  infoText(item: Path): string | undefined {
    return this.binHolding(item) && infoTextOf(item);
  }

  originOf(item: Path): Path | undefined {
    const bin = this.binHolding(item);
    return bin && infoOf(item, bin).origin;
  }

  /**
   * Anyone may have written a volume's info files and links, so its items go back only to that
   * volume. `folder` has its links followed.
   */
  mayRestoreInto(item: Path, folder: Path): boolean {
    const bin = this.binHolding(item);
    if (!bin || bin === this.home) return bin !== undefined;
    const mounts = currentMounts();
    return isWithin(folder, bin.top) && mountOf(folder, mounts) === mountOf(bin.top, mounts);
  }

  /** An item that has left the trash and gone back may have another name there now. */
  whereabouts({ to, enters }: Slot, { identity }: FileIdentity): Path {
    const isIt = (item: Path): boolean => {
      const status = statusIfAny(item);
      return status !== undefined && identityOf(status) === identity;
    };
    if (isIt(to) && infoTextOf(to) === enters) return to;
    const alike = this.itemsIn(parentPath(to)).get(enters) ?? [];
    const present = alike.filter((item) => statusIfAny(item));
    return present.find(isIt) ?? (present.includes(to) ? to : present[0]) ?? to;
  }

  /** The bin on the same volume, made if need be. */
  binFor(path: Path): Bin {
    const mounts = currentMounts();
    const mount = mountOf(parentPath(path), mounts);
    const top = mount?.path;
    const known = this.ready.get(top);
    if (known) return known;
    const atHome = !top || top === mountOf(this.home.path, mounts)?.path;
    if (mount && !atHome && !mayHoldTrash(mount))
      throw new NoTrash(mount.path, new Refusal(message('This file system keeps no trash')));
    let failure: unknown;
    for (const bin of atHome ? [this.home] : volumeBins(top)) {
      try {
        this.prepare(bin);
        this.ready.set(top, bin);
        return bin;
      } catch (error) {
        failure = error;
      }
    }
    throw failure;
  }

  prepare(bin: Bin): void {
    try {
      mkdirSync(native(bin.path), { recursive: true, mode: 0o700 });
      if (bin !== this.home && !isSound(bin))
        throw new Refusal(message('It is not your own folder'));
      for (const name of ['files', 'info']) {
        const folder = native(childPath(bin.path, name));
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        accessSync(folder, constants.W_OK | constants.X_OK);
      }
    } catch (error) {
      throw new NoTrash(bin.path, error);
    }
  }

  /** The items of a bin by the text of their info files, as they were at the first look. */
  private itemsIn(files: Path): Map<string | undefined, Path[]> {
    const known = this.items.get(files);
    if (known) return known;
    const items = new Map<string | undefined, Path[]>();
    for (const { path } of attempt(() => childrenOf(files)) ?? []) {
      const text = infoTextOf(path);
      items.set(text, [...(items.get(text) ?? []), path]);
    }
    this.items.set(files, items);
    return items;
  }

  slotFor(path: Path, bin: Bin, isFolder: boolean): Slot {
    const files = childPath(bin.path, 'files');
    const plain = childPath(files, baseName(path));
    const location = bin === this.home ? path : path.slice(childPath(bin.top, '').length);
    for (let number = (this.numbers.get(plain) ?? 0) + 1; ; number++) {
      const name = numberedName(baseName(path), number, isFolder, longestName - infoSuffix.length);
      if (!isFreeSlot(childPath(files, name))) continue;
      if (number > 1) this.numbers.set(plain, number);
      return { to: childPath(files, name), enters: formatInfo(location, Date.now()) };
    }
  }
}
