/** Runs work on request, one run at a time, resting in proportion to how long the last one took. */
export class Throttle {
  private readonly work: () => Promise<void>;
  private readonly shortestRest: number;
  private timer: NodeJS.Timeout | undefined;
  private running = false;
  private wanted = false;
  private restedAt = 0;

  constructor(shortestRest: number, work: () => Promise<void>) {
    this.work = work;
    this.shortestRest = shortestRest;
  }

  request(): void {
    this.wanted = true;
    if (this.running || this.timer) return;
    // The short wait gathers the burst of events that one change usually causes.
    this.timer = setTimeout(() => this.run(), Math.max(20, this.restedAt - performance.now()));
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.wanted = false;
  }

  private async run(): Promise<void> {
    this.stop();
    this.running = true;
    const start = performance.now();
    await this.work();
    const end = performance.now();
    this.restedAt = end + Math.max(this.shortestRest, Math.min(10_000, (end - start) * 4));
    this.running = false;
    if (this.wanted) this.request();
  }
}
