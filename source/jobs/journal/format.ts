// A record is one file of JSON lines for each job. docs/undo.md describes it.
import * as schema from 'valibot';
import { storedPath as path } from '../../settings/stored.ts';

export const journalVersion = 1;

const { array, boolean, literal, number, object, optional, picklist, string } = schema;

const likeness = object({
  identity: string(),
  print: number(),
  of: picklist(['file', 'names', 'tree']),
});

/** A new entry: a copy of `from`, a link to it, or an empty one. */
const making = object({ step: literal('make'), from: optional(path), to: path, likeness });

const moving = object({
  step: literal('move'),
  from: path,
  to: path,
  likeness,
  /** Across file systems: the identity of the source, of which parts may have stayed. */
  original: optional(string()),
  /** Across file systems: the source's mount point, and whether some of the source was left behind. */
  volume: optional(path),
  partial: optional(boolean()),
  /** Into or out of the trash: the text of the item's info file. */
  enters: optional(string()),
  leaves: optional(string()),
});

const folderStep = object({
  step: picklist(['make-folder', 'remove-folder']),
  path,
  mode: number(),
  user: number(),
  group: number(),
  /** Names, and values in Base64. */
  attributes: array(schema.tuple([string(), string()])),
});

const deleting = object({ step: literal('delete'), path });

const access = object({ mode: number(), user: number(), group: number() });

/** Another mode, owner or group. */
const granting = object({ step: literal('access'), path, likeness, before: access, after: access });

const commenting = object({ step: literal('comment'), path, before: string(), after: string() });

/** Only for the log. */
const onServer = object({
  step: literal('server'),
  path,
  /** What it is a copy of. */
  from: optional(path),
  change: picklist(['put', 'removed', 'renamed', 'changed']),
});

const step = schema.variant('step', [
  making,
  moving,
  folderStep,
  deleting,
  granting,
  commenting,
  onServer,
]);

export const header = object({
  version: number(),
  kind: string(),
  title: string(),
  time: number(),
  /** For an undo or a redo: the record whose steps it takes back. */
  reverses: optional(string()),
});

/** Written before its steps are taken. They are taken all or none. */
export const change = object({
  steps: array(step),
  /** Which steps of the reversed record this takes back, counted from zero. */
  reverses: optional(array(number())),
});

/** Written before anything is put under this temporary name. */
export const staging = object({ staging: path });

const problem = object({ path: optional(path), cause: string() });

export const ending = object({
  status: picklist(['done', 'refused', 'cancelled', 'interrupted']),
  changes: number(),
  skipped: number(),
  failed: number(),
  problems: array(problem),
  remarks: array(problem),
  skips: optional(array(problem)),
  verified: optional(number()),
  /** For an undo or a redo: nothing is left to take back. */
  complete: optional(boolean()),
});

export type FileIdentity = schema.InferOutput<typeof likeness>;
export type Making = schema.InferOutput<typeof making>;
export type Moving = schema.InferOutput<typeof moving>;
export type FolderStep = schema.InferOutput<typeof folderStep>;
export type Access = schema.InferOutput<typeof access>;
export type Granting = schema.InferOutput<typeof granting>;
export type Commenting = schema.InferOutput<typeof commenting>;
export type ServerChange = schema.InferOutput<typeof onServer>['change'];
export type Step = schema.InferOutput<typeof step>;
export type Header = schema.InferOutput<typeof header>;
export type Change = schema.InferOutput<typeof change>;
export type Intent = Change | schema.InferOutput<typeof staging>;
export type Ending = schema.InferOutput<typeof ending>;
