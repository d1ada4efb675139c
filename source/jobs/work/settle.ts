import { unlinkSync } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { shallowEqual } from '../../base/memo.ts';
import { baseName, childPath, native, parentPath } from '../../base/path.ts';
import { readComment } from '../../file-systems/local/comment.ts';
import { isNative } from '../../file-systems/registry.ts';
import { accessOf, setIdBits, writeAccess } from '../disk/access.ts';
import { freeName, isSameFile, relocate, statusIfAny, statusOf } from '../disk/entries.ts';
import { holds } from '../disk/file-identity.ts';
import { dropInfo } from '../disk/trash.ts';
import type { Moving, Step } from '../journal/format.ts';

function wasTaken(step: Step): boolean {
  // These are written once they have been taken.
  if (step.step === 'server' || (step.step === 'delete' && !isNative(step.path))) return true;
  if (step.step === 'access')
    return (
      holds(step.path, step.likeness) && shallowEqual(accessOf(statusOf(step.path)), step.after)
    );
  if (step.step === 'comment') return readComment(step.path) === step.after;
  if (step.step === 'make') return holds(step.to, step.likeness);
  if (step.step !== 'move')
    return Boolean(statusIfAny(step.path)) === (step.step === 'make-folder');
  return holds(step.to, step.likeness) && !isSameFile(statusIfAny(step.to), statusIfAny(step.from));
}

function rollBack({ from, to, likeness, enters, original }: Moving): void {
  if (!original && holds(to, likeness)) {
    const origin = statusIfAny(from);
    if (!origin) relocate(to, from);
    // A file about to be replaced has got a second name in the trash.
    else if (enters && origin.nlink > 1 && isSameFile(origin, statusIfAny(to)))
      unlinkSync(native(to));
    // Its name has been taken meanwhile, and it must not stay hidden.
    else if (to.endsWith('.aside') && baseName(to).startsWith('.topaz-'))
      relocate(to, childPath(parentPath(from), freeName(from, likeness.of !== 'file')));
  }
  if (enters) dropInfo(to, enters);
}

/**
 * Ends a change that an error or a crash has broken off. If its last step was taken it stands,
 * and this returns true; otherwise the steps before that are taken back.
 */
export function settle(steps: readonly Step[]): boolean {
  const last = steps.at(-1);
  if (last && wasTaken(last)) {
    if (last.step === 'move' && last.leaves) dropInfo(last.from, last.leaves);
    return true;
  }
  for (const step of steps.toReversed()) if (step.step === 'move') rollBack(step);
  // The owner may have changed before the mode was refused. Lending bits are never set unasked.
  if (last?.step === 'access' && holds(last.path, last.likeness)) {
    const { mode } = accessOf(statusOf(last.path));
    attempt(() =>
      writeAccess(last.path, { ...last.before, mode: last.before.mode & (mode | ~setIdBits) }),
    );
  }
  return false;
}
