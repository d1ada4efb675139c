// Gathers what an information window shows.

import type { Context } from '../../app/commands/command.ts';
import { folderViewOf, getsTypeIcon } from '../../app/state/icons.ts';
import { notify } from '../../app/state/state.ts';
import { causeOf, withContext } from '../../base/errors.ts';
import { message, plural } from '../../base/messages.ts';
import { baseName, type Path, parentPath, rootPath } from '../../base/path.ts';
import type { FileInfo } from '../../file-systems/local/file-info.ts';
import { selectionOf } from '../../jobs/selection.ts';
import { needsProgram, pictureKindOf } from '../../previews/picture-kind.ts';
import { fetchPicture } from '../../previews/pictures/client.ts';
import { callCountWorker } from '../../search/client.ts';
import { callWorker } from '../../workers/client.ts';
import { identify } from '../files/index.ts';
import { typeIconFor } from '../icons/index.ts';
import { iconValues } from './icon-pages.ts';
import { type InfoState, infoOctal } from './state.ts';
import { allInfoStates, infoWindows, openInfo, reviseInfo, withInfoWindows } from './window.ts';

/** The grid shows what these have in common; a change still goes to all. */
const mostCompared = 2000;
const mostNamed = 3;

let windowsOpened = 0;

async function fileInfosOf(
  { store, signal }: Context,
  paths: readonly Path[],
): Promise<FileInfo[]> {
  const work = { signal, within: store.state.root };
  const fileInfos: FileInfo[] = [];
  for (const { folder, names } of selectionOf(paths.slice(0, mostCompared))) {
    const own = names.split('/');
    // The root of a mount is asked by its own path, which leads to the helper of a remote one.
    const alone = (name: string): Promise<FileInfo[]> =>
      callWorker(
        'fileInfos',
        `${folder === rootPath ? '' : folder}/${name}` as Path,
        [''],
        work,
      ).catch(paths.length > 1 ? withContext(name) : undefined);
    const found = await callWorker('fileInfos', folder, own, work).catch(() => undefined);
    fileInfos.push(...(found ?? (await Promise.all(own.map(alone))).flat()));
  }
  return fileInfos;
}

/** Aborts when the window closes, or when `isWanted` no longer holds. */
function signalFor(
  { store }: Context,
  id: number,
  isWanted: (info: InfoState) => boolean,
): AbortSignal {
  const controller = new AbortController();
  void store
    .until((state) => !allInfoStates(state).some((info) => info.id === id && isWanted(info)))
    .then(() => controller.abort());
  return controller.signal;
}

export function startCounting(context: Context, { id, paths }: InfoState): void {
  const { store } = context;
  const count = { disk: 0, size: 0, files: 0, folders: 0, unreadable: 0 };
  reviseInfo(context, id, () => ({ counting: 'running', count }));
  const signal = signalFor(context, id, ({ counting }) => counting === 'running');
  const onProgress = (count: InfoState['count']): void =>
    reviseInfo(context, id, () => ({ count }));
  callCountWorker('count', rootPath, paths, { signal, onProgress }).then(
    (count) => reviseInfo(context, id, () => ({ count, counting: undefined })),
    (error: unknown) => {
      if (signal.aborted) return;
      reviseInfo(context, id, () => ({ counting: 'stopped' }));
      notify(store, causeOf(error), 'error');
    },
  );
}

function measurePicture(context: Context, { id, paths: [path] }: InfoState): void {
  const view = { window: { width: 1, height: 1 }, zoom: 'fit' } as const;
  fetchPicture(
    { path, view },
    signalFor(context, id, () => true),
    context.store.state.root,
  ).then(
    ({ shape }) => reviseInfo(context, id, () => ({ shape })),
    () => {},
  );
}

type Particulars = Pick<InfoState, 'type' | 'slot' | 'icon' | 'typeIcon' | 'typeImages'> & {
  isPicture?: boolean;
};

async function particularsOf(
  context: Context,
  path: Path,
  { kind, volume }: FileInfo,
): Promise<Particulars> {
  const { store, signal, configuration } = context;
  const { state } = store;
  const { identity, facts } = await identify(context, path, true).catch(() => ({
    identity: undefined,
    facts: undefined,
  }));
  const typeIcon = {
    ...typeIconFor(configuration, identity?.type, kind === 'folder'),
    ...(volume && { kind: 'disk' as const }),
  };
  const work = { signal, within: state.root };
  const slot = await (volume
    ? callWorker('iconSlot', path, '', work)
    : callWorker('iconSlot', parentPath(path), baseName(path), work)
  ).catch(() => undefined);
  const byType = getsTypeIcon(state.settings, folderViewOf(state, parentPath(path)));
  const picture = facts && pictureKindOf(facts);
  return {
    type: identity ? `${message(identity.type.name)}, ${identity.mime}` : '',
    typeImages: byType ? await callWorker('typeImages', rootPath, typeIcon, { signal }) : undefined,
    isPicture: picture !== undefined && !needsProgram(picture),
    icon: slot?.icon,
    slot,
    typeIcon,
  };
}

function namesOf(paths: readonly Path[]): string {
  const names = paths.slice(0, mostNamed).map(baseName).join(', ');
  const others = paths.length - mostNamed;
  return others > 0 ? `${names} ${plural(others, 'and one more', 'and {count} more')}` : names;
}

/** An entry that has a window already gets that one, with whatever was typed into it. */
export async function openInformation(context: Context, paths: InfoState['paths']): Promise<void> {
  const { store } = context;
  const open = infoWindows(store.state);
  const known = open.find(({ info }) => info?.paths.join('\0') === paths.join('\0'));
  if (known)
    return store.update((state) =>
      withInfoWindows(state, [...open.filter((form) => form !== known), known]),
    );

  const [first, ...others] = await fileInfosOf(context, paths);
  if (!first) return;
  const single = paths.length === 1;
  const { isPicture, ...particulars }: Particulars = single
    ? await particularsOf(context, paths[0], first)
    : { type: namesOf(paths) };
  context.signal.throwIfAborted();
  const access = { fileInfos: [first, ...others], bits: { set: 0, clear: 0 } } as const;
  const common = (name: 'owner' | 'group'): string =>
    others.every((other) => other[name] === first[name]) ? first[name] : '';
  const values = {
    page: 'general',
    name: baseName(paths[0]) || paths[0],
    octal: infoOctal(access),
    owner: common('owner'),
    group: common('group'),
    comment: first.comment ?? '',
    inside: false,
    folders: '',
    files: '',
    ...iconValues(particulars, particulars.icon),
  };
  const toolTypes = particulars.icon?.fields.toolTypes ?? [];
  const info: InfoState = {
    id: ++windowsOpened,
    paths,
    ...access,
    ...particulars,
    values,
    initial: values,
    toolTypes,
    line: toolTypes.length - 1,
    scroll: { x: 0, y: 0 },
  };
  openInfo(context, info);
  // A volume has its gauge, and counting all of it would keep the disk busy for long.
  if (!single || (first.kind === 'folder' && !first.volume)) startCounting(context, info);
  if (isPicture) measurePicture(context, info);
}
