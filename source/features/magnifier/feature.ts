import {
  type Command,
  type Context,
  command,
  type KeyTable,
  optional,
  unlisted,
} from '../../app/commands/command.ts';
import { type Feature, features } from '../../app/feature.ts';
import { topWindow } from '../../app/state/windows.ts';
import { openMenu } from '../../app/windows/menu.ts';
import { message, phrase } from '../../base/messages.ts';
import { choice, flag, integer } from '../../base/value-kinds.ts';
import { factorRange } from '../../previews/pictures/view.ts';
import { arexx } from './arexx.ts';
import { magnifierArea, withinRange } from './geometry.ts';
import { followMagnifier, followPicture } from './subscribers.ts';
import { pan, presets, setZoom, withShown, zooms } from './viewing.ts';
import {
  jump,
  magnifierIn,
  reshape,
  revise,
  showMagnifier,
  stepPicture,
  withoutFocus,
} from './window.ts';

const factor = integer(factorRange.least, factorRange.most);
const position = integer(-1e9, 1e9);
const steps = {
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
  up: { x: 0, y: -1 },
  down: { x: 0, y: 1 },
};
const directions = choice('left', 'right', 'up', 'down');

const magnifierKeys: KeyTable = {
  name: 'magnifier',
  title: phrase('Magnifier'),
  popup: 'magnify',
  isShown: (state) => Boolean(state.magnifier?.visible),
  hide: ['magnifier-toggle'],
  commands: [
    command({
      name: 'magnify',
      title: phrase('Magnify the picture or the screen'),
      short: phrase('Magnify'),
      parameters: { source: optional(choice('cursor', 'screen', 'shell')) },
      variants: {
        screen: phrase('Magnify the screen'),
        shell: phrase("Magnify the shell's screen"),
      },
      needsRows: true,
      showOnce: (context, [, source]) =>
        showMagnifier(context, true, source === 'screen' ? 'screen' : 'cursor'),
      run: (context, { source }) => showMagnifier(context, true, source),
    }),
    command({
      name: 'magnifier-toggle',
      title: phrase('Show or hide the magnifier'),
      run(context) {
        const { state } = context.store;
        const { visible, fullScreen = false, former: before } = state.magnifier ?? {};
        if (!visible) return showMagnifier(context, before?.focused ?? false);
        const former = { focused: topWindow(state, 'magnifier') !== undefined, fullScreen };
        context.store.update(withoutFocus);
        return revise(context, { visible: false, fullScreen: false, former });
      },
    }),
    command({
      name: 'magnifier-jump',
      title: phrase("Jump to the magnifier's next source"),
      run: jump,
    }),
    command({
      name: 'magnifier-preferences',
      title: phrase("Edit the magnifier's settings"),
      run: (context) =>
        features.find((own) => own.editSettings)?.editSettings?.(context, 'magnifier'),
    }),
  ],
};

function openPresets(context: Context): void {
  const items = presets.map((own, index) => ({
    label: `${own}%`,
    keys: String((index + 1) % 10),
    run: ['magnifier-factors', String(own), String(own)] as const,
  }));
  openMenu(context, message('Factor'), [
    ...items,
    { label: message('Fit'), keys: 'f', run: ['magnifier-zoom', 'fit'] },
  ]);
}

const viewCommands: readonly Command[] = [
  command({
    name: 'magnifier-zoom',
    title: phrase('Zoom'),
    parameters: { how: choice(...(Object.keys(zooms) as (keyof typeof zooms)[])) },
    variants: {
      in: phrase('Zoom in'),
      out: phrase('Zoom out'),
      double: phrase('Double the factors'),
      halve: phrase('Halve the factors'),
      round: phrase('Round the factors'),
      fit: phrase('Fit to the window'),
      wider: phrase('X factor up by 5'),
      narrower: phrase('X factor down by 5'),
      taller: phrase('Y factor up by 5'),
      flatter: phrase('Y factor down by 5'),
    },
    run: (context, { how }) =>
      withShown(context, (shown) =>
        setZoom(context, zooms[how](shown), how === 'taller' || how === 'flatter' ? 'y' : 'x'),
      ),
  }),
  command({
    name: 'magnifier-factors',
    title: phrase('Set the factors, in per cent'),
    parameters: { x: optional(factor), y: optional(factor) },
    run: (context, { x, y }) => (x ? setZoom(context, { x, y: y ?? x }) : openPresets(context)),
  }),
  command({
    name: 'magnifier-factor',
    title: phrase('Set one factor'),
    parameters: { axis: choice('x', 'y'), value: factor },
    run: (context, { axis, value }) =>
      withShown(context, ({ factors }) => setZoom(context, { ...factors, [axis]: value }, axis)),
  }),
  command({
    name: 'magnifier-pan',
    title: phrase('Pan'),
    parameters: { where: directions },
    run: (context, { where }) =>
      withShown(context, (shown) => pan(context, shown, steps[where], 'step')),
  }),
  command({
    name: 'magnifier-nudge',
    title: phrase('Pan by pixels'),
    parameters: { x: position, y: position },
    variants: {
      '-1 0': phrase('One pixel left'),
      '1 0': phrase('One pixel right'),
      '0 -1': phrase('One pixel up'),
      '0 1': phrase('One pixel down'),
      '-1 -1': phrase('One pixel up and left'),
      '1 -1': phrase('One pixel up and right'),
      '-1 1': phrase('One pixel down and left'),
      '1 1': phrase('One pixel down and right'),
    },
    run: (context, by) => withShown(context, (shown) => pan(context, shown, by, 'pixel')),
  }),
  command({
    name: 'magnifier-centre',
    title: phrase('Go to the middle, or to this pixel'),
    parameters: { x: optional(position), y: optional(position) },
    run: (context, { x, y = 0 }) =>
      revise(context, { centre: x === undefined ? undefined : { x, y } }),
  }),
];

const windowCommands: readonly Command[] = [
  command({
    name: 'magnifier-move',
    title: phrase('Move the window'),
    parameters: { where: directions },
    run(context, { where }) {
      const area = magnifierArea(context.store.state, {
        ...magnifierIn(context),
        fullScreen: false,
      });
      reshape(context, {
        area: { ...area, x: area.x + 2 * steps[where].x, y: area.y + steps[where].y },
      });
    },
  }),
  command({
    name: 'magnifier-resize',
    title: phrase('Move its lower right corner'),
    parameters: { where: directions },
    run(context, { where }) {
      const area = magnifierArea(context.store.state, magnifierIn(context));
      reshape(context, {
        fullScreen: false,
        area: {
          ...area,
          width: area.width + 2 * steps[where].x,
          height: area.height + steps[where].y,
        },
      });
    },
  }),
  command({
    name: 'magnifier-place',
    title: phrase('Put the window on these cells'),
    parameters: { x: position, y: position, width: position, height: position },
    run: (context, area) => reshape(context, { area, fullScreen: false }),
  }),
  command({
    name: 'magnifier-full',
    title: phrase('Full screen, or back'),
    run: (context) => reshape(context, { fullScreen: !magnifierIn(context).fullScreen }),
  }),
  command({
    name: 'magnifier-leave',
    title: phrase('Give the keys back to the list'),
    whileWaiting: 'dismisses',
    run(context) {
      reshape(context, { fullScreen: false });
      context.store.update(withoutFocus);
    },
  }),
  command({
    name: 'magnifier-close',
    title: phrase('Close the magnifier'),
    whileWaiting: 'leaves',
    run: ({ store }) => store.update((state) => ({ ...withoutFocus(state), magnifier: undefined })),
  }),
];

const magnifying: KeyTable = {
  name: 'magnifying',
  title: phrase('In the magnifier'),
  inWindow: true,
  commands: [
    ...viewCommands,
    ...windowCommands,
    command({
      name: 'magnifier-switch',
      title: phrase('Switch an option'),
      parameters: {
        option: choice('frozen', 'crosshair', 'active', 'movable', 'locked'),
        wanted: optional(flag),
      },
      variants: {
        frozen: phrase('Freeze the position, or follow again'),
        crosshair: phrase('Show or hide the crosshair'),
        active: phrase('Stop or start redrawing'),
        movable: phrase('Fix the window, or free it'),
        locked: phrase('Lock X and Y together, or free them'),
      },
      run(context, { option, wanted }) {
        const former = magnifierIn(context)[option];
        const on = wanted ?? !former;
        revise(context, { [option]: on });
        return on && option === 'locked'
          ? withShown(context, ({ factors }) => setZoom(context, factors))
          : undefined;
      },
    }),
    command({
      name: 'magnifier-update',
      title: phrase('Look at the source again'),
      run: (context) => revise(context, { revision: magnifierIn(context).revision + 1 }),
    }),
    command({
      name: 'magnifier-picture',
      title: phrase('Another picture of the folder'),
      parameters: { which: choice('next', 'previous') },
      variants: { next: phrase('Next picture'), previous: phrase('Previous picture') },
      needsRows: true,
      run: (context, { which }) => stepPicture(context, which === 'next' ? 1 : -1),
    }),
    command({
      name: 'magnifier-pointer',
      title: phrase('Follow the mouse to this cell'),
      listed: unlisted,
      parameters: { x: position, y: position },
      run: (context, pointer) => revise(context, { pointer, centre: undefined }),
    }),
  ],
};

export const magnifier: Feature = {
  keyTables: [magnifierKeys, magnifying],
  windows: {
    magnifier: {
      keyTables: () => [magnifying.name, 'window'],
      topic: 'pictures# The magnifier',
      covers: (state) => Boolean(state.magnifier?.ofShell),
    },
  },
  state: { magnifier: undefined },
  subscribers: ({ store }) => [followMagnifier(store), followPicture(store)],
  hidesPreview: (state) => Boolean(state.magnifier?.fullScreen),
  followsPointer: ({ magnifier: own }) =>
    own?.source === 'screen' && own.visible && own.active && !own.frozen,
  tasks: (state) => (state.magnifier ? [{ label: message('Magnifier'), run: ['magnify'] }] : []),
  zoom: {
    read: (context, use) => withShown(context, ({ factors }) => use(withinRange(factors))),
    set: setZoom,
  },
  arexx,
  subcommand: {
    name: 'view',
    opening: () => [['magnify', 'cursor'], ['magnifier-full']],
    isDone: (state) => !state.magnifier,
  },
  view: () => import('./view.tsx'),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    magnifier:
      | 'magnifier-centre'
      | 'magnifier-close'
      | 'magnifier-factor'
      | 'magnifier-factors'
      | 'magnifier-full'
      | 'magnifier-jump'
      | 'magnifier-leave'
      | 'magnifier-move'
      | 'magnifier-nudge'
      | 'magnifier-pan'
      | 'magnifier-picture'
      | 'magnifier-place'
      | 'magnifier-pointer'
      | 'magnifier-preferences'
      | 'magnifier-resize'
      | 'magnifier-switch'
      | 'magnifier-toggle'
      | 'magnifier-update'
      | 'magnifier-zoom'
      | 'magnify';
  }
}
