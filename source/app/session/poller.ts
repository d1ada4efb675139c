import { isMissing } from '../../base/errors.ts';
import { type Path, rootPath } from '../../base/path.ts';
import { callWorker } from '../../workers/client.ts';

interface Watch {
  readonly path: Path;
  readonly onChange: () => void;
  readonly stopped: AbortController;
  stamp: string | undefined;
  asking: boolean;
}

/**
 * Notices changes by comparing stamps on each beat. This covers what the kernel does not announce:
 * network mounts, a parent being renamed, files that do not exist yet.
 */
export class Poller {
  private readonly watches = new Set<Watch>();
  private busy = false;

  /** Without a `stamp`, changes count from the first beat. Returns a function that stops it. */
  watch(path: Path, stamp: string | undefined, onChange: () => void): () => void {
    const watch = { path, stamp, onChange, stopped: new AbortController(), asking: false };
    this.watches.add(watch);
    return () => {
      this.watches.delete(watch);
      if (watch.asking) watch.stopped.abort();
    };
  }

  async beat(): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    const watches = [...this.watches];
    const paths = watches.map(({ path }) => path);
    const stamps = await callWorker('stamps', rootPath, paths).catch(() => undefined);
    this.busy = false;
    for (const [index, watch] of stamps ? watches.entries() : []) {
      const stamp = stamps?.[index];
      if (stamp === undefined) void this.askRemote(watch);
      else this.compare(watch, stamp);
    }
  }

  private async askRemote(watch: Watch): Promise<void> {
    if (watch.asking || !this.watches.has(watch)) return;
    watch.asking = true;
    const stamp = await callWorker('stamp', watch.path, undefined, {
      signal: watch.stopped.signal,
    }).catch((error: unknown) => (isMissing(error) ? '' : undefined));
    watch.asking = false;
    if (stamp !== undefined) this.compare(watch, stamp);
  }

  private compare(watch: Watch, stamp: string): void {
    const changed = watch.stamp !== undefined && watch.stamp !== stamp;
    watch.stamp = stamp;
    if (changed && this.watches.has(watch)) watch.onChange();
  }
}
