import { causeOf } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import type { Path } from '../base/path.ts';
import { languageInUse } from '../settings/language.ts';
import { virtualOptions } from '../workers/virtual-options.ts';
import {
  type Answer,
  canVerify,
  isReversal,
  type Outcome,
  type Progress,
  type Question,
  type Report,
  refusedOutcome,
  type Task,
} from './job.ts';
import { JobProcess } from './job-process.ts';
import { isLong, mountOfDestination, overlap, pathsTouched } from './ordering.ts';
import { type Pace, Pacer } from './pace.ts';
import { describeTask, isComplete } from './words.ts';

/** A job as the screen shows it. */
export interface Job {
  readonly id: number;
  readonly kind: Task['kind'];
  readonly title: string;
  readonly stage: 'queued' | 'running' | 'cancelling' | 'ended';
  /** The paths that it works on, if they can be known beforehand. */
  readonly touched?: Path[] | undefined;
  readonly paused?: boolean;
  /** Whether its copies are read back. */
  readonly verifies?: boolean;
  readonly progress?: Progress | undefined;
  readonly pace?: Pace | undefined;
  readonly question?: Question | undefined;
  readonly outcome?: Outcome | undefined;
}

interface Active {
  job: Job;
  readonly task: Task;
  readonly within: Path | undefined;
  readonly long: boolean;
  /** For an undo: the job asked for just before it, which it is meant to take back. */
  readonly follows: number;
  readonly mount: Path | undefined;
  readonly pacer: Pacer;
  afterIncomplete?: string;
  runner?: JobProcess;
}

function endedAs(status: Outcome['status'], cause?: string): Outcome {
  return cause
    ? { ...refusedOutcome(cause), status }
    : { ...refusedOutcome(''), status, failed: 0, problems: [] };
}

/** Starts each job when those before it allow, and passes orders and reports to and fro. */
export class JobQueue {
  private readonly onChange: (job: Job) => void;
  private readonly verifiesCopies: () => boolean;
  private active: Active[] = [];
  private serial = 0;
  private lastAsked = 0;
  private alone = false;
  private onIdle = (): void => {};

  constructor(onChange: (job: Job) => void, verifiesCopies = (): boolean => false) {
    this.onChange = onChange;
    this.verifiesCopies = verifiesCopies;
  }

  get isAlone(): boolean {
    return this.alone;
  }

  submit(task: Task, within: Path | undefined): number {
    const job: Job = {
      id: ++this.serial,
      kind: task.kind,
      title: describeTask(task),
      stage: 'queued',
      touched: pathsTouched(task),
      verifies: canVerify(task.kind) && this.verifiesCopies(),
    };
    this.active.push({
      job,
      task,
      within,
      long: isLong(task),
      follows: this.lastAsked,
      mount: mountOfDestination(task),
      pacer: new Pacer(),
    });
    if (task.kind !== 'scan' && task.kind !== 'verify') this.lastAsked = job.id;
    this.onChange(job);
    this.startWhatCan();
    return job.id;
  }

  setPaused(id: number, paused: boolean): void {
    const active = this.find(id);
    if (!active || active.job.stage === 'cancelling') return;
    active.runner?.send({ order: paused ? 'pause' : 'resume' });
    active.pacer.reset();
    this.revise(active, { paused, pace: undefined });
    this.startWhatCan();
  }

  verify(id: number): void {
    const active = this.find(id);
    active?.runner?.send({ order: 'verify' });
    if (active) this.revise(active, { verifies: true });
  }

  /** A job that is stuck on its disk hears nothing, so a second cancel leaves it behind. */
  cancel(id: number): void {
    const active = this.find(id);
    if (!active) return;
    if (active.job.stage === 'running') {
      active.runner?.send({ order: 'cancel' });
      this.revise(active, { stage: 'cancelling', paused: false, question: undefined });
      return;
    }
    active.runner?.abandon();
    this.end(active, endedAs(active.runner ? 'interrupted' : 'cancelled'));
  }

  answer(id: number, answer: Answer): void {
    const active = this.find(id);
    if (!active?.job.question) return;
    active.runner?.send({ order: 'answer', ...answer });
    active.pacer.reset();
    this.revise(active, { question: undefined, progress: undefined });
  }

  /** Resolves when every job has run to its end, with nobody to ask. */
  finishAlone(): Promise<void> {
    this.alone = true;
    for (const active of this.active) {
      active.runner?.send({ order: 'alone' });
      this.revise(active, { paused: false, question: undefined });
    }
    this.startWhatCan();
    return this.idle();
  }

  cancelAll(): Promise<void> {
    // The last goes first, so that none starts as another ends.
    for (const { job } of this.active.toReversed())
      if (job.stage !== 'cancelling') this.cancel(job.id);
    return this.idle();
  }

  private idle(): Promise<void> {
    return new Promise((resolve) => {
      this.onIdle = resolve;
      if (this.active.length === 0) resolve();
    });
  }

  private find(id: number): Active | undefined {
    return this.active.find(({ job }) => job.id === id);
  }

  private revise(active: Active, fields: Partial<Job>): void {
    active.job = { ...active.job, ...fields };
    this.onChange(active.job);
  }

  private waitsFor(later: Active, earlier: Active): boolean {
    if (isReversal(later.task)) return earlier.job.id === later.follows;
    const takesTurn = later.long && earlier.long && !earlier.job.paused;
    return takesTurn || overlap(later.job.touched, earlier.job.touched);
  }

  /** A deletion may count on a copy that reached the same files by another path. */
  private countsOn(later: Active, earlier: Active): boolean {
    if (later.job.stage !== 'queued' || later.job.id < earlier.job.id || isReversal(later.task))
      return false;
    const deletes = later.task.kind === 'delete' || later.task.kind === 'empty-trash';
    return (
      later.task.kind !== 'verify' &&
      (overlap(later.job.touched, earlier.job.touched) || (deletes && earlier.long))
    );
  }

  private startWhatCan(): void {
    for (const active of this.active) {
      if (active.job.stage !== 'queued' || active.job.paused) continue;
      const before = this.active.filter(({ job }) => job.id < active.job.id);
      if (!before.some((earlier) => this.waitsFor(active, earlier))) this.start(active);
    }
  }

  private start(active: Active): void {
    const { task, within, job, mount, afterIncomplete } = active;
    const fail = (cause: string): void => {
      this.end(active, endedAs('interrupted', message('Its process ended: {cause}', { cause })));
    };
    try {
      active.runner = JobProcess.take({
        onReport: (report) => this.receive(active, report),
        onEnd: fail,
      });
    } catch (error) {
      fail(causeOf(error));
      return;
    }
    void active.runner.start({
      task,
      title: job.title,
      within,
      mount,
      afterIncomplete,
      verifies: job.verifies,
      alone: this.alone,
      virtual: virtualOptions(),
      language: languageInUse(),
    });
    this.revise(active, { stage: 'running' });
  }

  private receive(active: Active, report: Report): void {
    if (report.report === 'outcome') {
      active.runner?.release();
      for (const outcome of report.outcome.earlier ?? []) {
        this.onChange({
          id: ++this.serial,
          kind: 'recover',
          title: outcome.title ?? '',
          stage: 'ended',
          outcome,
        });
      }
      this.end(active, report.outcome);
    } else if (report.report === 'progress') {
      this.revise(active, { progress: report.progress, pace: active.pacer.note(report.progress) });
    } else if (active.job.stage === 'running' && !this.alone) {
      this.revise(active, { question: report.question });
    }
  }

  private end(active: Active, outcome: Outcome): void {
    this.active = this.active.filter((other) => other !== active);
    const title = outcome.title ?? active.job.title;
    this.revise(active, { stage: 'ended', title, outcome, question: undefined, paused: false });
    for (const later of isComplete(outcome) ? [] : this.active)
      if (this.countsOn(later, active)) later.afterIncomplete ??= title;
    // An undo that has waited for this job must not fall on the one before it.
    const moot = this.active.find(
      ({ task, follows }) =>
        task.kind === 'undo' &&
        !task.record &&
        follows === active.job.id &&
        active.task.kind !== 'recover',
    );
    if (moot?.job.stage === 'queued' && outcome.changes === 0) this.end(moot, endedAs('cancelled'));
    this.startWhatCan();
    if (this.active.length === 0) this.onIdle();
  }
}
