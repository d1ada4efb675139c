// What the screen and the process that does a job say to each other.

import type { Path } from '../base/path.ts';
import type { EntryKind } from '../places/listing.ts';
import type { ScanRequest } from '../search/scan.ts';
import type { LanguageChoice } from '../settings/language.ts';
import type { VirtualOptions } from '../workers/virtual-options.ts';
import type { Group, Selection } from './selection.ts';

interface Placing {
  /** The part of the destination that the user was shown, and did not type. It is never made anew. */
  readonly existing?: Path | undefined;
}

export interface Transfer extends Placing {
  readonly kind: 'copy' | 'move' | 'link' | 'hard-link';
  readonly sources: Selection;
  readonly destination: Path;
  /** Whether a destination that does not exist is a folder to make, or one source's new name. */
  readonly isFolder: boolean;
}

export type Rename = readonly [from: Path, to: Path];

export interface Reversal {
  readonly kind: 'undo' | 'redo';
  /** By default the latest. */
  readonly record?: string | undefined;
  /** Pass over what has changed since, rather than refuse. */
  readonly partly?: boolean | undefined;
}

/** Bits to set, and bits to clear. */
export interface ModeChange {
  readonly set: number;
  readonly clear: number;
}

export interface AccessChange {
  readonly mode?: ModeChange | undefined;
  readonly user?: number | undefined;
  readonly group?: number | undefined;
  /** Owner and group then apply to all that is inside too, and these modes by kind. */
  readonly inside?:
    | { readonly folders?: number | undefined; readonly files?: number | undefined }
    | undefined;
}

/** A small file as it must be found and as it is to be, in Base64. Without content it is trashed. */
export interface Rewrite {
  readonly path: Path;
  readonly former: string | undefined;
  readonly content: string | undefined;
}

/** Changes to entries that stay where they are, which one undo takes back together. */
export interface AttributeChange {
  readonly kind: 'revise';
  readonly title: string;
  readonly sources: Selection;
  readonly rewrites?: readonly Rewrite[] | undefined;
  readonly access?: AccessChange | undefined;
  readonly comment?: string | undefined;
  readonly rename?: Rename | undefined;
}

export interface Extraction extends Placing {
  readonly kind: 'extract';
  readonly sources: Selection;
  /** By default, beside each archive. */
  readonly destination?: Path | undefined;
  /** Whether several top entries go straight into it, and not into a folder of the archive's name. */
  readonly isStraight: boolean;
}

export interface Packing extends Placing {
  readonly kind: 'pack';
  readonly sources: Selection;
  readonly destination: Path;
  readonly format: 'zip' | 'tar.gz';
}

/** An edited copy goes back to its server. `digest` is that of the file as it was fetched. */
export interface WriteBack {
  readonly kind: 'write-back';
  readonly copy: Path;
  readonly origin: Path;
  readonly digest: string;
}

/** Reads back the copies of a job that has ended. `title` and `touched` are that job's. */
export interface Verification {
  readonly kind: 'verify';
  readonly record: string;
  readonly title: string;
  readonly touched?: Path[] | undefined;
}

export type Task =
  | Extraction
  | Packing
  | WriteBack
  | AttributeChange
  | Transfer
  | Reversal
  | {
      readonly kind: 'duplicate' | 'trash' | 'restore' | 'delete' | 'empty-trash';
      readonly sources: Selection;
    }
  | { readonly kind: 'rename'; readonly renames: readonly Rename[] }
  | ({ readonly kind: 'create'; readonly path: Path; readonly isFolder: boolean } & Placing)
  | Verification
  | ({ readonly kind: 'scan' } & ScanRequest)
  | { readonly kind: 'recover' };

export function isReversal(task: Task): task is Reversal {
  return task.kind === 'undo' || task.kind === 'redo';
}

/** Whether it makes copies that can be compared with their sources. */
export function canVerify(kind: Task['kind']): boolean {
  return /^(copy|move|duplicate|extract)$/.test(kind);
}

export interface Side {
  readonly path: Path;
  readonly kind: EntryKind;
  readonly size: number;
  readonly modified: number;
  /** Set for an archive's member whose path a later one has too. */
  readonly member?: number | undefined;
}

export interface Conflict {
  /**
   * Two files, or two folders that could be merged; a folder and something that it is not merged
   * with; one file under both paths; or a name that the target cannot hold.
   */
  readonly kind: 'conflict' | 'mismatch' | 'same' | 'bad-name';
  readonly source: Side;
  readonly target: Side;
  /** A name that is free, and whether a name is all that is asked for. */
  readonly suggestion: string;
  readonly renaming: boolean;
  /** The name that was asked for, where the target takes it for the one that it has. */
  readonly spelling?: string | undefined;
  /** The target is one that this very job has brought. */
  readonly isOwn?: boolean;
  /** The source is an edit of the target, which has been changed meanwhile too. */
  readonly edited?: boolean;
}

export interface Problem {
  readonly path?: Path | undefined;
  readonly cause: string;
}

export interface Obstacle extends Problem {
  readonly kind:
    | 'error'
    | 'no-trash'
    | 'no-history'
    | 'attributes'
    | 'replaced'
    | 'changed'
    | 'space'
    | 'gone'
    | 'earlier';
}

export type Question = Conflict | Obstacle;

export const choices = [
  'overwrite',
  'skip',
  'keep-both',
  'rename',
  'newer',
  'retry',
  'proceed',
  'cancel',
] as const;

export interface Answer {
  readonly choice: (typeof choices)[number];
  /** For every later question of this kind in the job. */
  readonly all?: boolean;
  readonly name?: string;
}

export interface Progress {
  phase: 'counting' | 'working' | 'flushing' | 'clearing' | 'verifying';
  files: number;
  totalFiles: number;
  bytes: number;
  totalBytes: number;
}

export interface Outcome {
  readonly status: 'done' | 'refused' | 'cancelled' | 'interrupted';
  /** Where the task says too little: what an undo has undone. */
  readonly title?: string | undefined;
  /** What it came to, in place of "done". */
  readonly summary?: string | undefined;
  /** How many changes were made, and where the first one put its entry. */
  readonly changes: number;
  readonly placed?: Path | undefined;
  /** Entries that the user chose to leave out. */
  readonly skipped: number;
  readonly skips?: readonly Problem[] | undefined;
  /** Entries left out for a problem; only the first of the problems are kept. */
  readonly failed: number;
  readonly problems: readonly Problem[];
  /** What was not carried along with entries that did arrive. */
  readonly remarks: readonly Problem[];
  /** How many files were read back and found equal to their sources. */
  readonly verified?: number | undefined;
  /** The id of its record in the journal. */
  readonly record?: string | undefined;
  /** Jobs that other processes are still at, and those that ended with nobody looking. */
  readonly elsewhere?: readonly string[] | undefined;
  readonly earlier?: readonly Outcome[] | undefined;
}

export interface Assignment {
  readonly task: Task;
  readonly title: string;
  /** The root folder, outside which nothing may be touched. */
  readonly within: Path | undefined;
  /** Whether nobody is there to ask. */
  readonly alone: boolean;
  /** Whether copies are read back. */
  readonly verifies?: boolean | undefined;
  /** The mount point that the destination was under when the job was asked for. */
  readonly mount?: Path | undefined;
  /** The title of a job that this one waited for, and that ended incomplete. */
  readonly afterIncomplete?: string | undefined;
  readonly virtual?: VirtualOptions;
  readonly language?: LanguageChoice | undefined;
}

export type Order =
  /** Some of the sources of the job that is started next. */
  | { readonly order: 'sources'; readonly group: Group }
  | ({ readonly order: 'start' } & Assignment)
  | ({ readonly order: 'answer' } & Answer)
  | { readonly order: 'pause' | 'resume' | 'cancel' | 'alone' | 'verify' };

export type Report =
  | { readonly report: 'progress'; readonly progress: Progress }
  | { readonly report: 'question'; readonly question: Question }
  | { readonly report: 'outcome'; readonly outcome: Outcome };

export function refusedOutcome(cause: string): Outcome {
  const problems = [{ cause }];
  return { status: 'refused', changes: 0, skipped: 0, failed: 1, problems, remarks: [] };
}
