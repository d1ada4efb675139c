import { type ChildProcess, fork } from 'node:child_process';
import { shippedPath } from '../base/folders.ts';
import type { Assignment, Order, Report } from './job.ts';

/** A second job often follows the first, and a process takes longer to start than a rename. */
const idleTime = 20_000;

export interface Listener {
  onReport(report: Report): void;
  onEnd(cause: string): void;
}

let idle: { runner: JobProcess; timer: NodeJS.Timeout } | undefined;

/** A process that does jobs. It holds no terminal, so that a hang-up does not reach it. */
export class JobProcess {
  private readonly child: ChildProcess;
  private listener: Listener | undefined;
  /** Orders that wait for the job's start to be sent. */
  private held: Order[] | undefined;

  private constructor() {
    this.child = fork(shippedPath('dist/job-runner.cjs'), {
      cwd: '/',
      execArgv: [],
      detached: true,
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const end = (cause: string): void => {
      if (idle?.runner === this) idle = undefined;
      this.listener?.onEnd(cause);
      this.listener = undefined;
    };
    this.child.on('message', (report: Report) => this.listener?.onReport(report));
    this.child.on('error', (error) => end(error.message));
    this.child.on('exit', (status, signal) => end(String(signal ?? status)));
  }

  /** Starts one ahead of need. */
  static warmUp(): void {
    if (!idle) new JobProcess().release();
  }

  static take(listener: Listener): JobProcess {
    const runner = idle?.runner ?? new JobProcess();
    clearTimeout(idle?.timer);
    idle = undefined;
    runner.listener = listener;
    return runner;
  }

  send(order: Order): void {
    if (this.held) this.held.push(order);
    // If it has died, `exit` says so.
    else if (this.child.connected) this.child.send(order, () => {});
  }

  /** Sources go ahead in small messages, since a huge one is held several times over on both sides. */
  async start(assignment: Assignment): Promise<void> {
    const { task } = assignment;
    if (!('sources' in task) || task.sources.length === 1)
      return this.send({ order: 'start', ...assignment });
    this.held = [];
    for (const group of task.sources) {
      await new Promise((resolve) =>
        this.child.send({ order: 'sources', group } satisfies Order, resolve),
      );
    }
    const held = this.held;
    this.held = undefined;
    this.send({ order: 'start', ...assignment, task: { ...task, sources: [] } });
    for (const order of held) this.send(order);
  }

  release(): void {
    this.listener = undefined;
    if (idle) this.abandon();
    else idle = { runner: this, timer: setTimeout(() => this.abandon(), idleTime) };
  }

  abandon(): void {
    if (idle?.runner === this) idle = undefined;
    this.listener = undefined;
    this.child.kill('SIGKILL');
  }
}
