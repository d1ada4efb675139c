// Reading one volume for a catalog.
import { statSync } from 'node:fs';
import { attempt, causeOf, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { baseName, childPath, native, type Path } from '../base/path.ts';
import { archiveRoot } from '../base/virtual-path.ts';
import { archiveSuffix } from '../file-systems/archive/suffixes.ts';
import { fileSystemAt, isNative } from '../file-systems/registry.ts';
import { kindFrom } from './catalog/block.ts';
import type { StoredVolume } from './catalog/file.ts';
import { type Sample, traitsOf } from './catalog/traits.ts';
import { VolumeWriter } from './catalog/volume-writer.ts';
import type { Measured } from './visitors.ts';
import { walkFolders } from './walk.ts';

export interface ScanOptions {
  readonly withoutIcons?: boolean | undefined;
  readonly oneFileSystem?: boolean | undefined;
  /** Also record what is in each file that is named like an archive. */
  readonly archives?: boolean | undefined;
}

export interface ScanListener {
  /** Called often, with the entries so far. The scan waits for it, and ends if it throws. */
  checkpoint(entries: number): unknown;
  onUnreadable(path: Path, cause: string): void;
}

const mostSamples = 32;

/** Keeps every so-manieth file, and every second of those whenever they become too many. */
class Sampler {
  samples: Sample[] = [];
  private seen = 0;
  private stride = 1;

  wantsNext(): boolean {
    return this.seen++ % this.stride === 0;
  }

  add(sample: Sample): void {
    if (this.samples.push(sample) < mostSamples) return;
    this.samples = this.samples.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }
}

/** What is gathered of one volume. */
class Recording {
  readonly writer = new VolumeWriter();
  readonly sampler = new Sampler();
  readonly counts = { files: 0, folders: 0, bytes: 0, unreadable: 0 };
  /** Each with the number of the folder that it is in. */
  readonly archives: { path: Path; parent: number }[] = [];
  private readonly request: ScanOptions;
  private readonly listener: ScanListener;
  private begun = 0;

  constructor(request: ScanOptions, listener: ScanListener) {
    this.request = request;
    this.listener = listener;
  }

  /** With `above`, it is an archive in that folder, and its members take no room of their own. */
  async addFolder(root: Path, above?: number): Promise<void> {
    const { request, sampler } = this;
    const isMember = above !== undefined;
    const [first, { length }] = [this.begun, childPath(root, '')];
    const purpose = { withoutIcons: request.withoutIcons ?? false };
    const options = {
      oneFileSystem: request.oneFileSystem,
      namesOnly: isMember && !purpose.withoutIcons,
    };
    for await (const { found, unreadable } of walkFolders<Measured>(root, purpose, options)) {
      for (const { parent, value } of found) {
        const { path, names, kinds, sizes, seconds } = value;
        if (path !== root) this.begin(baseName(path), first + parent);
        else this.begin(isMember ? baseName(root) : '', above ?? 0);
        for (const [index, own] of (names === '' ? [] : names.split('/')).entries()) {
          const [code = 0, size = 0, time = 0] = [kinds[index], sizes[index], seconds[index]];
          if (isMember) this.writer.add(own, code, size, time, 0);
          else if (this.add(path, own, code, size, time) && sampler.wantsNext())
            sampler.add([childPath(path, own).slice(length), size, time]);
        }
      }
      for (const [path, cause] of unreadable) this.noteUnreadable(path, cause);
      await this.checkpoint();
    }
  }

  async addArchives(): Promise<void> {
    for (const { path, parent } of this.archives) {
      const root = archiveRoot(path);
      const isOpen = await fileSystemAt(root).catch((error: unknown) =>
        this.noteUnreadable(path, causeOf(error)),
      );
      if (isOpen) await this.addFolder(root, parent);
    }
  }

  private begin(name: string, parent: number): void {
    this.writer.beginFolder(name, parent);
    this.begun++;
  }

  /** Returns whether it is a file. */
  private add(folder: Path, name: string, code: number, size: number, seconds: number): boolean {
    const kind = kindFrom(code);
    this.writer.add(name, code, size, seconds, kind === 'file' ? size : 0);
    this.counts[kind === 'folder' ? 'folders' : 'files']++;
    if (kind !== 'file') return false;
    this.counts.bytes += size;
    if (this.request.archives && archiveSuffix.test(name))
      this.archives.push({ path: childPath(folder, name), parent: this.begun - 1 });
    return true;
  }

  private noteUnreadable(path: Path, cause: string): void {
    this.counts.unreadable++;
    this.listener.onUnreadable(path, cause);
  }

  private checkpoint(): unknown {
    return this.listener.checkpoint(this.counts.files + this.counts.folders);
  }
}

export async function scanVolume(
  root: Path,
  name: string,
  request: ScanOptions,
  listener: ScanListener,
): Promise<StoredVolume> {
  const recording = new Recording(request, listener);
  const traits = isNative(root) ? traitsOf(root) : { root, inner: '' };
  const before = isNative(root) && statSync(native(root));
  await recording.addFolder(root);
  const after = before && attempt(() => statSync(native(root)));
  if (before && (!after || after.dev !== before.dev || after.ino !== before.ino))
    throw new Refusal(message('It was removed during the scan'));
  await recording.addArchives();
  const { counts, sampler, writer } = recording;
  return {
    facts: {
      name,
      scanned: Date.now(),
      ...counts,
      ...traits,
      samples: before ? sampler.samples : [],
    },
    body: await writer.finish(),
  };
}
