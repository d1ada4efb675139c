// What lets every subcommand take a path into an archive or onto a server.

import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { isatty, ReadStream } from 'node:tty';
import { clearCopiesAtExit } from '../app/session/copies.ts';
import { attempt, causeOf, errorCode, failureAt, Refusal } from '../base/errors.ts';
import { userFolder } from '../base/folders.ts';
import { sanitize } from '../base/glyphs.ts';
import { message } from '../base/messages.ts';
import { baseName, expandTyped, type Path } from '../base/path.ts';
import { asMember, isUrl } from '../base/virtual-path.ts';
import {
  checkPassword,
  disconnectAll,
  isNative,
  throughArchives,
} from '../file-systems/registry.ts';
import { ConfigFile } from '../settings/config-file.ts';
import { checkSetting, defaultSettings, type Settings } from '../settings/schema.ts';
import { userFilePath } from '../settings/user-files.ts';
import { followAsHelper } from '../workers/follow.ts';
import { kernelPath } from '../workers/kernel-path.ts';
import {
  setVirtualOptions,
  useVirtualSettings,
  virtualOptions,
} from '../workers/virtual-options.ts';

/** Mistakes in the settings are for `topaz check` to tell. */
export function loadVirtualSettings(): Settings {
  const { data } = new ConfigFile(userFilePath(userFolder('CONFIG'), 'settings'), []);
  const saved = Object.entries(data).map(([name, value]) =>
    attempt(() => checkSetting(name, value)),
  );
  const settings: Settings = Object.assign({ ...defaultSettings }, ...saved);
  useVirtualSettings(settings);
  clearCopiesAtExit();
  return settings;
}

export function withVirtualSettings<Result>(
  work: (settings: Settings) => Promise<Result>,
): Promise<Result> {
  return work(loadVirtualSettings()).finally(() => disconnectAll());
}

/** One line of standard input, and not a byte more. Nothing at its end. */
export function askLine(question: string, isSecret = false): string | undefined {
  const terminal = isatty(0) ? attempt(() => openSync('/dev/tty', 'r')) : undefined;
  const modes =
    terminal !== undefined && isSecret
      ? new ReadStream(openSync('/dev/tty', 'r')).setRawMode(true)
      : undefined;
  if (isatty(0)) writeSync(2, `${sanitize(question)} `);
  const [bytes, byte] = [[] as number[], Buffer.alloc(1)];
  const readOne = (): number | undefined =>
    attempt(() => readSync(terminal ?? 0, byte)) ? byte[0] : undefined;
  let code = readOne();
  for (; code !== undefined && ![3, 4, 10, 13].includes(code); code = readOne()) {
    if (code === 0x7f) bytes.splice(bytes.findLastIndex((own) => (own & 0xc0) !== 0x80));
    else bytes.push(code);
  }
  modes?.setRawMode(false).destroy();
  if (modes) writeSync(2, '\n');
  if (terminal !== undefined) closeSync(terminal);
  if (code === 3) process.exit(130);
  return bytes.length > 0 || code === 10 || code === 13 ? Buffer.from(bytes).toString() : undefined;
}

export async function unlockOnTerminal(file: Path, shown: string): Promise<void> {
  for (;;) {
    const refusal = await checkPassword(file).catch((error: unknown) => error);
    if (refusal === undefined) return;
    const isWrong = file in virtualOptions().passwords;
    const question = message('{name}: {cause}. Password:', {
      name: baseName(file),
      cause: causeOf(refusal),
    });
    const asks = errorCode(refusal) === 'EPASSWORD' && (!isWrong || isatty(0));
    const password = asks ? askLine(question, true) : undefined;
    if (!password) throw failureAt(shown, refusal);
    setVirtualOptions({ passwords: { ...virtualOptions().passwords, [file]: password } });
  }
}

export interface Location {
  /** As it was written, with its archives marked. */
  readonly path: Path;
  /** For a local path, with every link followed. */
  readonly real: Path;
}

let hasSettings = false;

/** Where a word leads. `settings` are those that the subcommand has loaded, if it has. */
export async function locate(
  base: Path,
  word: string,
  settings?: Settings,
  enters = false,
): Promise<Location> {
  const written = kernelPath(base, isUrl(word) ? expandTyped(word) : word);
  try {
    if (isNative(written) && !enters) return { path: written, real: followAsHelper(written) };
  } catch (error) {
    if (errorCode(error) !== 'ENOTDIR') throw error;
  }
  if (!hasSettings) {
    loadVirtualSettings();
    if (settings) useVirtualSettings(settings);
  }
  hasSettings = true;
  const path = await throughArchives(written, enters);
  if (isNative(path)) throw new Refusal(message('Not a folder'), 'ENOTDIR');
  return { path, real: path };
}

/** For a location whose contents are about to be read. */
export async function unlockAt({ path }: Pick<Location, 'path'>, word: string): Promise<void> {
  const { file } = asMember(path) ?? {};
  if (file) await unlockOnTerminal(file, word);
}
