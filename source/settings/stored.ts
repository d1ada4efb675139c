import * as schema from 'valibot';
import { userFolder } from '../base/folders.ts';
import { childPath, resolvePath, rootPath } from '../base/path.ts';
import { StoredFile } from './stored-file.ts';

export const storedPath = schema.pipe(
  schema.string(),
  schema.startsWith('/'),
  schema.transform((text) => resolvePath(rootPath, text)),
);

export const bookmarksFile = new StoredFile(
  () => childPath(userFolder('DATA'), 'bookmarks.json'),
  1,
  schema.object({
    bookmarks: schema.optional(schema.array(schema.object({ path: storedPath })), []),
  }),
);

/** Folders visited and lines typed at each prompt, the latest first. */
export const historyFile = new StoredFile(
  () => childPath(userFolder('STATE'), 'history.json'),
  1,
  schema.object({
    folders: schema.optional(schema.array(storedPath), []),
    lines: schema.optional(schema.record(schema.string(), schema.array(schema.string())), {}),
  }),
);

/** For each icon whose default tool has been confirmed, that command. */
export const trustedToolsFile = new StoredFile(
  () => childPath(userFolder('STATE'), 'trusted-tools.json'),
  1,
  schema.object({ tools: schema.optional(schema.record(schema.string(), schema.string()), {}) }),
);
