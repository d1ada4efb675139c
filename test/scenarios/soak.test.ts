import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { soak } from '../support/soak.js';

test('random keys, mouse events and resizes end with no crash and a restored terminal', async () => {
  let answered = 0;
  const onProgress = () => answered++;
  await soak({ scratch: scratchFolder(), seed: 11, events: 2000, onProgress });
  expect(answered).toBeGreaterThan(70);
});
