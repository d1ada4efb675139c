import type { Progress } from './job.ts';

export interface Pace {
  readonly bytesPerSecond: number;
  readonly secondsLeft: number | undefined;
}

/** Making a file takes about as long as writing this many bytes. */
const fileCost = 50_000;
/** Milliseconds over which speed is averaged. */
const memory = 8000;

export function fractionDone({ files, totalFiles, bytes, totalBytes }: Progress): number {
  return Math.min(1, (bytes + files * fileCost) / Math.max(1, totalBytes + totalFiles * fileCost));
}

/** Works out speed and time left from the latest reports. */
export class Pacer {
  private samples: { time: number; bytes: number; fraction: number }[] = [];

  /** Time spent paused or waiting for an answer says nothing about the disk. */
  reset(): void {
    this.samples = [];
  }

  note(progress: Progress, time = performance.now()): Pace | undefined {
    if (progress.phase === 'counting') return undefined;
    const last = { time, bytes: progress.bytes, fraction: fractionDone(progress) };
    this.samples.push(last);
    while ((this.samples[1]?.time ?? time) < time - memory) this.samples.shift();
    const [first = last] = this.samples;
    const seconds = (time - first.time) / 1000;
    if (seconds <= 0) return undefined;
    const gained = last.fraction - first.fraction;
    return {
      bytesPerSecond: Math.max(0, Math.round((last.bytes - first.bytes) / seconds)),
      secondsLeft: gained > 0 ? ((1 - last.fraction) / gained) * seconds : undefined,
    };
  }
}
