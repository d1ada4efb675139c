import { linkSync } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { native, type Path } from '../../base/path.ts';
import { type Status, statusOf } from '../disk/entries.ts';
import { identityOf } from '../disk/file-identity.ts';
import { FingerprintTable } from '../disk/fingerprints.ts';
import type { Draft } from './draft.ts';
import { inodeKey } from './survey.ts';

/** A place within a copy, whose top gets another name when it is whole. */
export interface Spot {
  readonly top: { path: Path };
  readonly inner: string;
  /** While the copy is being written. */
  readonly draft: Draft;
}

function versionOf(status: Status): string {
  return `${identityOf(status)} ${status.size} ${status.mtimeNs}`;
}

/** Keeps files that are one file under several names that way. */
export class HardLinks {
  /** From the survey; it spares remembering files whose other names are not copied. */
  shared = new FingerprintTable();
  private readonly copies = new Map<string, Omit<Spot, 'draft'> & { versions: string }>();

  remember(source: Status, { top, inner }: Spot, copy: Status): void {
    if (source.nlink < 2 || this.shared.get(inodeKey(source)) < 2) return;
    this.copies.set(inodeKey(source), { top, inner, versions: versionOf(source) + copy.ino });
  }

  /** Returns a function that forgets the copies made since now. */
  snapshot(): () => void {
    const { size } = this.copies;
    return () => {
      if (this.copies.size > size)
        for (const key of [...this.copies.keys()].slice(size)) this.copies.delete(key);
    };
  }

  /** Returns the status of the new link, or nothing if the file has to be copied. */
  linkToTwin(source: Status, target: Draft): Status | undefined {
    // The count of links says nothing, since a move may have removed the other names by now.
    const earlier = this.copies.size > 0 ? this.copies.get(inodeKey(source)) : undefined;
    if (!earlier) return undefined;
    return attempt(() => {
      const path = (earlier.top.path + earlier.inner) as Path;
      const twin = statusOf(path);
      const same = versionOf(source) + twin.ino === earlier.versions && twin.size === source.size;
      // A date that differs is a later edit, or a disk too coarse to have hard links.
      if (!same || twin.mtimeMs !== source.mtimeMs) return undefined;
      target.create(() => linkSync(native(path), native(target.path)));
      return twin;
    });
  }
}
