import { actionScript } from '../../actions/action-script.ts';
import { localTemplate } from '../../actions/assigns.ts';
import { editorCommand } from '../../actions/programs.ts';
import { describeFailure, runInTerminal } from '../../actions/run.ts';
import { batchesFor, expand, parseTemplate } from '../../actions/template.ts';
import type { Context } from '../../app/commands/command.ts';
import { failureAt, Refusal, withContext } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, type Path } from '../../base/path.ts';
import { callWorker } from '../../workers/client.ts';

/** Edits any regular files, whatever their types. */
export async function editFiles(
  { signal, terminal, refresh }: Context,
  paths: readonly Path[],
  within?: Path,
): Promise<void> {
  const editor = editorCommand();
  if (!editor) throw new Refusal(message('No editor was found. Set $EDITOR'));
  for (const path of paths) {
    await callWorker('checkFile', path, undefined, { signal, within }).catch(
      withContext(baseName(path)),
    );
  }
  const template = parseTemplate(localTemplate('$EDITOR {files}', {}));
  for (const batch of batchesFor(template, paths)) {
    const [first] = batch;
    const failure =
      first &&
      describeFailure(
        await runInTerminal(terminal, actionScript({}, expand(template, batch), first, {})),
      );
    refresh();
    if (failure) throw failureAt(editor, new Refusal(failure));
  }
}
