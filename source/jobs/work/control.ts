import { setImmediate as nextTurn } from 'node:timers/promises';
import { causeOf } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import type {
  Answer,
  Conflict,
  Obstacle,
  Order,
  Problem,
  Progress,
  Question,
  Report,
} from '../job.ts';

/** Ends the whole job. */
export class Stopped extends Error {}

/** Gives up one entry, for a reason that has been noted. */
export class LeftOut extends Error {}

/** Whether an error is one to ask about, rather than the result of an answer. */
export function isFailure(error: unknown): boolean {
  return !(error instanceof Stopped || error instanceof LeftOut);
}

const replaces = ({ choice }: Answer): boolean => choice === 'overwrite' || choice === 'newer';

const listenEvery = 15;
const reportEvery = 100;
const mostProblems = 500;

/** A running job's line to the user: progress, pausing, questions, and what went wrong. */
export class Control {
  readonly progress: Progress = {
    phase: 'working',
    files: 0,
    totalFiles: 0,
    bytes: 0,
    totalBytes: 0,
  };
  readonly tally = {
    skipped: 0,
    failed: 0,
    verified: 0,
    skips: [] as Problem[],
    problems: [] as Problem[],
    remarks: [] as Problem[],
  };
  /** Whether copies are read back. */
  verifies = false;
  /** Whether nobody is there to ask, or to tell of the outcome. */
  alone = false;
  /** Why the job has been told to stop, and whether that has cut it short. */
  stop: 'cancelled' | 'interrupted' | undefined;
  cutShort = false;
  /** The entry that it was at when it was cut short. */
  stoppedAt: Path | undefined;
  private readonly send: (report: Report) => void;
  private readonly standing = new Map<Question['kind'] | 'own', Answer>();
  private paused = false;
  private tidying = 0;
  private answer: Answer | undefined;
  private waiters: (() => void)[] = [];
  private passed = false;
  private listenedAt = performance.now();
  private reportedAt = performance.now();

  constructor(send: (report: Report) => void) {
    this.send = send;
  }

  receive(order: Order | { order: 'interrupt' }): void {
    if (order.order === 'answer') this.answer = order;
    if (order.order === 'cancel') this.stop ??= 'cancelled';
    if (order.order === 'interrupt') this.stop ??= 'interrupted';
    if (order.order === 'alone' || order.order === 'interrupt') this.alone = true;
    if (order.order === 'verify') this.verifies = true;
    else if (order.order !== 'answer') this.paused = order.order === 'pause';
    this.wake();
  }

  /** Where questions are answered at once. Nothing stands for nobody being there. */
  answerOrPass(answer: Answer | undefined): void {
    [this.answer, this.passed] = [answer, !answer];
    this.wake();
  }

  /** For work that waits by itself, and may take long. */
  async whileListening<Result>(work: Promise<Result>): Promise<Result> {
    let ended = false;
    const end = (): void => {
      ended = true;
      this.wake();
    };
    work.then(end, end);
    const timer = setTimeout(() => this.report(), reportEvery);
    await this.until(() => ended || this.stop !== undefined);
    clearTimeout(timer);
    this.heedStop();
    return work;
  }

  /** Work is synchronous, so it must call this often for orders to be heard. */
  checkpoint(): Promise<void> | undefined {
    this.heedStop();
    return performance.now() - this.listenedAt < listenEvery ? undefined : this.listen();
  }

  /** For work that must not be left half done, even after a cancel. */
  async tidy(work: () => Promise<unknown>): Promise<void> {
    this.tidying++;
    try {
      await work();
    } finally {
      this.tidying--;
    }
  }

  enter(phase: Progress['phase']): void {
    this.progress.phase = phase;
    // The call that follows may block, so a job that is being watched says so first.
    if (phase === 'flushing' && this.progress.bytes > 1 << 24) this.report();
  }

  fail(path: Path | undefined, cause: string): void {
    if (this.tally.failed++ < mostProblems) this.tally.problems.push({ path, cause });
  }

  get leftOut(): number {
    return this.tally.failed + this.tally.skipped;
  }

  /** For an entry that is left out by the user's choice. */
  skip(path: Path, cause: string): void {
    if (this.tally.skipped++ < mostProblems) this.tally.skips.push({ path, cause });
  }

  /** Returns a function that forgets the progress and the problems since now, for work that starts over. */
  snapshot(): () => void {
    const { progress, tally } = this;
    const { files, bytes } = progress;
    const [failed, remarks] = [tally.failed, tally.remarks.length];
    return () => {
      Object.assign(progress, { files, bytes });
      tally.failed = failed;
      tally.problems.splice(failed);
      tally.remarks.splice(remarks);
    };
  }

  remark(path: Path, cause: string): void {
    if (this.tally.remarks.length < mostProblems) this.tally.remarks.push({ path, cause });
  }

  /** Leave to replace old files is no leave to replace what the job has brought, nor the other way round. */
  standingAnswer({ kind, isOwn }: Pick<Conflict, 'kind' | 'isOwn'>): Answer | undefined {
    const answer = this.standing.get(kind);
    if (!isOwn) return answer;
    return answer && !replaces(answer)
      ? answer
      : kind === 'conflict'
        ? this.standing.get('own')
        : undefined;
  }

  /** Nothing if nobody is there to answer. */
  async ask(question: Question): Promise<Answer | undefined> {
    this.heedStop();
    if (this.alone) return undefined;
    [this.answer, this.passed] = [undefined, false];
    this.send({ report: 'question', question });
    await this.until(
      () => this.answer !== undefined || this.passed || this.alone || this.stop !== undefined,
    );
    const answer = this.answer as Answer | undefined;
    if (answer?.choice === 'cancel') this.stop ??= 'cancelled';
    this.heedStop();
    const isOwn = answer && replaces(answer) && 'isOwn' in question && question.isOwn;
    if (answer?.all)
      this.standing.set(isOwn ? 'own' : question.kind, { choice: answer.choice, all: true });
    this.reportedAt = performance.now();
    return answer;
  }

  async permits(obstacle: Obstacle): Promise<boolean> {
    const answer = this.standing.get(obstacle.kind) ?? (await this.ask(obstacle));
    return answer?.choice === 'proceed';
  }

  /** Goes on only with the user's leave. */
  async insist(obstacle: Obstacle): Promise<void> {
    if (await this.permits(obstacle)) return;
    this.fail(obstacle.path, obstacle.cause);
    throw new LeftOut();
  }

  /** Offers to retry or skip when the work on an entry fails. Returns whether it was done. */
  async attempt(path: Path, work: () => unknown): Promise<boolean> {
    for (;;) {
      try {
        await this.checkpoint();
        await work();
        return true;
      } catch (error) {
        if (error instanceof Stopped) {
          this.stoppedAt ??= path;
          throw error;
        }
        if (error instanceof LeftOut || !(await this.retries(path, causeOf(error)))) return false;
      }
    }
  }

  /** For an entry that is left out because it would need a question. */
  failUnasked(path: Path, cause: string): void {
    this.fail(path, message('{cause}, and nobody was there to ask', { cause }));
  }

  private async retries(path: Path, cause: string): Promise<boolean> {
    let retry = false;
    try {
      const asks = this.tidying === 0 && !this.standing.has('error');
      retry = asks && (await this.ask({ kind: 'error', path, cause }))?.choice === 'retry';
      return retry;
    } finally {
      if (!retry) this.fail(path, cause);
    }
  }

  private heedStop(): void {
    if (!this.stop || this.tidying > 0) return;
    this.cutShort = true;
    throw new Stopped();
  }

  private report(): void {
    this.reportedAt = performance.now();
    this.send({ report: 'progress', progress: this.progress });
  }

  private async listen(): Promise<void> {
    if (performance.now() - this.reportedAt > reportEvery) this.report();
    await nextTurn();
    await this.until(() => !this.paused);
    this.listenedAt = performance.now();
    this.heedStop();
  }

  private wake(): void {
    for (const waiter of this.waiters.splice(0)) waiter();
  }

  private async until(condition: () => boolean): Promise<void> {
    while (!condition()) await new Promise<void>((resolve) => this.waiters.push(resolve));
  }
}
