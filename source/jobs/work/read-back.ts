// Compares a copy with its source, byte by byte.
import { closeSync, constants, openSync } from 'node:fs';
import { attempt, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { native, type Path } from '../../base/path.ts';
import { digestOf } from '../../file-systems/digest.ts';
import { type Chunks, type Item, requireItem } from '../../file-systems/file-system.ts';
import { system } from '../../file-systems/local/system.ts';
import { fileSystemAt, isNative } from '../../file-systems/registry.ts';
import type { Control } from './control.ts';

/** Otherwise the read would come from memory, and prove nothing about the disk. */
function dropCache(path: Path): void {
  const file = openSync(native(path), constants.O_RDONLY | constants.O_NONBLOCK);
  attempt(() => system()?.dropCache(file));
  closeSync(file);
}

/** `chunks` are the source's contents, and `onRead` is told of each stretch of the copy. */
export async function isEqualCopy(
  control: Control,
  source: Item,
  chunks: Chunks,
  copy: Item,
  onRead?: (length: number) => void,
): Promise<boolean> {
  if (copy.kind !== source.kind || copy.link !== source.link) return false;
  if (source.kind !== 'file') return true;
  const wanted = await digestOf(chunks, () => heedOrders(control));
  if (isNative(copy.path)) dropCache(copy.path);
  const found = await digestOf((await fileSystemAt(copy.path)).read(copy), (length) => {
    onRead?.(length);
    return heedOrders(control);
  });
  if (found === wanted && control.verifies) control.tally.verified++;
  return found === wanted;
}

/** Removing sources goes on after a cancel, but reading gigabytes for it must not. */
async function heedOrders(control: Control): Promise<void> {
  await control.checkpoint();
  if (!control.stop || !control.verifies) return;
  control.cutShort = true;
  throw new Refusal(message('Its copy has not been verified, so it has stayed here'));
}

export async function readsBackEqual(control: Control, from: Path, to: Path): Promise<boolean> {
  const fileSystem = await fileSystemAt(from);
  const source = await requireItem(fileSystem, from, false);
  const copy = await requireItem(await fileSystemAt(to), to, false);
  return isEqualCopy(control, source, fileSystem.read(source), copy);
}
