import { Refusal, withContext } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import type { Path } from '../base/path.ts';
import { asMember, isVirtual } from '../base/virtual-path.ts';
import { throughArchives } from '../file-systems/registry.ts';
import { disconnectAll } from '../file-systems/sftp/server.ts';
import type { Criteria } from '../search/criteria.ts';
import { type FarFindings, searchTree } from '../search/far.ts';
import { argumentPath } from './argument-path.ts';
import { loadFarSettings, unlockOnTerminal } from './far.ts';

/** A search in an archive or on a server, as `--in` names it. */
export async function farSearch(
  base: Path,
  written: string,
  criteria: Criteria,
): Promise<{ top: Path; findings: AsyncIterable<FarFindings> }> {
  loadFarSettings();
  const top = await throughArchives(argumentPath(base, written), true).catch(withContext(written));
  if (!isVirtual(top)) withContext(written)(new Refusal(message('Not a folder')));
  const { file } = asMember(top) ?? {};
  if (file && criteria.content) await unlockOnTerminal(file, written);
  async function* findings(): AsyncGenerator<FarFindings> {
    try {
      yield* searchTree(top, criteria);
    } catch (error) {
      withContext(written)(error);
    } finally {
      disconnectAll();
    }
  }
  return { top, findings: findings() };
}
