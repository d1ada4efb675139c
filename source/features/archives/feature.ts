import { type Context, command, type KeyTable, optional } from '../../app/commands/command.ts';
import { DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import { canChoose, chosenIn, shownPartOf, spendMarks } from '../../app/commands/targets.ts';
import type { Feature } from '../../app/feature.ts';
import { currentFolder } from '../../app/state/current-folder.ts';
import { enterFolder } from '../../app/state/navigation.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { askName } from '../../app/windows/name-prompt.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { stemLength } from '../../base/names.ts';
import { baseName, type Path } from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import { archiveRoot } from '../../base/virtual-path.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import { countOf, firstPaths, pathsOf } from '../../jobs/selection.ts';
import { isFolderKind } from '../../places/listing.ts';
import { startJob } from '../jobs/index.ts';
import { unlockArchive } from './passwords.ts';

async function enterArchive(flow: DialogFlow, file: Path): Promise<void> {
  // Without the password the names may still be there to be read.
  await unlockArchive(flow, file);
  flow.context.store.update((state) =>
    cursorEntry(state)?.path === file ? enterFolder(state, archiveRoot(file)) : state,
  );
}

async function extract(flow: DialogFlow, typed: string | undefined): Promise<void> {
  const { context } = flow;
  const { state } = context.store;
  const sources = chosenIn(state);
  for (const file of pathsOf(sources)) if (!(await unlockArchive(flow, file))) return;
  const destination =
    typed === undefined ? undefined : await resolveTyped(currentFolder(state), typed, context);
  spendMarks(context);
  await startJob(flow, {
    kind: 'extract',
    sources,
    destination,
    existing: destination && shownPartOf(destination, currentFolder(state)),
    isStraight: typed !== undefined,
  });
}

function suggestedName({ store: { state } }: Context): string {
  const sources = chosenIn(state);
  const [only] = countOf(sources) === 1 ? firstPaths(sources, 1) : [];
  const name = baseName(only ?? currentFolder(state)).replace('/', 'archive');
  const entry = cursorEntry(state);
  const isFile = entry && entry.path === only && !isFolderKind(entry.kind);
  return `${isFile ? name.slice(0, stemLength(name)) : name}.zip`;
}

async function pack(flow: DialogFlow, given: string | undefined): Promise<void> {
  const { context } = flow;
  const { state } = context.store;
  const sources = chosenIn(state);
  const finishes = message('The name must end in .zip, .tar.gz or .tgz');
  const question = { title: message('Pack into'), hint: finishes, isFolder: false };
  for (let name: string | undefined = given ?? suggestedName(context); ; ) {
    if (given === undefined) name = await askName(flow, { ...question, name });
    if (!name) return;
    const ending = /\.(zip|tar\.gz|tgz)$/i.exec(name)?.[1]?.toLowerCase();
    if (!ending && given !== undefined) throw new Refusal(finishes);
    if (!ending) continue;
    const destination = await resolveTyped(currentFolder(state), name, context);
    spendMarks(context);
    return startJob(flow, {
      kind: 'pack',
      sources,
      destination,
      existing: shownPartOf(destination, currentFolder(state)),
      format: ending === 'zip' ? 'zip' : 'tar.gz',
    });
  }
}

const archivesKeys: KeyTable = {
  name: 'archives',
  title: phrase('Archives'),
  commands: [
    command({
      name: 'enter-archive',
      title: phrase('Enter the file as an archive'),
      needsRows: true,
      onlyAtCursor: true,
      run(context) {
        const entry = cursorEntry(context.store.state);
        return entry && DialogFlow.run(context, (flow) => enterArchive(flow, entry.path));
      },
    }),
    command({
      name: 'extract',
      alias: 'unpack',
      title: phrase('Unpack the archive, here or straight into a folder'),
      short: phrase('Unpack'),
      parameters: { folder: optional(text) },
      opensField: false,
      applies: canChoose,
      needsRows: true,
      run: inFlow((flow, { folder }) => extract(flow, folder)),
    }),
    command({
      name: 'pack',
      title: phrase('Pack into a zip or a tar.gz'),
      short: phrase('Pack'),
      parameters: { name: optional(text) },
      applies: canChoose,
      needsRows: true,
      run: inFlow((flow, { name }) => pack(flow, name)),
    }),
  ],
};

export const archives: Feature = {
  keyTables: [archivesKeys],
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    archives: 'enter-archive' | 'extract' | 'pack';
  }
}
