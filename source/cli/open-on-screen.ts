import type { Target } from '../actions/plan.ts';
import type { Callback } from '../app/commands/command.ts';
import { DialogFlow } from '../app/commands/dialog-flow.ts';
import { causeOf } from '../base/errors.ts';
import type { Path } from '../base/path.ts';
import { openFiles } from '../features/files/open.ts';
import { launch } from './launch.ts';
import type { Rules } from './rules.ts';

/** Starts the screen only for the questions and windows that opening needs, or to choose files. */
export async function openOnScreen(
  { base, configuration }: Rules,
  targets: readonly Target[],
  wanted: string | undefined,
  failed: boolean,
  isArchive = false,
): Promise<void> {
  let paths: readonly Path[] = targets.map(({ path }) => path);
  const [first] = targets;
  const isFolder = first?.facts?.mime === 'inode/directory';
  const openGiven: Callback = (context) =>
    DialogFlow.run(context, async (flow) => {
      const { faults, cancelled } = await openFiles(flow, paths, wanted).catch(
        (error: unknown) => ({
          faults: context.signal.aborted ? [] : [causeOf(error)],
          cancelled: true,
        }),
      );
      context.quit({ complaints: faults, failed: failed || cancelled });
    });
  // Opening a folder means browsing it.
  const browses = isFolder && targets.length === 1 && wanted === undefined;
  const enters = isArchive && targets.length === 1;
  const run = await launch({
    configuration,
    openings: [first ? { path: first.path, isFolder: browses } : { path: base, isFolder: true }],
    outputs: { cwdFile: undefined, chooserFile: undefined, separator: '\n' },
    onChosen: first
      ? undefined
      : (chosen) => {
          paths = chosen;
          run(openGiven);
        },
  });
  if (first && !browses) run(enters ? ['enter-archive'] : openGiven);
}
