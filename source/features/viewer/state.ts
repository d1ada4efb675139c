import type { Page, Reader } from '../../app/state/reader.ts';
import type { State } from '../../app/state/state.ts';

export interface Viewer {
  readonly kind: 'viewer';
  /** In place of the path. */
  readonly title?: string | undefined;
  readonly reader: Reader;
  /** A picture is shown as its text or bytes. */
  readonly raw?: boolean;
  readonly query: string;
  readonly backward: boolean;
  /** Where the line of the latest match starts. */
  readonly match: number | undefined;
}

/** The viewer has no frame, so that text can be selected with the mouse; only two bars. */
export function viewerPage({ size, settings }: State): Page {
  return { width: size.width, height: Math.max(1, size.height - 2), wrap: settings.wrap };
}

export const viewerTopic = 'viewing# Viewer';

declare module '../../app/state/windows.ts' {
  interface WindowKinds {
    viewer: Viewer;
  }
}

declare module '../../app/state/state.ts' {
  interface Pictures {
    readonly viewer?: Decoded | undefined;
  }
}
