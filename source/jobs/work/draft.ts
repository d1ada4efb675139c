// Clean-up goes by what an attempt has created, never by a name: on a disk that ignores case,
// the name may lead to the finished copy of another file.

import { errorCode, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { portabilityIssues } from '../../base/names.ts';
import { baseName, type Path } from '../../base/path.ts';
import { removeItems } from '../../file-systems/file-system.ts';
import { isNative, writableAt } from '../../file-systems/registry.ts';
import { discard } from './remove.ts';

/** Whether a failure to make an entry says nothing about its name. */
export function isUnrelatedToName(error: unknown): boolean {
  return /^(EIO|ENOSPC|EDQUOT|EROFS|ECONNRESET|ENOTCONN)$/.test(errorCode(error) ?? '');
}

/** One entry of an unfinished copy. */
export class Draft {
  readonly path: Path;
  /** Whether the last try to make it has failed for a name that is taken, or that the disk may refuse. */
  mayNeedOtherName = false;
  private isCreated = false;
  private readonly hasLookalike: (() => boolean) | undefined;

  /** `hasLookalike` says whether another entry of the copy has a name that the disk may take for this one. */
  constructor(path: Path, hasLookalike?: () => boolean) {
    this.path = path;
    this.hasLookalike = hasLookalike;
  }

  /** `make` must fail if the name is taken. */
  create<Result>(make: () => Result): Result {
    this.mayNeedOtherName = false;
    try {
      const result = make();
      this.isCreated = true;
      return result;
    } catch (error) {
      this.noteRefusal(error, errorCode(error) === 'EEXIST');
      throw error;
    }
  }

  /** A request that got no answer may have made it. That is assumed only if no other entry could have the name. */
  async createOnServer<Result>(make: () => Promise<Result>): Promise<Result> {
    this.mayNeedOtherName = false;
    try {
      const result = await make();
      this.isCreated = true;
      return result;
    } catch (error) {
      this.isCreated = errorCode(error) === 'ECONNRESET' && !this.hasLookalike?.();
      // The protocol has no code for a name that is taken.
      const isTaken =
        errorCode(error) === 'EREMOTE' && (await (await writableAt(this.path)).stat(this.path));
      this.noteRefusal(error, Boolean(isTaken));
      throw error;
    }
  }

  /** Removes what was created, if anything. It throws if that fails, since a part must not get a real name. */
  async discard(): Promise<void> {
    this.mayNeedOtherName = false;
    if (!this.isCreated) return;
    if (!isNative(this.path)) await removeItems(await writableAt(this.path), this.path);
    else if (!(await discard(this.path)))
      throw new Refusal(message('Its unfinished copy could not be cleared'));
    this.isCreated = false;
  }

  private noteRefusal(error: unknown, isTaken: boolean): void {
    this.mayNeedOtherName =
      isTaken || (portabilityIssues(baseName(this.path)) !== '' && !isUnrelatedToName(error));
  }
}
