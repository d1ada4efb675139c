import type { Packer } from '../file-types/facts.ts';
import type { Role } from '../settings/theme-file.ts';
import type { PictureKind } from './picture-kind.ts';

/** Text up to the index `end` is drawn in this role, from where the span before it ended. */
export interface Span {
  readonly end: number;
  readonly role: Role | undefined;
}

export interface Line {
  /** Where in the file the line starts. Positions are bytes, since lines would need counting. */
  readonly offset: number;
  readonly text: string;
  /** Whether this is a piece of a long line that goes on in the next. */
  readonly continues?: boolean;
  readonly spans?: readonly Span[] | undefined;
}

/** How the bytes of a text file are read. */
export interface TextForm {
  readonly encoding: string;
  /** Bytes of byte order mark. */
  readonly skip: number;
  readonly lineEnd: '\n' | '\r';
}

/** Says that positions and the size are those of unpacked bytes. */
export interface Packing {
  readonly packer: Packer;
  /** Why the bytes end. With `more`, reading further on unpacks more; `cut` is the limit of that. */
  readonly ending: 'whole' | 'more' | 'cut' | 'damaged';
}

/** A bounded stretch of a file, as lines of text or rows of hex. */
export interface Excerpt {
  /** If the file is one; `version` differs once it has changed. */
  readonly picture?: { readonly kind: PictureKind; readonly version: string } | undefined;
  readonly lines: readonly Line[];
  /** The index of the line that holds the position asked for. */
  readonly anchor: number;
  readonly atStart: boolean;
  readonly atEnd: boolean;
  /** Where the last line ends. */
  readonly end: number;
  readonly size: number;
  /** Nothing for a file that is not text. */
  readonly form: TextForm | undefined;
  readonly hex: boolean;
  readonly language: string | undefined;
  readonly packing?: Packing | undefined;
}

export interface ExcerptRequest {
  /** Decides the language; the path read may be a link's target. */
  readonly name: string;
  readonly position: number;
  /** Whether `position` is known to be the start of a line. */
  readonly aligned: boolean;
  /** Lines wanted on either side of the position. */
  readonly reach: number;
  readonly hex: boolean | undefined;
  /** Cells that a row of hex must fit in. */
  readonly width: number;
  readonly unpack: boolean;
  /** Whether to unpack all that is allowed, rather than enough for this excerpt. */
  readonly whole: boolean;
}
