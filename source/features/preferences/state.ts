import type { Buttons } from '../../actions/buttons-file.ts';
import type { Field } from '../../app/state/field.ts';
import type { Path } from '../../base/path.ts';
import type { Origin } from '../../file-types/editing/origin.ts';
import type { Facts } from '../../file-types/facts.ts';
import type { Action, FileType } from '../../file-types/file-type.ts';
import type { Table } from '../../settings/toml.ts';
import type { UserData, UserFile } from '../../settings/user-files.ts';

export const pageNames = ['types', 'buttons', 'keys', 'settings', 'themes'] as const;
export type PageName = (typeof pageNames)[number];

/** What is being edited. Types and buttons are edited as lists, which stand beside the data that they were read from. */
export interface Draft {
  readonly origin: Origin;
  readonly types: readonly FileType[];
  readonly buttonData: Table;
  readonly buttons: Buttons;
  readonly keys: Table;
  readonly settings: Table;
}

/** The open preferences editor. Its form is made from this after each change. */
export interface Preferences extends Draft {
  /** The files as they were read, and as they were in force then. */
  readonly saved: UserData;
  readonly opened: Draft;
  readonly damaged: readonly UserFile[];
  /** Those in whose place another file, or the defaults, have been loaded. */
  readonly replaced: readonly UserFile[];
  /** In words: where each was loaded from. */
  readonly sources: Readonly<Record<UserFile, string>>;

  readonly page: PageName;
  readonly expert: boolean;
  readonly section: 'tests' | 'actions';
  /** The key of the chosen item of each page's list, and what the list is narrowed by. */
  readonly chosen: Partial<Record<PageName, string | undefined>>;
  readonly searches: Partial<Record<PageName, Field | undefined>>;
  /** The id of the chosen action. */
  readonly action: string | undefined;
  /** Fields of the chosen item as they were typed, which the draft has only if they are right. */
  readonly typed: Readonly<
    Record<string, { readonly field: Field; readonly fault?: string | undefined }>
  >;
  /** The options of a program whose field has been emptied. */
  readonly spare: Action | undefined;
  /** The types and the choice as of the last pause in the typing. What takes long to work out is shown for these. */
  readonly settled: { readonly types: readonly FileType[]; readonly chosen?: string | undefined };
  /** The file that the types are tried on. */
  readonly trial: {
    readonly text: string;
    readonly path?: Path;
    readonly facts?: Facts;
    readonly error?: string;
  };
}

declare module '../../app/state/state.ts' {
  interface State {
    /** While the editor is open, even if its window is put aside. */
    readonly preferences: Preferences | undefined;
  }
}
