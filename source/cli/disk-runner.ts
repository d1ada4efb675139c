// The entry point of the worker threads and helper processes that do all reading of browsed files.

import { iconToolOperations } from '../actions/icon-tool.ts';
import { fileSystemOperations } from '../file-systems/operations.ts';
import { throughArchives } from '../file-systems/registry.ts';
import { trashOperations } from '../file-systems/trash/operations.ts';
import { journalOperations } from '../jobs/operations.ts';
import { previewOperations } from '../previews/operations.ts';
import { iconOperations } from '../previews/pictures/icons/operations.ts';
import { pictureOperations } from '../previews/pictures/operations.ts';
import { catalogOperations } from '../search/catalog/operations.ts';
import { finderOperations } from '../search/operations.ts';
import { usageOperations } from '../search/usage/operations.ts';
import type { WorkerOperations } from '../workers/protocol.ts';
import { serve } from '../workers/serve.ts';

const operations = {
  ...fileSystemOperations,
  ...previewOperations,
  ...trashOperations,
  ...journalOperations,
  ...finderOperations,
  ...catalogOperations,
  ...pictureOperations,
  ...iconOperations,
  ...usageOperations,
  ...iconToolOperations,
} satisfies WorkerOperations;

serve({ operations, throughArchives });
