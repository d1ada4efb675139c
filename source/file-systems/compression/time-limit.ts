import { type Context, createContext, Script } from 'node:vm';
import type { Output } from './streams.ts';

/** Far more than a real file needs, even on a slow and busy machine. */
const leastTime = 10_000;
const timePerMebibyte = 1000;

let caller: { script: Script; context: Context } | undefined;

export function timeFor({ limit }: Output): number {
  return leastTime + (limit >> 20) * timePerMebibyte;
}

/**
 * Throws if a decoder takes too long. Made-up data can keep one busy for
 * minutes without any output, and only V8 can interrupt a loop inside a library.
 */
export function withinTimeLimit(timeout: number, work: () => void): void {
  caller ??= { script: new Script('work()'), context: createContext() };
  const { script, context } = caller;
  context.work = work;
  try {
    script.runInContext(context, { timeout });
  } finally {
    context.work = undefined;
  }
}
