import type { Work } from './protocol.ts';
import { largeBuffers, type Outcome, type Request, type Response } from './protocol.ts';
import type { StartWorker, Worker } from './worker.ts';

interface Task {
  readonly request: Request;
  readonly work: Work<unknown>;
  finish(outcome: Outcome): void;
  fail(error: unknown): void;
}

interface Member {
  readonly worker: Worker;
  ready: boolean;
  task: Task | undefined;
  /** Ends the worker when it has been idle, or busy with cancelled work, for too long. */
  timer: NodeJS.Timeout | undefined;
}

export interface PoolLimits {
  readonly most: number;
  /** Runners that stay however long they are idle. */
  readonly kept: number;
  readonly idleTime: number;
  readonly grace?: number;
  /** Bytes. Making a larger result leaves much garbage, which only ending the worker frees at once. */
  readonly hugeResult?: number;
}

/** How long a request waits for a busy worker before another is started. */
const growthDelayMs = 80;
/** Most cancelled work ends by itself sooner than a new worker would start. */
const usualGrace = 150;

/** Gives each request a worker to itself, so that a slow one holds up no other. */
export class Pool {
  private readonly members = new Set<Member>();
  private readonly stopping = new Set<Promise<unknown>>();
  private readonly start: StartWorker;
  private readonly limits: PoolLimits;
  private queue: Task[] = [];
  private growth: NodeJS.Timeout | undefined;

  constructor(start: StartWorker, limits: PoolLimits) {
    this.start = start;
    this.limits = limits;
  }

  run(request: Request, work: Work<unknown>): Promise<Outcome> {
    const { signal } = work;
    signal?.throwIfAborted();
    let cancel = (): void => {};
    return new Promise<Outcome>((finish, fail) => {
      const task = { request, work, finish, fail };
      cancel = () => this.cancel(task);
      signal?.addEventListener('abort', cancel);
      this.queue.push(task);
      this.dispatch();
    }).finally(() => signal?.removeEventListener('abort', cancel));
  }

  /** Resolves when every worker has ended. */
  async stop(): Promise<void> {
    this.queue = [];
    for (const member of this.members) this.retire(member);
    await Promise.all(this.stopping);
  }

  private cancel(task: Task): void {
    task.fail(task.work.signal?.reason);
    this.queue = this.queue.filter((other) => other !== task);
    const { grace = usualGrace } = this.limits;
    for (const member of this.members) if (member.task === task) this.retireAfter(member, grace);
  }

  private dispatch(): void {
    if (this.members.size === 0 && this.queue.length > 0) this.grow();
    for (const member of this.members) {
      // The very first request is sent ahead, to be at work while the screen is still being set up.
      if (member.task || (!member.ready && this.members.size > 1)) continue;
      member.task = this.queue.shift();
      if (!member.task) break;
      clearTimeout(member.timer);
      member.worker.send(member.task.request);
    }
    if (this.queue.length === 0 || [...this.members].some(({ ready }) => !ready)) {
      clearTimeout(this.growth);
      this.growth = undefined;
    } else if (this.members.size < this.limits.most) {
      this.growth ??= this.growSoon();
    }
  }

  private growSoon(): NodeJS.Timeout {
    // Timers run before messages are read, so give an answer that is already here its turn.
    const check = (): void => {
      if (this.growth !== timer) return;
      this.growth = undefined;
      this.grow();
    };
    const timer = setTimeout(() => setImmediate(check), growthDelayMs);
    return timer;
  }

  private grow(): void {
    const worker = this.start(
      (response) => this.receive(member, response),
      (error) => {
        if (!this.members.has(member)) return;
        (member.task ?? this.queue.shift())?.fail(error);
        this.retire(member);
      },
    );
    const member: Member = { worker, ready: false, task: undefined, timer: undefined };
    this.members.add(member);
  }

  private receive(member: Member, response: Response): void {
    const { task } = member;
    if (!this.members.has(member)) return;
    if (response.kind === 'progress') {
      if (!task?.work.signal?.aborted) task?.work.onProgress?.(response.value);
      return;
    }
    if (response.kind === 'ready') member.ready = true;
    else {
      member.task = undefined;
      task?.finish(response);
    }
    clearTimeout(this.growth);
    this.growth = undefined;
    const size = largeBuffers(response).reduce((sum, { byteLength }) => sum + byteLength, 0);
    if (size > (this.limits.hugeResult ?? Infinity)) this.retire(member);
    else if (!member.task) this.retireAfter(member, this.limits.idleTime);
    this.dispatch();
  }

  private retireAfter(member: Member, delay: number): void {
    clearTimeout(member.timer);
    member.timer = setTimeout(() => {
      if (member.task || this.members.size > this.limits.kept) this.retire(member);
    }, delay);
  }

  private retire(member: Member): void {
    clearTimeout(member.timer);
    this.members.delete(member);
    const stopped = member.worker.stop().finally(() => this.stopping.delete(stopped));
    this.stopping.add(stopped);
    this.dispatch();
  }
}
