import { Refusal } from '../base/errors.ts';
import { shippedPath } from '../base/folders.ts';
import { message } from '../base/messages.ts';
import { childPath, type Path } from '../base/path.ts';
import type { Action } from '../filetypes/file-type.ts';
import { readAction } from '../filetypes/types-file.ts';
import { ConfigFile, type Problem } from '../settings/config-file.ts';
import { saveToml } from '../settings/save-toml.ts';
import { isTable, type Table } from '../settings/toml.ts';

/** Twelve, with nothing for an empty one. */
export type Buttons = readonly (Action | undefined)[];

export const buttonIds = Array.from({ length: 12 }, (_, index) => `f${index + 1}`);

export const userButtonsPath = (configFolder: Path): Path =>
  childPath(configFolder, 'buttons.toml');

/** A table that says what to run replaces the button; any other changes some of its fields. */
function laidOver(
  former: Buttons,
  file: ConfigFile,
  checkCommand: (line: string) => unknown,
): Buttons {
  const buttons = [...former];
  for (const [key, table] of Object.entries(file.data)) {
    file.guard([key], () => {
      const id = key.toLowerCase();
      const index = buttonIds.indexOf(id);
      if (index < 0 || !isTable(table))
        throw new Refusal(message('The buttons are the tables [f1] to [f12]'));
      const [entry] = file.shipped
        ? [table as Partial<Action>]
        : readAction(file, [key], { ...table, id });
      if (!entry) return;
      const whole = entry.run ?? entry.command ?? entry.ask;
      const button = { ...(whole === undefined && buttons[index]), ...entry, id };
      if (!entry.remove && !(button.label && (button.run || button.command || button.ask))) {
        throw new Refusal(message('An action needs a label, and one of run, command and ask'));
      }
      if (entry.command && !file.shipped) checkCommand(entry.command);
      buttons[index] = entry.remove ? undefined : (button as Action);
    });
  }
  return buttons;
}

/** The shipped buttons with those of one file laid over them, if there is one. */
export function loadButtons(
  path: Path | undefined,
  problems: Problem[],
  checkCommand: (line: string) => unknown,
): Buttons {
  const paths = [shippedPath('config/buttons.toml'), ...(path ? [path] : [])];
  return paths.reduce<Buttons>(
    (former, own) => laidOver(former, new ConfigFile(own, problems), checkCommand),
    buttonIds.map(() => undefined),
  );
}

function tableOf(button: Action | undefined): Table {
  if (!button) return { remove: true };
  return Object.fromEntries(
    Object.entries(button).filter(([name, value]) => name !== 'id' && value !== undefined),
  );
}

/** Writes some buttons, by their positions. With `sparingly`, one that is as shipped is left out. */
export function saveButtons(
  path: Path,
  changes: ReadonlyMap<number, Action | undefined>,
  sparingly: boolean,
): Promise<void> {
  const shipped = loadButtons(undefined, [], String);
  const spelling = (button: Action | undefined): string =>
    JSON.stringify(Object.entries(tableOf(button)).sort());
  return saveToml(path, (data) => {
    const tables = new Map(Object.entries(data));
    for (const [index, button] of changes) {
      const id = buttonIds[index] ?? '';
      tables.delete(id.toUpperCase());
      if (sparingly && spelling(button) === spelling(shipped[index])) tables.delete(id);
      else tables.set(id, tableOf(button));
    }
    return Object.fromEntries(tables);
  });
}
