// Scanning into catalogs, opening and exporting them.

import {
  type Command,
  type Context,
  command,
  optional,
  unlisted,
} from '../../app/commands/command.ts';
import { DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import { currentFolder } from '../../app/state/current-folder.ts';
import { type FormValues, formValues, withValues } from '../../app/state/form.ts';
import { goTo, requireAllowed } from '../../app/state/navigation.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { notify } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { closeWindow } from '../../app/state/windows.ts';
import { faultIn, formIn, openForm, reviseForm } from '../../app/windows/form.ts';
import { askName } from '../../app/windows/name-prompt.ts';
import { askOutputFile } from '../../app/windows/output-file.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { ask, confirm } from '../../app/windows/question.ts';
import { Refusal, withContext } from '../../base/errors.ts';
import { message, phrase, plural } from '../../base/messages.ts';
import { currentMounts, isVolume } from '../../base/mounts.ts';
import { abbreviateHome, baseName, type Path, parentPath, rootPath } from '../../base/path.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { resolveCatalog, resolveTyped } from '../../file-systems/local/resolve.ts';
import type { Job } from '../../jobs/queue.ts';
import { describeOutcome } from '../../jobs/words.ts';
import { asCatalog, catalogAddress, startAddress } from '../../places/address.ts';
import { catalogName, storedCatalogs } from '../../places/catalog-files.ts';
import { exportFormats } from '../../search/catalog/export.ts';
import { freeVolumeName } from '../../search/catalog/store.ts';
import { callCatalogWorker } from '../../search/client.ts';
import { type Drive, multiscan } from '../../search/multiscan.ts';
import type { ScanRequest } from '../../search/scan.ts';
import { callWorker } from '../../workers/client.ts';
import { startJob } from '../jobs/index.ts';
import { chosenDrives, scanRows, withDrives } from './scan-form.ts';

const logLines = 3;

let lastValues: Partial<FormValues> = { catalog: 'disks', append: true };
let watching: AbortController | undefined;

function openScanWindow(context: Context): void {
  const { state } = context.store;
  requireAllowed(state, startAddress);
  // Containers mount single files under /etc.
  const volumes = currentMounts().filter(
    (mount) => isVolume(mount) && !mount.path.startsWith('/etc/'),
  );
  const folder = abbreviateHome(currentFolder(state)).replace(/\/?$/, '/');
  const rows = withValues(scanRows(state.settings, volumes.map(({ path }) => path).sort()), {
    ...lastValues,
    folder,
    volume: '',
  });
  openForm(context, {
    openedBy: 'scan',
    title: message('Scan into a catalog'),
    rows,
    submit: ['scan-now'],
  });
}

async function requestIn(
  context: Context,
): Promise<(Omit<ScanRequest, 'folders'> & { values: FormValues; folder: Path }) | undefined> {
  const { state } = context.store;
  const form = formIn(state, 'scan');
  if (!form) return undefined;
  const values = formValues(form);
  lastValues = values;
  const here = currentFolder(state);
  return {
    values,
    folder: await resolveTyped(here, String(values.folder), context).catch(
      faultIn(context, 'folder'),
    ),
    catalog: await resolveCatalog(here, String(values.catalog), context).catch(
      faultIn(context, 'catalog'),
    ),
    append: Boolean(values.append),
    withoutIcons: Boolean(values.withoutIcons),
    archives: Boolean(values.archives),
  };
}

/** Nothing if the scan is called off. */
async function settleName(
  flow: DialogFlow,
  wanted: string,
  taken: readonly string[],
): Promise<string | undefined> {
  for (let name: string | undefined = wanted; ; ) {
    if (!name || !taken.includes(name)) return name;
    const answer = await ask(flow, {
      title: message('Name taken'),
      text: [message('The catalog has a volume "{name}" already', { name })],
      choices: [
        { label: message('Skip'), keys: 's', otherKeys: 'n', value: 'skip' },
        { label: message('Replace it'), keys: 'o', otherKeys: 'y', risky: true, value: 'replace' },
        { label: message('Rename…'), keys: 'r', value: 'rename' },
      ],
    });
    if (answer !== 'rename') return answer === 'replace' ? name : undefined;
    name = await askName(flow, {
      title: message('Name of the volume'),
      name: freeVolumeName(name, taken),
      isFolder: true,
    });
  }
}

async function scanNow(flow: DialogFlow, quick: Path | undefined): Promise<void> {
  const { context } = flow;
  const { values, folder: typed, ...request } = (await requestIn(context)) ?? {};
  if (!values || !typed || !('catalog' in request)) return;
  const folder = quick ?? typed;
  await callWorker('reach', folder, undefined, context)
    .catch(withContext(abbreviateHome(folder)))
    .catch(faultIn(context, 'folder'));
  const taken = await callCatalogWorker('volumeNames', rootPath, request.catalog, context).catch(
    faultIn(context, 'catalog'),
  );
  const wanted =
    (!quick && String(values.volume).trim()) ||
    (await callWorker('volumeName', folder, undefined, context));
  const name = request.append ? await settleName(flow, wanted, taken) : wanted;
  const dropped = request.append ? 0 : taken.length;
  const words = {
    title: message('Write the catalog anew'),
    yes: message('Write it anew'),
    no: message('Keep it'),
    risky: true,
  };
  const loss = plural(
    dropped,
    'Its one volume is dropped, which cannot be undone.',
    'Its {count} volumes are dropped, which cannot be undone.',
  );
  if (!name || (dropped > 0 && !(await confirm(flow, { ...words, text: [loss] })))) return;
  if (!watching) context.store.update(closeWindow);
  const oneFileSystem = currentMounts().some(({ path }) => path === quick);
  const ifExists = taken.includes(name) ? 'replace' : 'rename';
  await startJob(flow, {
    kind: 'scan',
    ...request,
    folders: [{ folder, name }],
    ifExists,
    oneFileSystem,
  });
}

async function scanMedium(
  context: Context,
  request: Omit<ScanRequest, 'folders'>,
  folder: Path,
): Promise<string> {
  const { jobs, store } = context;
  const each = { append: true, ifExists: 'rename', onlyNew: true, oneFileSystem: true } as const;
  const id = jobs.submit({ kind: 'scan', ...request, ...each, folders: [{ folder }] }, undefined);
  const job = (): Job | undefined => store.state.jobs.find((own) => own.id === id);
  await store.until(() => job()?.outcome !== undefined);
  const { title = '', outcome } = job() ?? {};
  const line = outcome ? (outcome.summary ?? describeOutcome(title, outcome)) : '';
  reviseForm(
    context,
    ({ lines }) => ({ lines: [...lines, line].slice(-logLines), room: logLines }),
    'scan',
  );
  return line;
}

async function toggleMultiscan(context: Context): Promise<void> {
  if (watching) {
    watching.abort();
    return;
  }
  const { values, folder, ...request } = (await requestIn(context)) ?? {};
  if (!values || !folder || !('catalog' in request)) return;
  const chosen = chosenDrives(values, folder);
  if (chosen.size === 0) throw new Refusal(message('Choose a drive first'));
  const controller = new AbortController();
  watching = controller;
  const onChange = (drives: readonly Drive[]): void =>
    reviseForm(context, ({ rows }) => ({ rows: withDrives(rows, chosen, drives) }), 'scan');
  controller.signal.addEventListener('abort', () => {
    watching = undefined;
    onChange([]);
  });
  void context.store.until((state) => !formIn(state, 'scan')).then(() => controller.abort());
  void multiscan({
    drives: [...new Set(chosen.values())],
    signal: controller.signal,
    onChange,
    scan: (medium) => scanMedium(context, request, medium),
  });
}

async function exportCatalog(
  flow: DialogFlow,
  format: (typeof exportFormats)[number],
  given: string | undefined,
): Promise<void> {
  const { context } = flow;
  const { state } = context.store;
  const { file } =
    asCatalog(focusedPane(state).address) ??
    asCatalog(cursorEntry(state)?.address ?? startAddress) ??
    {};
  if (!file) throw new Refusal(message('Go to a catalog first; they are under Start'));
  const path = await askOutputFile(
    flow,
    message('Export {name} as', { name: catalogName(file) }),
    given,
  );
  if (!path) return;
  await callCatalogWorker('exportTo', parentPath(path), {
    file,
    name: baseName(path),
    format,
  }).catch(withContext(abbreviateHome(path)));
  notify(context.store, message('Exported to {file}', { file: abbreviateHome(path) }));
}

export const catalogCommands: readonly Command[] = [
  command({
    name: 'scan',
    title: phrase('Scan a disk or folder into a catalog'),
    short: phrase('Scan'),
    run: openScanWindow,
  }),
  command({
    name: 'scan-now',
    title: phrase('Scan as the window says'),
    listed: unlisted,
    parameters: { folder: optional(text) },
    opensField: false,
    run: (context, { folder }) =>
      DialogFlow.run(context, async (flow) =>
        scanNow(
          flow,
          folder === undefined ? undefined : await resolveTyped(rootPath, folder, context),
        ),
      ),
  }),
  command({
    name: 'multiscan',
    title: phrase('Start or stop the multiscan'),
    listed: unlisted,
    run: toggleMultiscan,
  }),
  command({
    name: 'catalog',
    title: phrase('Open a catalog, by its name or its file'),
    parameters: { name: optional(text) },
    async run(context, { name }) {
      const { store } = context;
      requireAllowed(store.state, startAddress);
      if (name !== undefined) {
        const file = await resolveCatalog(currentFolder(store.state), name, context);
        return store.update((state) => goTo(state, catalogAddress({ file, inner: '' })));
      }
      const all = storedCatalogs().map((file) => ({
        label: catalogName(file),
        run: ['catalog', file] as const,
      }));
      openPicker(context, {
        topic: 'catalogs',
        title: message('Catalogs'),
        hint: all.length > 0 ? undefined : message('No catalogs yet'),
        all,
      });
    },
  }),
  command({
    name: 'export-catalog',
    title: phrase('Export the catalog'),
    parameters: { format: choice(...exportFormats), path: optional(text) },
    variants: {
      text: phrase('Export the catalog as text'),
      csv: phrase('Export the catalog as CSV'),
      json: phrase('Export the catalog as JSON lines'),
      guide: phrase('Export the catalog as an AmigaGuide'),
    },
    run: inFlow((flow, { format, path }) => exportCatalog(flow, format, path)),
  }),
];
