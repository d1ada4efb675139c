import {
  type Context,
  command,
  type KeyTable,
  optional,
  unlisted,
} from '../../app/commands/command.ts';
import { DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import type { Feature } from '../../app/feature.ts';
import { figureSize } from '../../app/state/figure.ts';
import { formLayout } from '../../app/state/form-layout.ts';
import { type State, withNotice } from '../../app/state/state.ts';
import { formIn } from '../../app/windows/form.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { Refusal } from '../../base/errors.ts';
import { clamp } from '../../base/geometry.ts';
import { message, phrase, plural } from '../../base/messages.ts';
import { choice, integer, text } from '../../base/value-kinds.ts';
import { takeDrop } from './dropping.ts';
import { infoCommands } from './facts.ts';
import {
  editIcon,
  editToolTypes,
  iconEdits,
  setDefaultTool,
  toolTypeEdits,
} from './icon-editing.ts';
import { openInformation, startCounting } from './opening.ts';
import { leaveInfo, saveInfo } from './saving.ts';
import { infoPages } from './state.ts';
import {
  allInfoStates,
  infoIn,
  infoWindows,
  reviseInfo,
  takeChanges,
  withInfoAside,
  withInfoWindows,
} from './window.ts';

const mostWindows = 24;
const panStep = 4;

function putAside(state: State): State {
  const notice = plural(
    infoWindows(state).length,
    'The window is aside; Alt-N brings it back',
    '{count} windows are aside; Alt-N brings them back',
  );
  return withNotice(withInfoAside(state), notice);
}

function cycled(state: State, step: 1 | -1): State {
  const forms = infoWindows(state);
  return withInfoWindows(state, [...forms.slice(step), ...forms.slice(0, step)]);
}

async function openEach(context: Context): Promise<void> {
  const { paths } = infoIn(context);
  if (paths.length > mostWindows)
    throw new Refusal(message('That would be more than {count} windows', { count: mostWindows }));
  for (const path of paths) await openInformation(context, [path]);
}

function pan(context: Context, direction: 'left' | 'right' | 'up' | 'down'): void {
  const { state } = context.store;
  const form = formIn(state, 'info');
  if (!form?.figure?.scroll) return;
  const { figureWidth, bodyHeight } = formLayout(form, state.size);
  const { width, height } = figureSize(form.figure);
  const by = (less: string, more: string): number =>
    panStep * (Number(direction === more) - Number(direction === less));
  const scroll = {
    x: clamp(form.figure.scroll.x + by('left', 'right'), 0, width - figureWidth + 1),
    y: clamp(form.figure.scroll.y + by('up', 'down'), 0, height - 2 * (bodyHeight - 1)),
  };
  reviseInfo(context, infoIn(context).id, () => ({ scroll }));
}

const infoWindow: KeyTable = {
  name: 'info-window',
  title: phrase('In an information window'),
  inWindow: true,
  commands: [
    command({
      name: 'info-save',
      title: phrase('Save the changes and close'),
      run: (context) =>
        DialogFlow.run(context, async (flow) => void (await saveInfo(flow, infoIn(context)))),
    }),
    command({
      name: 'info-close',
      title: phrase('Close the window'),
      parameters: { which: optional(choice('all')) },
      variants: { all: phrase('Close all information windows') },
      run: (context, { which }) =>
        DialogFlow.run(context, async (flow) => {
          for (const info of which
            ? allInfoStates(context.store.state).reverse()
            : [infoIn(context)])
            if (!(await leaveInfo(flow, info))) return;
        }),
    }),
    command({
      name: 'info-window',
      title: phrase('Go to another information window'),
      parameters: { which: choice('next', 'previous', 'aside', 'each') },
      variants: {
        next: phrase('Next information window'),
        previous: phrase('Previous information window'),
        aside: phrase('Put the windows aside, to open another'),
        each: phrase('Open a window for each of the entries'),
      },
      run(context, { which }) {
        if (which === 'each') return openEach(context);
        return context.store.update((state) =>
          which === 'aside' ? putAside(state) : cycled(state, which === 'next' ? 1 : -1),
        );
      },
    }),
    command({
      name: 'info-page',
      title: phrase('Turn to a page'),
      parameters: { page: choice(...infoPages) },
      variants: {
        general: phrase('The general page'),
        icon: phrase("The icon's settings"),
        tooltypes: phrase('Its tooltypes'),
        image: phrase('Its image'),
      },
      run(context, { page: wanted }) {
        const { id, slot, icon } = infoIn(context);
        const page = !slot ? 'general' : icon || wanted === 'general' ? wanted : 'icon';
        reviseInfo(context, id, ({ values }) => ({ values: { ...values, page } }), 'page');
      },
    }),
    command({
      name: 'info-count',
      title: phrase('Stop counting, or count again'),
      run(context) {
        const info = infoIn(context);
        if (info.counting === 'running')
          reviseInfo(context, info.id, () => ({ counting: 'stopped' }));
        else startCounting(context, info);
      },
    }),
    command({
      name: 'info-pan',
      title: phrase("Scroll the icon's image"),
      parameters: { direction: choice('left', 'right', 'up', 'down') },
      variants: {
        left: phrase('Scroll the image left'),
        right: phrase('Scroll it right'),
        up: phrase('Scroll it up'),
        down: phrase('Scroll it down'),
      },
      run: (context, { direction }) => pan(context, direction),
    }),
    command({
      name: 'tooltype',
      title: phrase('Change the tooltypes'),
      parameters: { what: choice(...toolTypeEdits) },
      variants: {
        add: phrase('Add a tooltype'),
        remove: phrase('Remove the tooltype'),
        toggle: phrase('Disable or enable the tooltype'),
      },
      run: inFlow((flow, { what }) => editToolTypes(flow, what)),
    }),
    command({
      name: 'icon-edit',
      title: phrase('Change the icon or its image'),
      parameters: { what: choice(...iconEdits) },
      run: inFlow((flow, { what }) => editIcon(flow, what)),
    }),
    command({
      name: 'icon-tool',
      title: phrase('Set the default tool, or pick a common one'),
      parameters: { tool: optional(text) },
      run(context, { tool }) {
        if (tool !== undefined) return setDefaultTool(context, tool);
        const all = context.store.state.settings.common_tools.map((label) => ({
          label,
          run: ['icon-tool', label] as const,
        }));
        return openPicker(context, { title: message('Common tools'), all });
      },
    }),
    command({
      name: 'info-paste',
      title: phrase('Take something from a path, or type the text'),
      parameters: { pasted: text },
      run: inFlow((flow, { pasted }) => takeDrop(flow, pasted)),
    }),
    command({
      name: 'info-changed',
      title: phrase('Take over what has been typed'),
      listed: unlisted,
      run: takeChanges,
    }),
  ],
};

const showWindows = command({
  name: 'info-windows',
  title: phrase('Bring back the information windows'),
  listed: ({ store }) => store.state.aside.length > 0,
  parameters: { number: optional(integer(1, 999)) },
  run({ store }, { number }) {
    if (store.state.aside.length === 0) throw new Refusal(message('No information window is open'));
    const front = store.state.aside[(number ?? 0) - 1];
    const forms = infoWindows(store.state).filter((form) => form !== front);
    store.update((state) => withInfoWindows(state, front ? [...forms, front] : forms));
  },
});

export const information: Feature = {
  keyTables: [infoWindow],
  commands: { files: infoCommands, information: [showWindows] },
  windows: {
    info: { keyTables: () => [infoWindow.name], topic: 'information', onPaste: 'info-paste' },
  },
  state: { aside: [] },
  tasks: ({ aside }) =>
    aside.map(({ title }, index) => ({ label: title, run: ['info-windows', String(index + 1)] })),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    information:
      | 'check'
      | 'icon-edit'
      | 'icon-tool'
      | 'info'
      | 'info-changed'
      | 'info-close'
      | 'info-count'
      | 'info-page'
      | 'info-pan'
      | 'info-paste'
      | 'info-save'
      | 'info-window'
      | 'info-windows'
      | 'tooltype';
  }
}
