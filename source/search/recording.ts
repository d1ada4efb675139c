// Reading one volume for a catalog.
import { statSync } from 'node:fs';
import { attempt, causeOf, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { baseName, childPath, native, type Path } from '../base/path.ts';
import { archiveRoot, isVirtual } from '../base/virtual-path.ts';
import { archiveSuffix } from '../file-systems/archive/suffixes.ts';
import { type FileSystem, walkTree } from '../file-systems/file-system.ts';
import { fileSystemAt } from '../file-systems/registry.ts';
import { kindCode, kindFrom } from './catalog/block.ts';
import type { StoredVolume } from './catalog/file.ts';
import { type Sample, traitsOf } from './catalog/traits.ts';
import { VolumeWriter } from './catalog/volume-writer.ts';
import { sweep } from './sweep.ts';
import type { Measured } from './visitors.ts';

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

  async addFolder(root: Path): Promise<void> {
    const { request, sampler } = this;
    const before = statSync(native(root));
    const { length } = childPath(root, '');
    const purpose = { withoutIcons: request.withoutIcons ?? false };
    for (const { found, unreadable } of sweep<Measured>(root, purpose, request.oneFileSystem)) {
      for (const { parent, value } of found) {
        const { path, names, kinds, sizes, seconds } = value;
        this.begin(path === root ? '' : baseName(path), parent);
        for (const [index, own] of (names === '' ? [] : names.split('/')).entries()) {
          const [code = 0, size = 0, time = 0] = [kinds[index], sizes[index], seconds[index]];
          if (this.add(path, own, code, size, time) && sampler.wantsNext())
            sampler.add([childPath(path, own).slice(length), size, time]);
        }
      }
      for (const [path, cause] of unreadable) this.noteUnreadable(path, cause);
      await this.checkpoint();
    }
    const after = attempt(() => statSync(native(root)));
    if (after?.dev !== before.dev || after.ino !== before.ino)
      throw new Refusal(message('It was removed during the scan'));
  }

  /** With `above`, it is an archive in that folder, and its members take no room of their own. */
  async addTree(tree: FileSystem, top: Path, above?: number): Promise<void> {
    const first = this.begun;
    const onUnreadable = (path: Path, cause: string): void => this.noteUnreadable(path, cause);
    for await (const { path, parent, children } of walkTree(tree, top, onUnreadable)) {
      if (path !== top) this.begin(baseName(path), first + parent);
      else this.begin(above === undefined ? '' : baseName(top), above ?? 0);
      for (const { path: own, kind, size, modified } of children) {
        const [name, code] = [baseName(own), kindCode(kind, false)];
        const seconds = Math.floor(modified / 1000);
        if (above === undefined) this.add(path, name, code, size, seconds);
        else this.writer.add(name, code, size, seconds, 0);
      }
      await this.checkpoint();
    }
  }

  async addArchives(): Promise<void> {
    for (const { path, parent } of this.archives) {
      const root = archiveRoot(path);
      const tree = await fileSystemAt(root).catch((error: unknown) =>
        this.noteUnreadable(path, causeOf(error)),
      );
      if (tree) await this.addTree(tree, root, parent);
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
  const traits = isVirtual(root) ? { root, inner: '' } : traitsOf(root);
  await (isVirtual(root)
    ? recording.addTree(await fileSystemAt(root), root)
    : recording.addFolder(root));
  await recording.addArchives();
  const { counts, sampler, writer } = recording;
  return {
    facts: { name, scanned: Date.now(), ...counts, ...traits, samples: sampler.samples },
    body: await writer.finish(),
  };
}
