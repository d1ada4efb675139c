// Changes to Start are in force at once, and are laid over its file until they are saved.

import type { Context } from '../../app/commands/command.ts';
import type { Configuration } from '../../app/session/configuration.ts';
import { reconfigure } from '../../app/session/reconfigure.ts';
import { childPath } from '../../base/path.ts';
import type { Problem } from '../../settings/config-file.ts';
import { saveToml } from '../../settings/save-toml.ts';
import type { Table } from '../../settings/toml.ts';
import type { StartEdit } from './edits.ts';
import type { StartMenu } from './menu.ts';
import { loadStart } from './menu-file.ts';

const fileName = 'start.toml';

let unsaved: readonly StartEdit[] = [];

function withEdits(data: Table, edits: readonly StartEdit[]): Table {
  return edits.reduce((own, edit) => edit(own), data);
}

export function readStart(configuration: Configuration, problems: Problem[]): StartMenu {
  const file = configuration.openOther(fileName, problems);
  file.data = withEdits(file.data, unsaved);
  return loadStart(file, configuration.source.vocabulary.ownerOf, unsaved.length > 0);
}

export function applyEdits(context: Context, edits: readonly StartEdit[]): void {
  unsaved = [...unsaved, ...edits];
  reconfigure(context, context.configuration.reload());
}

/** Applies the edits to what the file holds by now. */
export async function saveStart(context: Context): Promise<void> {
  const edits = unsaved;
  if (edits.length === 0) return;
  unsaved = [];
  try {
    await saveToml(childPath(context.configuration.folder, fileName), (data) =>
      withEdits(data, edits),
    );
  } catch (error) {
    unsaved = [...edits, ...unsaved];
    throw error;
  }
  reconfigure(context, context.configuration.reload());
}
