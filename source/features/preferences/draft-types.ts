import { ActionFinder } from '../../actions/available.ts';
import { memoizeLast } from '../../base/memo.ts';
import { withType } from '../../file-types/editing/edits.ts';
import type { FileType } from '../../file-types/file-type.ts';
import { TypeList } from '../../file-types/type-list.ts';
import type { Table } from '../../settings/toml.ts';
import { settingIn } from './settings-page.ts';
import type { Preferences } from './state.ts';

const rulesFrom = memoizeLast((types: readonly FileType[], settings: Table) => {
  const list = new TypeList(types);
  const assigns = settingIn(settings, 'assigns');
  return { list, assigns, finder: new ActionFinder(list, { assigns }) };
});

/** The types as they would work if the draft were saved. */
export function draftRules({ types, settings }: Preferences): ReturnType<typeof rulesFrom> {
  return rulesFrom(types, settings);
}

export function settledRules({ settled, settings }: Preferences): ReturnType<typeof rulesFrom> {
  return rulesFrom(settled.types, settings);
}

export function chosenType({ types, chosen }: Preferences): FileType | undefined {
  return types.find(({ id }) => id === chosen.types);
}

export function withEdited(preferences: Preferences, type: FileType): Preferences {
  return { ...preferences, types: withType(preferences.types, type) };
}
