import { homePath, typedPath } from '../base/path.ts';
import { foldName } from '../base/patterns/query.ts';
import { type Facts, isSpecial } from '../file-types/facts.ts';
import { type Action, type FileType, namePattern } from '../file-types/file-type.ts';
import type { Identity, TypeList } from '../file-types/type-list.ts';
import { type Assigns, localTemplate } from './assigns.ts';
import { hasDisplay, isInstalled } from './programs.ts';

export interface Identified {
  readonly name: string;
  readonly identity: Identity;
  /** Nothing after a light scan. */
  readonly facts: Facts | undefined;
  /** The default tool of its icon, which comes before its type's actions. */
  readonly tool?: Action | undefined;
}

export interface ActionMenu {
  /** Enter runs the first. */
  readonly own: readonly Action[];
  /** Default's actions, unless they are the only ones. */
  readonly more: readonly Action[];
}

const shellWords =
  /^(cd|echo|printf|test|\[|:|\.|if|for|while|until|case|set|export|eval|read|true|false|pwd|exit|trap|umask|!)$/;
/** A desktop's opener might run these, and browsing runs nothing. */
const launcherNames = /\.(jar|jnlp|msi|lnk|appimage|desktop|command|exe|com|scr|flatpakref)$/i;
const launcherHeads = /^(\x7fELF|#!|MZ|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe)/;

/** The program that a template starts with, where that can be told without running a shell. */
export function programOf(template: string): string | undefined {
  const word = /^(?:(?:\w+=\S*|exec|command)\s+)*((?:"[^"]*"|'[^']*'|\\.|[^\s;|&<>()"'])+)/.exec(
    template,
  )?.[1];
  if (!word || /[$`{]/.test(word.replace(/\\./g, '')) || shellWords.test(word)) return undefined;
  const program = word.replace(
    /\\(.)|'([^']*)'|"([^"]*)"/g,
    (_, escaped = '', single = '', double = '') =>
      escaped + single + double.replace(/\\(["$`\\{])/g, '$1'),
  );
  return program.startsWith('~/') ? typedPath(homePath(), program) : program;
}

/** Says which actions would work on a file, here and now. */
export class ActionFinder {
  private readonly types: TypeList;
  private readonly assigns: Assigns;
  private readonly missing = new Map<Action, string | undefined>();

  constructor(types: TypeList, { assigns }: { assigns: Assigns }) {
    this.types = types;
    this.assigns = assigns;
  }

  menuFor(file: Identified): ActionMenu {
    const { own, more } = this.typeMenuFor(file);
    return { own: file.tool ? [file.tool, ...own] : own, more };
  }

  private typeMenuFor(file: Identified): ActionMenu {
    const usable = (action: Action): boolean =>
      this.applies(action, file) && this.missingProgram(action) === undefined;
    const own = file.identity.actions.filter(usable);
    const more = this.types.fallback.actions.filter((action) => !action.remove && usable(action));
    return own.length > 0
      ? { own, more: more.filter(({ id }) => !own.some((action) => action.id === id)) }
      : { own: more, more: [] };
  }

  /** The first program that the action needs and this machine lacks. */
  missingProgram(action: Action): string | undefined {
    if (!this.missing.has(action)) {
      // An action that asks has a program only as a suggestion.
      const first =
        action.run && !action.ask ? programOf(localTemplate(action.run, this.assigns)) : undefined;
      const needed = [
        ...(first && !first.startsWith('./') ? [first] : []),
        ...(action.programs ?? []),
      ];
      this.missing.set(
        action,
        needed.find((program) => !isInstalled(program)),
      );
    }
    return this.missing.get(action);
  }

  applies(action: Action, { name, facts, identity }: Identified): boolean {
    const { on = 'both', pattern, display, executable, run = '' } = action;
    const isFolder = facts?.mime === 'inode/directory';
    if (on === (isFolder ? 'files' : 'folders') || (display && !hasDisplay())) return false;
    // Opening a pipe or a device can block or act, so only a type for such files may offer that.
    const special = !isFolder && facts && isSpecial(facts);
    const meantForIt = (type: FileType): boolean =>
      (type === identity.type || Boolean(type.mime?.includes(identity.mime))) &&
      type.actions.some(({ id, run: own = '' }) => id === action.id && own === run);
    if (special && (run || action.ask) && !this.types.lineage(identity.type).some(meantForIt))
      return false;
    if (executable && (!facts?.executable || facts.packed)) return false;
    const launcher =
      launcherNames.test(name) ||
      launcherNames.test(facts?.realName ?? '') ||
      launcherHeads.test(facts?.head ?? '');
    if (launcher && run.startsWith('xdg-open')) return false;
    if (facts && action.packed !== undefined && action.packed !== Boolean(facts.packed))
      return false;
    return !pattern || namePattern(pattern)(foldName(name));
  }
}
