import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { native, type Path } from '../../base/path.ts';
import { cloned, copyContents, type FilePair } from '../disk/contents.ts';
import type { Status } from '../disk/entries.ts';
import type { Flusher } from '../disk/flusher.ts';
import { type Carried, carryMetadata } from '../disk/metadata.ts';
import type { Control } from './control.ts';
import type { HardLinks, Spot } from './hard-links.ts';

/** An entry as it was when it was read, and as it was written. */
export interface Copied extends Carried {
  readonly source: Status;
}

export interface FileCopying {
  readonly control: Control;
  readonly hardLinks: HardLinks;
  readonly flusher: Flusher | undefined;
  readonly moving: boolean;
}

/** If the file has become a link or a pipe since it was listed, that is not followed or waited on. */
const reading = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
/** Milliseconds within which two changes to a file may get the same time. */
const clockTick = 20;
const smallFile = 1 << 20;
/** After this many failures in a row, cloning is tried only for large files. */
const mostCloneFailures = 4;
let cloneFailures = 0;

function clone(pair: FilePair): boolean {
  const { size } = pair.status;
  if (size === 0n || (cloneFailures >= mostCloneFailures && size < smallFile)) return false;
  cloneFailures = cloned(pair) ? 0 : cloneFailures + 1;
  return cloneFailures === 0;
}

async function fill(pair: FilePair, { control, flusher }: FileCopying): Promise<void> {
  const { progress } = control;
  const before = progress.bytes;
  try {
    let reached = 0;
    for (const position of clone(pair) ? [] : copyContents(pair)) {
      if (position < smallFile) continue;
      flusher?.begin(pair.output, reached, position - reached);
      reached = position;
      progress.bytes = before + position;
      await control.checkpoint();
    }
  } finally {
    progress.bytes = before;
  }
}

async function copyOpenFile(
  input: number,
  source: Status,
  spot: Spot,
  copying: FileCopying,
): Promise<Copied> {
  // Nobody else can enter an unfinished folder, so a file in one may have its mode from the start.
  const mode = spot.inner ? (Number(source.mode) & 0o777) | 0o600 : 0o600;
  const { draft } = spot;
  const output = draft.create(() => openSync(native(draft.path), 'wx', mode));
  try {
    await fill({ input, output, status: source }, copying);
    const { target, dropped } = carryMetadata(input, output, source);
    copying.flusher?.noteFile(output);
    return { source, target, dropped };
  } finally {
    // A server may report a failed write only now.
    closeSync(output);
  }
}

/** Copies a regular file, or links it to the copy of another of its names. */
export async function copyFile(path: Path, spot: Spot, copying: FileCopying): Promise<Copied> {
  const { control, hardLinks, moving } = copying;
  const input = openSync(native(path), reading);
  try {
    const source = fstatSync(input, { bigint: true });
    if (!source.isFile()) throw new Refusal(message('Not a regular file'));
    const twin = hardLinks.linkToTwin(source, spot.draft);
    if (twin) return { source, target: twin, dropped: [] };
    if (moving && Math.abs(Date.now() - Number(source.ctimeMs)) < clockTick) await sleep(clockTick);
    const copied = await copyOpenFile(input, source, spot, copying);
    hardLinks.remember(source, spot, copied.target);
    // A move looks at every source again before removing it.
    if (!moving && source.size > smallFile) {
      const changed = fstatSync(input, { bigint: true }).mtimeNs !== source.mtimeNs;
      if (changed) control.fail(path, message('It changed while it was being copied'));
    }
    return copied;
  } finally {
    closeSync(input);
  }
}
