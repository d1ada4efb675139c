// The entry point of the worker threads and helper processes that do all reading of browsed files.

import { catalogOperations } from '../finder/catalog/operations.ts';
import { finderOperations } from '../finder/operations.ts';
import { journalOperations } from '../jobs/operations.ts';
import { pictureOperations } from '../pictures/operations.ts';
import { serve } from '../places/disk/serve.ts';
import { localOperations } from '../places/local/operations.ts';
import { trashOperations } from '../places/trash/operations.ts';
import { previewOperations } from '../previews/operations.ts';

serve({
  ...localOperations,
  ...previewOperations,
  ...trashOperations,
  ...journalOperations,
  ...finderOperations,
  ...catalogOperations,
  ...pictureOperations,
});
