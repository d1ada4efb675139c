// Types and programs that come from files: samples, and paths that are pasted or dropped.

import { escaped } from '../../actions/assigns.ts';
import type { Context } from '../../app/commands/command.ts';
import { targetPaths } from '../../app/state/marks.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { notify } from '../../app/state/state.ts';
import { droppedPaths } from '../../app/windows/dropped-paths.ts';
import { focusedRow } from '../../app/windows/form.ts';
import { Refusal, withContext } from '../../base/errors.ts';
import { message, plural } from '../../base/messages.ts';
import { abbreviateHome, baseName, type Path } from '../../base/path.ts';
import { proposeType, type Sample } from '../../file-types/editing/samples.ts';
import { isSpecial } from '../../file-types/facts.ts';
import { looksLikeDatatype } from '../../file-types/importers/datatype.ts';
import { readRules } from '../../file-types/load.ts';
import type { Problem } from '../../settings/config-file.ts';
import { identify } from '../files/index.ts';
import { draftRules } from './draft-types.ts';
import { openPreferences, preferencesIn, show, soundPreferences, turnTo } from './editor.ts';
import { setProgram, withChosen, withNewType } from './type-commands.ts';

const mostSamples = 200;

export async function typeFromSamples(
  context: Context,
  paths = targetPaths(context.store.state),
): Promise<void> {
  const samples: Sample[] = [];
  for (const path of paths.slice(0, mostSamples)) {
    const { name, facts } = await identify(context, path, false);
    if (facts && !isSpecial(facts)) samples.push({ name, head: facts.head });
  }
  if (samples.length === 0) throw new Refusal(message('First mark a few files of the new type'));
  const entry = proposeType(samples);
  const preferences = withNewType(openPreferences(context), entry);
  const trial = { text: abbreviateHome(paths[0] as Path) };
  turnTo(
    context,
    { ...preferences, ...(trial.text !== preferences.trial.text && { trial }) },
    preferences.expert ? 'name' : 'program',
  );
  const notice = plural(
    samples.length,
    'A new type from one sample',
    'A new type from {count} samples',
  );
  notify(context.store, notice);
}

/** Opens the preferences at a type; by default, that of the file under the cursor. */
export async function editType(context: Context, wanted: string | undefined): Promise<void> {
  const entry = wanted === undefined ? cursorEntry(context.store.state) : undefined;
  const target = entry && (await identify(context, entry.path, true));
  const preferences = openPreferences(context);
  const { list } = draftRules(preferences);
  const id = target ? list.identify(target.name, target.facts).type.id : wanted;
  const type = preferences.types.find((own) => own.id === id) ?? list.named(id ?? '')[0];
  // What only the content detector knows is in no list.
  if (!type && target) return typeFromSamples(context, [target.path]);
  if (!type) throw new Refusal(message('There is no type "{word}"', { word: id ?? '' }));
  const text = target ? abbreviateHome(target.path) : preferences.trial.text;
  const trial = text === preferences.trial.text ? preferences.trial : { text };
  const searches = { ...preferences.searches, types: undefined };
  return turnTo(
    context,
    { ...withChosen(preferences, type.id), trial, searches },
    preferences.expert ? 'section' : 'program',
  );
}

function addDatatype(context: Context, path: Path): void {
  const problems: Problem[] = [];
  const [entry] = readRules(path, problems).types;
  if (!entry) withContext(baseName(path))(new Refusal(problems[0]?.text ?? ''));
  turnTo(context, withNewType(soundPreferences(context), entry ?? {}), 'list');
  notify(context.store, message('Added {name}', { name: entry?.name ?? '' }));
}

/** A descriptor adds its type, a program becomes the type's, and another file is tried. All else is typed. */
export async function takePaste(context: Context, pasted: string): Promise<void> {
  const preferences = preferencesIn(context);
  const row = focusedRow(context.store.state);
  const paths = preferences.page === 'types' && row?.name !== 'trial' ? droppedPaths(pasted) : [];
  for (const path of paths) {
    const { facts } = (await identify(context, path, false).catch(() => undefined)) ?? {};
    context.signal.throwIfAborted();
    if (!facts || isSpecial(facts)) continue;
    if (looksLikeDatatype(Buffer.from(facts.head, 'latin1'))) return addDatatype(context, path);
    const inField = row?.kind === 'text';
    if (facts.executable && (!inField || row.name === 'program'))
      return setProgram(context, escaped(path));
    if (!inField)
      return show(context, { ...preferencesIn(context), trial: { text: abbreviateHome(path) } });
  }
  return context.next(['type', pasted]);
}
