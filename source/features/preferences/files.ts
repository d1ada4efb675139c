// Open, Save As, Last Saved and Reset to Defaults, each for the file of the page in view.

import { loadButtons } from '../../actions/buttons-file.ts';
import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { notify } from '../../app/state/state.ts';
import { askOutputFile, askPath } from '../../app/windows/output-file.ts';
import { confirm, tell } from '../../app/windows/question.ts';
import { writeAtomically } from '../../base/atomic-write.ts';
import { attempt, Refusal, withContext } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome, childPath, type Path, typedPath } from '../../base/path.ts';
import { exportable, writeIder } from '../../file-types/importers/ider-writer.ts';
import { readRules } from '../../file-types/load.ts';
import { entriesOf } from '../../file-types/merge.ts';
import { TypeList } from '../../file-types/type-list.ts';
import { typesText } from '../../file-types/user-types.ts';
import {
  ConfigFile,
  describeProblem,
  type Problem,
  readUserFile,
} from '../../settings/config-file.ts';
import { loadKeymap } from '../../settings/keymap/keymap.ts';
import { sameData } from '../../settings/merge-data.ts';
import { textWith } from '../../settings/save-toml.ts';
import type { Table } from '../../settings/toml.ts';
import { type UserFile, userFilePath } from '../../settings/user-files.ts';
import { callWorker } from '../../workers/client.ts';
import { dataOf, draftOf, savedFile, sourceOf } from './draft.ts';
import { preferencesIn, soundPreferences, turnTo } from './editor.ts';
import { pages } from './pages.ts';

const fileOf = (context: Context): UserFile => pages[preferencesIn(context).page].file;

function readTypes(context: Context, path: Path, problems: Problem[]): Table {
  const rules = readRules(path, problems);
  if (rules.format === 'Topaz') return new ConfigFile(path, []).data;
  const { fallback } = new TypeList(preferencesIn(context).origin.shipped);
  return new ConfigFile(path, [], () => typesText(entriesOf([rules], fallback))).data;
}

function readData(context: Context, file: UserFile, path: Path, problems: Problem[]): Table {
  if (file === 'types') return readTypes(context, path, problems);
  const { configuration } = context;
  const { vocabulary } = configuration.source;
  const read = new ConfigFile(path, problems);
  if (file === 'buttons') loadButtons(read, vocabulary.ownerOf);
  else if (file === 'keys') loadKeymap('topaz', read, vocabulary);
  else configuration.readSettings(read);
  const isRead = (key: string): boolean =>
    !problems.some(({ line }) => line === read.problemAt([key], '').line);
  const [problem] = problems;
  if (problem && !Object.keys(read.data).some(isRead))
    throw new Refusal(
      message('Nothing in it is for {file}. {problem}', {
        file: `${file}.toml`,
        problem: problem.text,
      }),
    );
  return read.data;
}

/** Returns whether it was loaded. */
async function load(flow: DialogFlow, data: Table, source: string): Promise<boolean> {
  const { context } = flow;
  const file = fileOf(context);
  const draft = draftOf(context, file, data);
  const before = preferencesIn(context);
  const loses =
    !sameData(before[file], before.opened[file]) && !sameData(before[file], draft[file]);
  const question = {
    title: message('Preferences'),
    text: [
      message('Load {source} over your unsaved changes to the {file}?', {
        source,
        file: message(file),
      }),
    ],
    yes: message('Load it'),
    no: message('Keep my changes'),
    risky: true,
  };
  if (loses && !(await confirm(flow, question))) return false;
  const preferences = preferencesIn(context);
  turnTo(context, {
    ...preferences,
    ...draft,
    sources: { ...preferences.sources, [file]: source },
    replaced: [...preferences.replaced, file],
    searches: {},
    chosen: {},
  });
  notify(context.store, message('Loaded {source}; not saved yet', { source }));
  return true;
}

async function loadFrom(flow: DialogFlow, path: Path, within?: Path): Promise<void> {
  const { context } = flow;
  const source = abbreviateHome(path);
  const problems: Problem[] = [];
  const data = await callWorker('checkFile', path, undefined, { signal: context.signal, within })
    .then(() => readData(context, fileOf(context), path, problems))
    .catch(withContext(source));
  if ((await load(flow, data, source)) && problems.length > 0)
    await tell(
      flow,
      message('Loaded in part'),
      problems.map((own) => describeProblem(own, abbreviateHome)),
    );
}

async function open(flow: DialogFlow, given: string | undefined): Promise<void> {
  const path = await askPath(flow, message('Open'), given);
  if (path) await loadFrom(flow, path, flow.context.store.state.root);
}

async function saveAs(flow: DialogFlow, given: string | undefined): Promise<void> {
  const { context } = flow;
  const [preferences, file] = [soundPreferences(context), fileOf(context)];
  const title =
    file === 'types' ? message('Save as (a name in .prefs gives IDer.prefs)') : message('Save as');
  const path = await askOutputFile(flow, title, given);
  if (!path) return;
  const shipped = new Map(preferences.origin.shipped.map((type) => [type.id, type]));
  const changed = new Set(
    preferences.types.filter((type) => !sameData(type, shipped.get(type.id))).map(({ id }) => id),
  );
  const ider =
    file === 'types' && /\.prefs$/i.test(path)
      ? writeIder(exportable(new TypeList(preferences.types), (id) => changed.has(id)))
      : undefined;
  // The user's comments go along.
  const own = attempt(() => readUserFile(userFilePath(context.configuration.folder, file))) ?? '';
  const content = ider
    ? Buffer.from(ider.text, 'latin1')
    : await textWith(own, { version: 1, ...dataOf(preferences)[file] });
  await writeAtomically(path, content, 0o666).catch(withContext(abbreviateHome(path)));
  const text = message('Wrote {file}, with all that differs from the defaults', {
    file: abbreviateHome(path),
  });
  if (ider?.losses.length) await tell(flow, text, ider.losses);
  notify(context.store, text);
}

async function lastSaved(flow: DialogFlow): Promise<void> {
  const { context } = flow;
  const file = fileOf(context);
  const read = savedFile(context, file);
  if (!(await load(flow, read.data, sourceOf(read)))) return;
  const preferences = preferencesIn(context);
  turnTo(context, {
    ...preferences,
    saved: { ...preferences.saved, [file]: read.data },
    replaced: preferences.replaced.filter((own) => own !== file),
  });
}

async function reset(flow: DialogFlow): Promise<void> {
  const { context } = flow;
  const { folder } = context.configuration;
  const file = fileOf(context);
  const { reset_from } = context.store.state.settings;
  const path = reset_from ? typedPath(folder, reset_from) : undefined;
  const describe = (own: Path) => callWorker('describe', own, undefined, context);
  const found = path && (await describe(path).catch(withContext(`reset_from: ${reset_from}`)));
  const inside = path && found?.kind === 'folder' ? childPath(path, `${file}.toml`) : undefined;
  if (inside && (await describe(inside).catch(() => undefined))) await loadFrom(flow, inside);
  else if (path && !inside && file === 'types') await loadFrom(flow, path);
  else
    await load(
      flow,
      file === 'settings' && reset_from ? { reset_from } : {},
      message('the defaults'),
    );
}

export const fileFlows = { open, 'save-as': saveAs, 'last-saved': lastSaved, reset };
