import type { Path } from '../base/path.ts';
import type { LanguageChoice } from '../settings/language.ts';
import type { VirtualOptions } from './virtual-options.ts';

/** What an operation knows beyond its own arguments. */
export interface Call<Progress = never> {
  /** The path asked about, with every link followed. */
  readonly path: Path;
  /** Whether this runs in the helper process of a remote mount. */
  readonly remote: boolean;
  report(progress: Progress): void;
}

export interface Work<Progress = never> {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** Runs in a worker thread or a helper process, where it may block. */
export type Operation = (call: Call<unknown>, input: never) => unknown;

/** The one table of operations. Each file that defines some adds them to this interface. */
// biome-ignore lint/suspicious/noEmptyInterface: it is filled by declaration merging
export interface WorkerOperations {}

export interface Request {
  readonly operation: string;
  readonly path: Path;
  readonly input: unknown;
  /** The path must not lead out of this folder. */
  readonly within: Path | undefined;
  readonly virtual: VirtualOptions;
  readonly language: LanguageChoice | undefined;
}

export type Outcome =
  | { readonly kind: 'result'; readonly value: unknown }
  | { readonly kind: 'failure'; readonly text: string; readonly code: string | undefined }
  /** The path leads onto a remote mount; ask that mount's helper. */
  | { readonly kind: 'elsewhere'; readonly mount: Path };

export type Response =
  Outcome | { readonly kind: 'ready' } | { readonly kind: 'progress'; readonly value: unknown };

/** Large columns are handed over rather than copied. */
export function largeBuffers(value: unknown, depth = 0): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) {
    return value.byteLength > 1 << 16 && value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value) || depth > 3) return [];
  return Object.values(value).flatMap((member) => largeBuffers(member, depth + 1));
}
