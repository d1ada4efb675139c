import { mkdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { childPath, native, type Path } from '../../base/path.ts';
import type { EntryKind } from '../../places/listing.ts';
import { kindOf } from '../../places/local/describe.ts';
import { system } from '../../places/local/system.ts';
import { type Child, childrenOf } from '../../places/local/walk.ts';
import { type Status, statusOf } from '../disk/entries.ts';
import { entryPrint } from '../disk/likeness.ts';
import { carryMetadata } from '../disk/metadata.ts';
import { addPrints } from '../disk/prints.ts';
import { LeftOut, Stopped } from './control.ts';
import { type Copied, copyFile, type FileCopying } from './copy-file.ts';
import type { Spot } from './hard-links.ts';
import type { Originals } from './originals.ts';
import { discard, refuseMountPoint } from './remove.ts';

export interface Copying extends FileCopying {
  /** For a move. */
  readonly originals?: Originals;
  /** Whether a cancel leaves the files that are whole by then. */
  readonly keepsPart: boolean;
}

function copySpecial(path: Path, target: Path): Copied {
  const source = statusOf(path);
  if (source.isSymbolicLink()) symlinkSync(readlinkSync(native(path), 'buffer'), native(target));
  else if (!system())
    throw new Refusal(message('Pipes, sockets and devices cannot be copied here'));
  else if (source.isFIFO()) system()?.makePipe(target);
  else system()?.makeNode(target, (Number(source.mode) & 0o170000) | 0o600, source.rdev);
  return { source, ...carryMetadata(path, target, source) };
}

function describeDropped(names: readonly string[]): string {
  const shown = names.map((name) => (/^system\..*acl/.test(name) ? message('the ACL') : name));
  return message('The destination does not keep {names}', {
    names: [...new Set(shown)].join(', '),
  });
}

/** Copies one entry, with all that is in it, to a temporary name. */
export class Copier {
  /** Whether nothing has been left out. */
  complete = true;
  private readonly copying: Copying;
  private readonly top: Spot['top'];
  private files = 0;
  /** A part that could not be cleared, which must not get its real name along with the rest. */
  private remnant: Path | undefined;

  constructor(copying: Copying, staged: Path) {
    this.copying = copying;
    this.top = { path: staged };
  }

  /** Returns the print of the copy. */
  async copy(source: Path, status: Status): Promise<number> {
    const { top } = this;
    const print = await this.entry(source, kindOf(status), { top, inner: '', path: top.path });
    if (this.copying.control.cutShort && this.files === 0) throw new Stopped();
    if (print === undefined) throw new LeftOut();
    return print;
  }

  notePlaced(path: Path): void {
    this.top.path = path;
  }

  private async entry(path: Path, kind: EntryKind, spot: Spot): Promise<number | undefined> {
    const { control, originals } = this.copying;
    let print: number | undefined;
    await control.attempt(path, async () => {
      if (this.remnant === spot.path && (await discard(spot.path))) this.remnant = undefined;
      try {
        print = await (kind === 'folder' ? this.folder(path, spot) : this.single(path, kind, spot));
      } catch (error) {
        if (!(await discard(spot.path))) this.remnant = spot.path;
        throw error;
      }
    });
    if (this.remnant) throw new LeftOut();
    if (kind !== 'folder') control.progress.files++;
    if (print === undefined) {
      this.complete = false;
      originals?.noteLeftOut(path);
    }
    return print;
  }

  private async single(path: Path, kind: EntryKind, spot: Spot): Promise<number> {
    const { source, target, dropped } =
      kind === 'file' ? await copyFile(path, spot, this.copying) : copySpecial(path, spot.path);
    if (dropped.length > 0) await this.mention(path, dropped);
    this.copying.originals?.noteCopied(path, source);
    if (kind === 'file') this.copying.control.progress.bytes += Number(source.size);
    this.files++;
    return entryPrint(spot.inner, target);
  }

  private async folder(path: Path, spot: Spot): Promise<number> {
    const { flusher, originals } = this.copying;
    if (originals) refuseMountPoint(path);
    const status = statusOf(path);
    const children = childrenOf(path);
    // Its own mode comes last, since that may forbid writing in it.
    mkdirSync(native(spot.path), 0o700);
    const print = await this.children(children, spot);
    const { dropped } = carryMetadata(path, spot.path, status);
    if (dropped.length > 0) await this.mention(path, dropped);
    flusher?.noteFilledFolder(spot.path);
    originals?.noteCopied(path, status);
    return print;
  }

  private async children(children: Iterable<Child>, { top, inner, path }: Spot): Promise<number> {
    const { control, keepsPart } = this.copying;
    let print = entryPrint(inner, undefined);
    try {
      for (const { name, kind, path: child } of children) {
        const spot = { top, inner: `${inner}/${name}`, path: childPath(path, name) };
        print = addPrints(print, (await this.entry(child, kind, spot)) ?? 0);
      }
    } catch (error) {
      const kept = error instanceof Stopped && keepsPart && control.stop === 'cancelled';
      if (!kept || this.remnant) throw error;
    }
    return print;
  }

  private async mention(path: Path, dropped: readonly string[]): Promise<void> {
    const { control, moving } = this.copying;
    const cause = describeDropped(dropped);
    if (moving) await control.insist({ kind: 'attributes', path, cause });
    control.remark(path, cause);
  }
}
