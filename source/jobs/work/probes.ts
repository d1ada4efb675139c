// What only the target can tell: which names it takes for one, which it refuses, and whether it
// is the source by another way. It is asked by trying, so local disks and servers answer alike.

import { currentMounts, isRemote, mountOf } from '../../base/mounts.ts';
import { looseName, portabilityIssues, portableNames } from '../../base/names.ts';
import { baseName, childPath, isWithin, type Path, parentPath, rootPath } from '../../base/path.ts';
import { type Item, isWritable } from '../../file-systems/file-system.ts';
import { capabilitiesAt, fileSystemAt, isNative } from '../../file-systems/registry.ts';
import { isSameFile, statusIfAny, statusOf } from '../disk/entries.ts';
import { FingerprintTable } from '../disk/fingerprints.ts';
import type { Changes } from './changes.ts';
import { type Control, isFailure } from './control.ts';
import { isUnrelatedToName } from './draft.ts';
import { withPrivateFolder } from './private-folder.ts';

/** Only within one of the kernel's own file systems do different inodes prove different folders. */
function areInodesProof(first: Path, second: Path): boolean {
  if (!isNative(first) || !isNative(second) || statusIfAny(first)?.dev !== statusIfAny(second)?.dev)
    return false;
  const mount = mountOf(second, currentMounts());
  return mount !== undefined && !isRemote(mount);
}

export class Probes {
  readonly control: Control;
  readonly changes: Changes;
  /** The names in the folders on the way to the latest conflict. */
  private readonly listings = new Map<Path, FingerprintTable>();
  private readonly brought = new FingerprintTable();
  private readonly sameFolders = new Map<string, boolean>();
  /** By the issues of a name and the disk: 0 if it holds such names, else the number of the substitute that it holds. */
  private readonly substitutes = new Map<string, number>();

  constructor(control: Control, changes: Changes) {
    this.control = control;
    this.changes = changes;
  }

  /** For a path that exists: the path with its name as the folder lists it. */
  async listedPath(path: Path): Promise<Path> {
    const [folder, name] = [parentPath(path), baseName(path)];
    if (this.listings.get(folder)?.get(name)) return path;
    for (const known of this.listings.keys())
      if (!isWithin(folder, known)) this.listings.delete(known);
    const fileSystem = await fileSystemAt(folder);
    const [listing, loose] = [new FingerprintTable(), looseName(name)];
    const alike: string[] = [];
    for (const own of fileSystem.namesIn?.(folder) ??
      (await fileSystem.list(folder)).map((item) => baseName(item.path))) {
      listing.set(own, 1);
      if (looseName(own) === loose) alike.push(own);
    }
    this.listings.set(folder, listing);
    // Among several that look alike, it cannot be told which one the disk means.
    return alike.length === 1 ? childPath(folder, alike[0] ?? name) : path;
  }

  /** Whether the job has put this entry, or a folder around it, in place. */
  wasBrought(path: Path): boolean {
    return this.brought.get(path) > 0 || (path !== rootPath && this.wasBrought(parentPath(path)));
  }

  /** For an entry that the job has put in place. It also spares the next conflict a new listing. */
  noteName(path: Path): void {
    this.brought.set(path, 1);
    this.listings.get(parentPath(path))?.set(baseName(path), 1);
  }

  /** `target` has its listed name. It throws if the answer cannot be had. */
  async isSameEntry({ path, kind }: Pick<Item, 'path' | 'kind'>, target: Path): Promise<boolean> {
    if (await this.isSamePlace(path, target)) return true;
    if (kind !== 'link') return false;
    // A link that replaced the file behind it would lead to itself.
    const fileSystem = await fileSystemAt(path);
    const leadsOn = await fileSystem
      .stat(path, true)
      .catch((error: unknown) => (isUnrelatedToName(error) ? Promise.reject(error) : undefined));
    const behind = leadsOn && (await fileSystem.realPath?.(path));
    return behind !== undefined && this.isSamePlace(behind, target);
  }

  private async isSamePlace(source: Path, target: Path): Promise<boolean> {
    if (
      source === target ||
      (isNative(source) && isNative(target) && isSameFile(statusOf(source), statusOf(target)))
    )
      return true;
    if (
      !capabilitiesAt(source).writable ||
      looseName(baseName(source)) !== looseName(baseName(target))
    )
      return false;
    const folder = parentPath(target);
    if (!(await this.isSameFolder(parentPath(source), folder))) return false;
    const own = childPath(folder, baseName(source));
    return own === target || (await this.listedPath(own)) === target;
  }

  /** Gives a name that the target holds, if it refuses this one. */
  async substituteFor(path: Path, isFolder: boolean): Promise<string | undefined> {
    const issues = portabilityIssues(baseName(path));
    if (issues === '') return undefined;
    const folder = parentPath(path);
    const names = [baseName(path), ...portableNames(baseName(path), isFolder)];
    try {
      const key = `${issues} ${await (await fileSystemAt(folder)).deviceOf?.(folder)}`;
      const index = this.substitutes.get(key) ?? (await this.firstHeld(folder, names));
      this.substitutes.set(key, index);
      return index > 0 ? names[index] : undefined;
    } catch (error) {
      // Whatever has kept the trial from an answer is reported if it also stops the real work.
      if (isFailure(error)) return undefined;
      throw error;
    }
  }

  /** Disks differ in the error that they give for a bad name, so a good one is tried as well. */
  private firstHeld(parent: Path, names: readonly string[]): Promise<number> {
    return withPrivateFolder(this, parent, async (folder) => {
      const fileSystem = await fileSystemAt(folder);
      let failure: unknown;
      for (const [index, name] of names.entries()) {
        try {
          await fileSystem.makeFolder?.(childPath(folder, name));
          return index;
        } catch (error) {
          if (isUnrelatedToName(error)) throw error;
          failure = error;
        }
      }
      throw failure;
    });
  }

  /** Two mounts or two hosts may show one folder. A new entry in one then shows in the other. */
  private async isSameFolder(source: Path, target: Path): Promise<boolean> {
    if (source === target) return true;
    if (areInodesProof(source, target)) return isSameFile(statusOf(source), statusOf(target));
    const key = `${source}\0\0${target}`;
    const isSame =
      this.sameFolders.get(key) ??
      (await withPrivateFolder(this, target, async (marker) => {
        const [fileSystem, own] = await Promise.all([fileSystemAt(source), fileSystemAt(target)]);
        // An object store keeps no folder that is empty.
        if (isWritable(own) && !own.capabilities.strictWrites)
          await (await own.openForWriting(childPath(marker, 'marker'), true)).fill([], {}, false);
        await fileSystem.refresh?.();
        return (await fileSystem.stat(childPath(source, baseName(marker)))) !== undefined;
      }));
    this.sameFolders.set(key, isSame);
    return isSame;
  }
}
