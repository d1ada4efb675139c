import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { type Status, statusOf } from '../disk/entries.ts';
import { PrintTable } from '../disk/prints.ts';
import type { Control } from './control.ts';
import { removeTree } from './remove.ts';

const [copied, leftOut] = [1, 2];

/** The time of the last change to an inode gives away even an edit that puts the date back. */
function stateOf(path: Path, status: Status, withChangeTime: boolean): string {
  if (status.isDirectory()) return `${path}\0${status.ino}`;
  const { ino, size, mtimeNs, ctimeNs } = status;
  return `${path}\0${ino} ${size} ${mtimeNs} ${withChangeTime ? ctimeNs : ''}`;
}

/** Remembers what each source was like when it was copied, and removes only those that still are. */
export class Originals {
  private readonly states = new PrintTable();

  noteCopied(path: Path, status: Status): void {
    // Removing one name of a file changes the inode under its other names.
    this.states.set(stateOf(path, status, status.nlink < 2), copied);
  }

  noteLeftOut(path: Path): void {
    this.states.set(path, leftOut);
  }

  async remove(top: Path, isFolder: boolean, control: Control): Promise<void> {
    const wanted = (path: Path): boolean => {
      const status = statusOf(path);
      const isCopied = (exactly: boolean): boolean =>
        this.states.get(stateOf(path, status, exactly)) === copied;
      if (isCopied(true) || isCopied(false)) return true;
      if (this.states.get(path) !== leftOut) {
        control.fail(path, message('It changed during the move, so it has stayed here too'));
      }
      return false;
    };
    await removeTree(top, isFolder, {
      unlocks: true,
      wanted,
      attempt: (path, work) => control.attempt(path, work),
    });
  }
}
