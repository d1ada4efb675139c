import type { KeyVocabulary } from '../settings/keymap/keymap.ts';
import { application } from './application.ts';
import { bookmarkList, bookmarks } from './bookmarks.ts';
import { buttons } from './buttons/buttons.ts';
import { cascade } from './cascade.ts';
import type { Feature } from './command.ts';
import { findCommand, parseLine } from './command-line.ts';
import { display } from './display.ts';
import { archives } from './far/archives.ts';
import { files } from './files/files.ts';
import { filter, filterPrompt } from './filter.ts';
import { finder, finding } from './finder/finder.ts';
import { help, palette } from './help.ts';
import { iconGrid, information } from './icons/icons.ts';
import { infoWindow } from './info/info-window.ts';
import { usageList } from './info/usage.ts';
import { jobList, jobs } from './jobs/jobs.ts';
import { magnifier, magnifying } from './magnifier/magnifier.ts';
import { marks } from './marks.ts';
import { destinationPrompt } from './operations/destination.ts';
import { operations } from './operations/operations.ts';
import { places } from './places.ts';
import { preferences, preferencesChoice, preferencesWindow } from './preferences/preferences.ts';
import { preview } from './preview.ts';
import { resident } from './shell/lasting.ts';
import { shell } from './shell/shell.ts';
import { start, startPane } from './start/start.ts';
import { taskbar, taskbarKeys } from './start/taskbar.ts';
import { tabs } from './tabs.ts';
import { viewer } from './viewer/viewer.ts';
import { field } from './windows/field.ts';
import { form, formChoice } from './windows/form.ts';
import { endedLayer, runningLayer } from './windows/layer-keys.ts';
import { menu } from './windows/menu.ts';
import { namePrompt } from './windows/name-prompt.ts';
import { picker } from './windows/picker.ts';
import { prompt } from './windows/prompt.ts';
import { window } from './windows/window.ts';

/** Every feature, in the order in which help and the manual list those of equal priority. */
export const features: readonly Feature[] = [
  cascade,
  files,
  operations,
  archives,
  jobs,
  finder,
  buttons,
  places,
  start,
  taskbar,
  bookmarks,
  filter,
  marks,
  tabs,
  display,
  preview,
  magnifier,
  information,
  shell,
  resident,
  preferences,
  palette,
  help,
  application,
  iconGrid,
  startPane,
  taskbarKeys,
  viewer,
  magnifying,
  runningLayer,
  endedLayer,
  menu,
  filterPrompt,
  bookmarkList,
  jobList,
  usageList,
  infoWindow,
  preferencesWindow,
  preferencesChoice,
  finding,
  form,
  formChoice,
  namePrompt,
  destinationPrompt,
  picker,
  prompt,
  field,
  window,
];

export const keyVocabulary: KeyVocabulary = {
  registrations: features,
  ownerOf: (line) => findCommand(features, parseLine(features, line)[0]).feature.name,
};
