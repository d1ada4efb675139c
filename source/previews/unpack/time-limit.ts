import { type Context, createContext, Script } from 'node:vm';
import type { Output } from './streams.ts';

/** Far more than any real file needs. */
const leastTime = 3000;
const timePerMebibyte = 500;

let caller: { script: Script; context: Context } | undefined;

/**
 * Throws if a decoder takes too long for what it may unpack. Made-up data can keep one busy for
 * minutes without any output, and only V8 can interrupt a loop inside a library.
 */
export function withinTimeLimit({ limit }: Output, work: () => void): void {
  caller ??= { script: new Script('work()'), context: createContext() };
  const { script, context } = caller;
  context.work = work;
  try {
    script.runInContext(context, { timeout: leastTime + (limit >> 20) * timePerMebibyte });
  } finally {
    context.work = undefined;
  }
}
