// The program that a file's icon, or its folder's, names for opening it.

import { fieldsBeside, ownerOf } from '../amiga/icons/files.ts';
import { findToolType } from '../amiga/icons/tool-types.ts';
import { type TypeIcon, typeIconPaths } from '../amiga/icons/type-icons.ts';
import { attempt } from '../base/errors.ts';
import { childPath, type Path, resolvePath } from '../base/path.ts';
import type { Action } from '../file-types/file-type.ts';
import { translateCommand } from '../file-types/importers/amiga-command.ts';
import { trustedToolsFile } from '../settings/stored.ts';
import { follow } from '../workers/follow.ts';
import type { Call } from '../workers/protocol.ts';
import { type Assigns, escaped, localTemplate } from './assigns.ts';
import { programOf } from './available.ts';
import { isInstalled } from './programs.ts';

/** Workbench takes all of a default tool for one name, spaces and all; here it may have arguments too. */
function templateFor(tool: string, folder: Path, assigns: Assigns): string | undefined {
  const whole = resolvePath(folder, tool);
  if (tool.includes('/') && attempt(() => isInstalled(follow(whole))))
    return `${escaped(whole)} {f}`;
  const dialect = { placeholder: /\{f\}/y, translate: () => '{f}' };
  const run = attempt(() => translateCommand(tool, dialect).action.run);
  const program = run && programOf(localTemplate(run, assigns));
  if (!program) return undefined;
  const found = program.includes('/')
    ? attempt(() => follow(resolvePath(folder, program)))
    : program;
  if (!found || !isInstalled(found)) return undefined;
  return run.includes('{f}') ? run : `${run} {f}`;
}

interface Opened {
  readonly name: string;
  readonly assigns: Assigns;
  readonly isFolder?: boolean;
  readonly type?: TypeIcon | undefined;
}

type ToolChoice = readonly [owner: Path, tool: string | undefined];

function choicesFor(folder: Path, { name, isFolder, type }: Opened): ToolChoice[] {
  const path = childPath(folder, name);
  const ofFolder = (own: Path): ToolChoice => [
    own,
    findToolType(fieldsBeside(own)?.toolTypes ?? [], 'AMISTART_DEFAULTTOOL'),
  ];
  if (isFolder) return [ofFolder(path)];
  const own = fieldsBeside(path);
  const ofType = (!own && type ? typeIconPaths(type) : []).map(ownerOf).slice(0, 1);
  return [
    [path, own?.defaultTool],
    ofFolder(folder),
    ...ofType.map((owner): ToolChoice => [owner, fieldsBeside(owner)?.defaultTool]),
  ];
}

function iconTool(folder: Path, opened: Opened): Action | undefined {
  const { assigns } = opened;
  for (const [owner, tool] of choicesFor(folder, opened)) {
    const run = tool?.trim() && templateFor(tool.trim(), folder, assigns);
    if (!run || !tool) continue;
    const trusted = attempt(() => trustedToolsFile.read().tools[owner]) === run;
    const label = /^\S+/.exec(tool.trim())?.[0].split(/[:/]/).at(-1) || tool;
    return { id: 'icon-tool', label, run, ...(!trusted && { confirm: true, fromIconOf: owner }) };
  }
  return undefined;
}

export const iconToolOperations = {
  iconTool: ({ path }: Pick<Call, 'path'>, opened: Opened): Action | undefined =>
    iconTool(path, opened),
};

declare module '../workers/protocol.ts' {
  interface WorkerOperations extends Readonly<typeof iconToolOperations> {}
}
