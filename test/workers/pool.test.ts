import { expect, test } from 'vitest';
import { Pool } from '../../source/workers/pool.ts';

test('a runner is ended after a huge result, and the next request gets a new one', async () => {
  const runners = [];
  const start = (respond) => {
    const runner = {
      stopped: false,
      send: ({ input }) =>
        setImmediate(respond, { kind: 'result', value: { names: new Uint8Array(input) } }),
      stop: async () => {
        runner.stopped = true;
      },
    };
    runners.push(runner);
    setImmediate(respond, { kind: 'ready' });
    return runner;
  };
  const pool = new Pool(start, { most: 1, kept: 1, idleTime: 60_000, hugeResult: 1 << 20 });
  const sizes = [1 << 19, 1 << 21, 10];
  const outcomes = await Promise.all(sizes.map((input) => pool.run({ input }, {})));
  expect(outcomes.map(({ value }) => value.names.length)).toEqual(sizes);
  expect(runners.map(({ stopped }) => stopped)).toEqual([true, false]);
  await pool.stop();
});
