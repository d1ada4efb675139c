import { type Path, parentPath, typedPath } from '../base/path.ts';
import type { ActionEntry } from '../file-types/entry.ts';
import { type Assigns, assignedPath } from './assigns.ts';
import { programOf } from './available.ts';
import { safeSearchPath } from './programs.ts';
import type { Script } from './spawn.ts';
import type { Expansion } from './template.ts';

/** Where it can, the program takes the shell's place, so that signals reach it. */
function leading(code: string): string {
  const simple = programOf(code) !== undefined && !/^(\w+=|exec\s|command\s)|[;&|(\n]/.test(code);
  return simple ? `exec ${code}` : `trap : INT QUIT\n${code}`;
}

/** An expanded template with the options of its action. `file` is the first one that it acts on. */
export function actionScript(
  action: ActionEntry,
  expansion: Expansion,
  file: Path,
  assigns: Assigns,
): Script {
  const locate = (written: string): Path =>
    assignedPath(written, assigns) ?? typedPath(parentPath(file), written);
  let code = expansion.prelude + leading(expansion.code);
  let { values } = expansion;
  if (action.output) {
    code = `exec >>"$1" 2>&1; shift\n${code}`;
    values = [action.output === 'discard' ? '/dev/null' : locate(action.output), ...values];
  }
  // Only root may raise a priority; for others, `nice` would merely complain.
  if (action.nice && (action.nice > 0 || process.getuid?.() === 0)) {
    values = [code, ...values];
    code = `topaz_code=$1; shift; exec nice -n ${action.nice} /bin/sh -c "$topaz_code" topaz "$@"`;
  }
  // With a relative entry on PATH, opening a file could run a program that lies beside it.
  const PATH = safeSearchPath();
  const folder = action.folder ? locate(action.folder) : parentPath(file);
  return { code, values, folder, variables: PATH ? { PATH } : {} };
}
