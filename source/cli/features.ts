import type { Feature } from '../app/commands/command.ts';
import { findCommand, parseLine } from '../app/commands/command-line.ts';
import { field } from '../app/windows/field.ts';
import { form, formChoice } from '../app/windows/form.ts';
import { menu } from '../app/windows/menu.ts';
import { namePrompt } from '../app/windows/name-prompt.ts';
import { picker } from '../app/windows/picker.ts';
import { prompt } from '../app/windows/prompt.ts';
import { window } from '../app/windows/window.ts';
import { application } from '../features/application/feature.ts';
import { archives } from '../features/archives/feature.ts';
import { bookmarkList, bookmarks } from '../features/bookmarks/feature.ts';
import { cascade } from '../features/browser/cascade.ts';
import { display } from '../features/browser/display.ts';
import { filter, filterPrompt } from '../features/browser/filter.ts';
import { marks } from '../features/browser/marks.ts';
import { places } from '../features/browser/places.ts';
import { preview } from '../features/browser/preview.ts';
import { tabs } from '../features/browser/tabs.ts';
import { buttons } from '../features/buttons/feature.ts';
import { usageList } from '../features/disk-usage/feature.ts';
import { destinationPrompt } from '../features/file-operations/destination.ts';
import { operations } from '../features/file-operations/feature.ts';
import { files } from '../features/files/feature.ts';
import { finder, finding } from '../features/finder/feature.ts';
import { help, palette } from '../features/help/feature.ts';
import { iconGrid, information } from '../features/icons/feature.ts';
import { infoWindow } from '../features/information/feature.ts';
import { jobList, jobs } from '../features/jobs/feature.ts';
import { magnifier, magnifying } from '../features/magnifier/feature.ts';
import {
  preferences,
  preferencesChoice,
  preferencesWindow,
} from '../features/preferences/feature.ts';
import { shell } from '../features/shell/feature.ts';
import { resident } from '../features/shell/lasting.ts';
import { start, startPane } from '../features/start-menu/feature.ts';
import { taskbar, taskbarKeys } from '../features/start-menu/taskbar.ts';
import { endedLayer, runningLayer } from '../features/terminal-layer/feature.ts';
import { viewer } from '../features/viewer/feature.ts';
import type { KeyVocabulary } from '../settings/keymap/keymap.ts';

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
