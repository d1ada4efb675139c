import { writeSync } from 'node:fs';
import { errorCode } from '../base/errors.ts';

const retryDelay = 4;

/** Writes without ever waiting for a slow terminal; what it does not take is offered again. */
export class Output {
  private readonly drained = new Set<() => void>();
  private backlog: Buffer = Buffer.alloc(0);
  private lastTaken = 0;
  private readonly descriptor: number;

  constructor(descriptor: number) {
    this.descriptor = descriptor;
  }

  get congested(): boolean {
    return this.backlog.length > 0;
  }

  /** Calls whenever a backlog has been written. Returns a function that stops that. */
  onDrain(listener: () => void): () => void {
    this.drained.add(listener);
    return () => this.drained.delete(listener);
  }

  write(content: string | Buffer): void {
    if (content.length === 0) return;
    const waiting = this.congested;
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    this.backlog = waiting ? Buffer.concat([this.backlog, bytes]) : bytes;
    if (!waiting) this.pump();
  }

  /** Blocks until all is written, or until it is clear that nobody is reading. */
  flush(patience = 2000): void {
    const deadline = Date.now() + patience;
    for (this.offer(); this.congested && Date.now() < deadline; this.offer()) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retryDelay);
    }
  }

  private pump(): void {
    this.offer();
    if (!this.congested) return;
    const retry = (): void => {
      this.pump();
      if (!this.congested) for (const listener of this.drained) listener();
    };
    // A quick terminal takes a few kilobytes at a time, and is ready for more long before a timer fires.
    if (performance.now() - this.lastTaken < retryDelay) setImmediate(retry);
    else setTimeout(retry, retryDelay);
  }

  private offer(): void {
    try {
      while (this.congested) {
        this.backlog = this.backlog.subarray(writeSync(this.descriptor, this.backlog));
        this.lastTaken = performance.now();
      }
    } catch (error) {
      // Any other error means that the terminal is gone, which the keyboard reports.
      if (errorCode(error) !== 'EAGAIN') this.backlog = Buffer.alloc(0);
    }
  }
}
