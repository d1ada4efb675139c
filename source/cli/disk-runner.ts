// The entry point of the worker threads and helper processes that do all reading of browsed files.

import { iconToolOperations } from '../actions/icon-tool.ts';
import { catalogOperations } from '../finder/catalog/operations.ts';
import { farFinderOperations } from '../finder/far.ts';
import { finderOperations } from '../finder/operations.ts';
import { usageOperations } from '../finder/usage/operations.ts';
import { journalOperations } from '../jobs/operations.ts';
import { iconOperations } from '../pictures/icons/operations.ts';
import { pictureOperations } from '../pictures/operations.ts';
import { serve } from '../places/disk/serve.ts';
import { localOperations } from '../places/local/operations.ts';
import { subjectOperations } from '../places/local/subject.ts';
import { trashOperations } from '../places/trash/operations.ts';
import { previewOperations } from '../previews/operations.ts';
import { throughArchives } from '../trees/open.ts';
import { farOperations, treeOperations } from '../trees/operations.ts';

const local = {
  ...localOperations,
  ...previewOperations,
  ...trashOperations,
  ...journalOperations,
  ...finderOperations,
  ...catalogOperations,
  ...pictureOperations,
  ...iconOperations,
  ...usageOperations,
  ...subjectOperations,
  ...iconToolOperations,
  ...treeOperations,
};

const far = {
  ...farOperations(local),
  ...farFinderOperations,
  search: local.search,
  volumeName: local.volumeName,
  // The job asks about each name that is taken.
  checkRenames: (): void => {},
};

serve({ local, far, throughArchives });
