import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import type { Action } from '../file-types/file-type.ts';
import { readAction } from '../file-types/types-file.ts';
import { ConfigFile } from '../settings/config-file.ts';
import { sameData, withKey } from '../settings/merge-data.ts';
import { isTable, type Table } from '../settings/toml.ts';

/** Twelve, with nothing for an empty one. */
export type Buttons = readonly (Action | undefined)[];

export const buttonIds = Array.from({ length: 12 }, (_, index) => `f${index + 1}`);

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

/** The shipped buttons with those of one file laid over them. */
export function loadButtons(file: ConfigFile, checkCommand: (line: string) => unknown): Buttons {
  const shipped = ConfigFile.prebuilt('buttons');
  const none = buttonIds.map(() => undefined);
  return laidOver(laidOver(none, shipped, checkCommand), file, checkCommand);
}

function tableOf(button: Action | undefined): Table {
  if (!button) return { remove: true };
  return Object.fromEntries(
    Object.entries(button).filter(([name, value]) => name !== 'id' && value !== undefined),
  );
}

/** The data of a buttons.toml, changed to give these buttons. One that is as shipped is left out. */
export function buttonsData(data: Table, buttons: Buttons): Table {
  const [shipped = [], former = []] = [{}, data].map((own) =>
    loadButtons(ConfigFile.holding(own), String),
  );
  return buttonIds.reduce((own, id, index) => {
    const [table, usual, before] = [buttons, shipped, former].map((set) => tableOf(set[index]));
    if (sameData(table, before)) return own;
    const key = id.toUpperCase() in own ? id.toUpperCase() : id;
    return withKey(own, key, sameData(table, usual) ? undefined : table);
  }, data);
}
