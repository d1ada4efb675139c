import { blame, Refusal } from '../base/errors.ts';
import { asMember, isFar } from '../base/far-path.ts';
import { message } from '../base/messages.ts';
import type { Path } from '../base/path.ts';
import type { Criteria } from '../finder/criteria.ts';
import { type FarFindings, searchTree } from '../finder/far.ts';
import { throughArchives } from '../trees/open.ts';
import { disconnectAll } from '../trees/sftp/server.ts';
import { argumentPath } from './argument-path.ts';
import { loadFarSettings, unlockOnTerminal } from './far.ts';

/** A search in an archive or on a server, as `--in` names it. */
export async function farSearch(
  base: Path,
  written: string,
  criteria: Criteria,
): Promise<{ top: Path; findings: AsyncIterable<FarFindings> }> {
  loadFarSettings();
  const top = await throughArchives(argumentPath(base, written), true).catch(blame(written));
  if (!isFar(top)) blame(written)(new Refusal(message('Not a folder')));
  const { file } = asMember(top) ?? {};
  if (file && criteria.content) await unlockOnTerminal(file, written);
  async function* findings(): AsyncGenerator<FarFindings> {
    try {
      yield* searchTree(top, criteria);
    } catch (error) {
      blame(written)(error);
    } finally {
      disconnectAll();
    }
  }
  return { top, findings: findings() };
}
