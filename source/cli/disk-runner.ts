// The entry point of the worker threads and helper processes that do all reading of browsed files.
import { serve } from '../places/disk/serve.ts';
import { localOperations } from '../places/local/operations.ts';
import { previewOperations } from '../previews/operations.ts';

serve({ ...localOperations, ...previewOperations });
