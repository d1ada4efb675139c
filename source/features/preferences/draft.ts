import { buttonsData, loadButtons } from '../../actions/buttons-file.ts';
import type { Context } from '../../app/commands/command.ts';
import { loadTypes } from '../../app/session/reconfigure.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome } from '../../base/path.ts';
import { originOf } from '../../file-types/editing/origin.ts';
import { typesData } from '../../file-types/editing/write-back.ts';
import { loadShippedTypes } from '../../file-types/load.ts';
import { ConfigFile } from '../../settings/config-file.ts';
import { sameData } from '../../settings/merge-data.ts';
import type { Table } from '../../settings/toml.ts';
import {
  eachFile,
  type UserData,
  type UserFile,
  userFilePath,
  userFiles,
} from '../../settings/user-files.ts';
import type { Draft, Preferences } from './state.ts';

/** The part of a draft that one file's data gives. */
export function draftOf({ configuration }: Context, file: UserFile, data: Table): Partial<Draft> {
  if (file === 'keys' || file === 'settings') return { [file]: data };
  if (file === 'buttons') {
    const { ownerOf } = configuration.source.vocabulary;
    return { buttonData: data, buttons: loadButtons(ConfigFile.holding(data), ownerOf) };
  }
  const origin = originOf(loadShippedTypes(), data);
  return { origin, types: origin.types };
}

export function dataOf({ origin, types, buttonData, buttons, keys, settings }: Draft): UserData {
  return {
    types: typesData(origin, types),
    buttons: buttonsData(buttonData, buttons),
    keys,
    settings,
  };
}

export function isChanged(preferences: Preferences): boolean {
  return userFiles.some((file) => !sameData(preferences[file], preferences.opened[file]));
}

export function savedFile({ configuration }: Context, file: UserFile): ConfigFile {
  return new ConfigFile(userFilePath(configuration.folder, file), []);
}

export function sourceOf({ exists, path }: ConfigFile): string {
  return exists ? abbreviateHome(path) : message('the defaults');
}

export function loadPreferences(context: Context): Preferences {
  const { configuration, store } = context;
  loadTypes(context);
  const { problems } = store.state;
  const files = eachFile((file) => savedFile(context, file));
  const inForce = eachFile((file) => configuration.inForce(file, files[file].data));
  const draft: Draft = Object.assign(
    {},
    ...userFiles.map((file) => draftOf(context, file, inForce[file])),
  );
  return {
    ...draft,
    opened: draft,
    saved: eachFile((file) => files[file].data),
    damaged: userFiles.filter((file) =>
      problems.some((problem) => problem.file === files[file].path),
    ),
    sources: eachFile((file) =>
      sameData(inForce[file], files[file].data)
        ? sourceOf(files[file])
        : message('{file} and Use', { file: sourceOf(files[file]) }),
    ),
    replaced: [],
    page: 'types',
    expert: store.state.settings.expert,
    section: 'tests',
    chosen: {},
    searches: {},
    action: undefined,
    typed: {},
    spare: undefined,
    settled: { types: draft.types },
    trial: { text: '' },
  };
}
