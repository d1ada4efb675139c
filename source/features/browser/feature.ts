import type { Feature } from '../../app/feature.ts';
import { cascade } from './cascade.ts';
import { display } from './display.ts';
import { filter, filterPrompt } from './filter.ts';
import { marks } from './marks.ts';
import { places } from './places.ts';
import { preview } from './preview.ts';
import { tabs } from './tabs.ts';

export const browser: Feature = {
  keyTables: [cascade, places, filter, filterPrompt, marks, tabs, display, preview],
  view: () => import('./view.tsx'),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    browser:
      | 'back'
      | 'enter'
      | 'filter'
      | 'forward'
      | 'go-to'
      | 'home'
      | 'mark'
      | 'mark-all'
      | 'mark-invert'
      | 'mark-pattern'
      | 'mark-range'
      | 'move'
      | 'pane'
      | 'parent'
      | 'preview-at'
      | 'preview-scroll'
      | 'recent'
      | 'root'
      | 'row'
      | 'set'
      | 'sort'
      | 'split'
      | 'tab'
      | 'tab-close'
      | 'tab-new'
      | 'tab-next'
      | 'tab-open'
      | 'tab-previous'
      | 'theme'
      | 'toggle'
      | 'unmark-all'
      | 'unmark-pattern';
  }
}
