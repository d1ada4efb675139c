import { setTimeout as sleep } from 'node:timers/promises';
import { isRemote, type Mount } from '../base/mounts.ts';
import { rootPath } from '../base/path.ts';
import { callWorker } from '../workers/client.ts';

/** A server that is slower than this is left out, so that it cannot hold up the other volumes. */
const remotePatience = 1500;

/** Asks every mounted volume, and gives the answers that came. */
export async function askVolumes<Answer>(
  ask: (volume: Mount, work: { signal: AbortSignal }) => Promise<Answer[]>,
  signal?: AbortSignal,
  which: 'volumes' | 'trashVolumes' = 'volumes',
): Promise<Answer[]> {
  const volumes = await callWorker(which, rootPath, undefined, { signal });
  const answers = volumes.map(async (volume) => {
    const giveUp = new AbortController();
    const asking = ask(volume, { signal: giveUp.signal }).catch(() => []);
    const answer = await (isRemote(volume)
      ? Promise.race([asking, sleep(remotePatience, [])])
      : asking);
    giveUp.abort();
    return answer;
  });
  return (await Promise.all(answers)).flat();
}
