import { writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { hangUpForegroundPrograms } from '../actions/run.ts';
import { saveHistory } from '../app/session/history.ts';
import type { QuitOptions, Session } from '../app/session/session.ts';
import type { State } from '../app/state/state.ts';
import { activeTab, panesOf } from '../app/state/tabs.ts';
import { encodeBytes } from '../base/bytes.ts';
import { causeOf, failureAt } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { native, type Path } from '../base/path.ts';
import { plainPath } from '../base/virtual-path.ts';
import { isNative } from '../file-systems/registry.ts';
import { isPath } from '../places/address.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { stopWorkers } from '../workers/client.ts';
import { complain, print } from './print.ts';

/** Set by the launcher. */
declare const TOPAZ_SAVE_CODE_CACHE: () => Promise<void>;

export interface Outputs {
  readonly cwdFile: Path | '-' | undefined;
  readonly chooserFile: Path | '-' | undefined;
  readonly separator: '\n' | '\0';
}

export const noOutputs: Outputs = { cwdFile: undefined, chooserFile: undefined, separator: '\n' };

const replyTimeoutMs = 150;
const tidyingTimeoutMs = 1500;

function write(file: Path | '-', text: string): void {
  try {
    if (file === '-') print(encodeBytes(text));
    else writeFileSync(native(file), encodeBytes(text));
  } catch (error) {
    throw failureAt(file, error);
  }
}

/** The current folder; if it could not be read, a shell could not enter it either. */
function lastFolder(state: State): Path | undefined {
  const open = panesOf(activeTab(state))
    .map(({ address }) => address)
    .filter(isPath);
  return open.findLast((path) => isNative(path) && state.folders.get(path)?.error === undefined);
}

function writeOutputs(state: State, { chosen, stay }: QuitOptions, outputs: Outputs): void {
  const { cwdFile, chooserFile, separator } = outputs;
  const folder = stay ? undefined : lastFolder(state);
  if (chooserFile && chosen)
    write(chooserFile, chosen.map((path) => plainPath(path) + separator).join(''));
  if (cwdFile && folder) write(cwdFile, folder);
}

/** The one way out, whether by a key, a signal or a crash. */
export class Shutdown {
  session: Session | undefined;
  private readonly terminal: Terminal;
  private readonly outputs: Outputs;
  private begun = false;

  constructor(terminal: Terminal, outputs: Outputs) {
    this.terminal = terminal;
    this.outputs = outputs;
    process.on('exit', () => terminal.finish());
    process.on('uncaughtException', (error) => this.crash(error));
  }

  async quit(options: QuitOptions): Promise<void> {
    const state = this.session?.store.state;
    if (!state || !this.begin()) return;
    await this.terminal.awaitReplies(replyTimeoutMs);
    this.giveTerminalBack();
    try {
      writeOutputs(state, options, this.outputs);
      const { complaints = [], failed, status = 0 } = options;
      for (const text of complaints) complain(text);
      await this.exit(failed || complaints.length > 0 ? 1 : status);
    } catch (error) {
      complain(causeOf(error));
      await this.exit(1);
    }
  }

  /** After a hang-up the jobs run to their ends. Any other signal cancels them, also then. */
  signal(signal: NodeJS.Signals): void {
    const status = 128 + constants.signals[signal];
    if (signal === 'SIGHUP') this.abort(status, () => this.session?.jobs.finishAlone());
    else if (this.begun) void this.exit(status);
    else this.abort(status);
  }

  private abort(status: number, linger?: () => unknown): void {
    if (!this.begin()) return;
    hangUpForegroundPrograms();
    this.giveTerminalBack();
    void Promise.resolve(linger?.()).then(() => this.exit(status));
  }

  private giveTerminalBack(): void {
    this.terminal.finish();
    this.session?.resident.close();
  }

  private begin(): boolean {
    if (this.begun) return false;
    this.begun = true;
    this.terminal.removeAllListeners('input');
    return true;
  }

  private crash(error: unknown): void {
    if (this.begun) return;
    this.abort(1);
    complain(
      message('Internal error: {cause}. With TOPAZ_DEBUG=1 it shows where.', {
        cause: causeOf(error),
      }),
    );
    if (process.env.TOPAZ_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
  }

  private async exit(status: number): Promise<void> {
    // A job that takes longer to clear its unfinished copy does so by itself.
    const jobs = this.session?.jobs.cancelAll();
    const state = this.session?.store.state;
    const saved = state && saveHistory(state).catch((error: unknown) => complain(causeOf(error)));
    const tidied = Promise.all([saved, TOPAZ_SAVE_CODE_CACHE(), stopWorkers()]).then(() => true);
    const limit = sleep(tidyingTimeoutMs, false);
    await Promise.race([jobs, limit]);
    if (await Promise.race([tidied, limit])) process.exit(status);
    // A thread is stuck on a failing disk, and an orderly exit would wait for it for ever.
    process.kill(process.pid, 'SIGKILL');
  }
}
