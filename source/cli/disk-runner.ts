// The entry point of the worker threads and helper processes that do all reading of browsed files.

import { iconToolOperations } from '../actions/icon-tool.ts';
import { localOperations } from '../file-systems/local/operations.ts';
import { subjectOperations } from '../file-systems/local/subject.ts';
import { throughArchives } from '../file-systems/registry.ts';
import { trashOperations } from '../file-systems/trash/operations.ts';
import { journalOperations } from '../jobs/operations.ts';
import { previewOperations } from '../previews/operations.ts';
import { iconOperations } from '../previews/pictures/icons/operations.ts';
import { pictureOperations } from '../previews/pictures/operations.ts';
import { catalogOperations } from '../search/catalog/operations.ts';
import { farFinderOperations } from '../search/far.ts';
import { finderOperations } from '../search/operations.ts';
import { usageOperations } from '../search/usage/operations.ts';
import { farOperations, treeOperations } from '../search/virtual-operations.ts';
import { serve } from '../workers/serve.ts';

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
