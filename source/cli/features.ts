import { findCommand, parseLine } from '../app/commands/command-line.ts';
import { keyTables, useFeatures } from '../app/feature.ts';
import { sharedWindows } from '../app/windows/feature.ts';
import { application } from '../features/application/feature.ts';
import { archives } from '../features/archives/feature.ts';
import { bookmarks } from '../features/bookmarks/feature.ts';
import { browser } from '../features/browser/feature.ts';
import { buttons } from '../features/buttons/feature.ts';
import { diskUsage } from '../features/disk-usage/feature.ts';
import { fileOperations } from '../features/file-operations/feature.ts';
import { files } from '../features/files/feature.ts';
import { finder } from '../features/finder/feature.ts';
import { help } from '../features/help/feature.ts';
import { icons } from '../features/icons/feature.ts';
import { information } from '../features/information/feature.ts';
import { jobs } from '../features/jobs/feature.ts';
import { magnifier } from '../features/magnifier/feature.ts';
import { preferences } from '../features/preferences/feature.ts';
import { shell } from '../features/shell/feature.ts';
import { startMenu } from '../features/start-menu/feature.ts';
import { terminalLayer } from '../features/terminal-layer/feature.ts';
import { viewer } from '../features/viewer/feature.ts';
import type { KeyVocabulary } from '../settings/keymap/keymap.ts';

// The layers, the taskbar's buttons and the commands of a shared table follow this order.
useFeatures([
  sharedWindows,
  browser,
  files,
  archives,
  jobs,
  finder,
  buttons,
  startMenu,
  bookmarks,
  diskUsage,
  information,
  icons,
  preferences,
  shell,
  magnifier,
  fileOperations,
  viewer,
  terminalLayer,
  help,
  application,
]);

export const keyVocabulary: KeyVocabulary = {
  registrations: keyTables,
  ownerOf: (line) => findCommand(parseLine(line)[0]).table.name,
};
