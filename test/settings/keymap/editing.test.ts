import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keyVocabulary } from '../../../source/cli/features.ts';
import { ConfigFile } from '../../../source/settings/config-file.ts';
import {
  clashesWith,
  withBinding,
  withoutBinding,
} from '../../../source/settings/keymap/editing.ts';
import { loadKeymap } from '../../../source/settings/keymap/keymap.ts';
import { textWith } from '../../../source/settings/save-toml.ts';

const read = (text, problems = []) => new ConfigFile('/keys.toml', problems, () => text);
const keymapOf = (data) => loadKeymap('topaz', ConfigFile.holding(data), keyVocabulary);
const start =
  '# Mine\n"control f" = "quit" # out\n\n[help]\npopup = ["f9", "alt h"]\n\n# Reading\n[viewer]\nj = ""\n';

test('keys that are bound and unbound read back so', async () => {
  const edit = fc.record({
    commodity: fc.constantFrom('cascade', 'marks', 'viewer'),
    written: fc.constantFrom('j', 'g', 'g then g', 'ctrl f', 'alt h', '1', ',', '"'),
    command: fc.constantFrom('move down', 'mark', undefined),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { maxLength: 5 }), async (edits) => {
      let text = start;
      for (const { commodity, written, command } of edits) {
        const { data } = read(text);
        const [present] = clashesWith(keymapOf(data), commodity, written);
        if (!command && !present) continue;
        text = await textWith(
          text,
          command
            ? withBinding(keymapOf, data, commodity, written, command)
            : withoutBinding(keymapOf, data, commodity, present),
        );
        const problems = [];
        const keymap = loadKeymap('topaz', read(text, problems), keyVocabulary);
        const commands = clashesWith(keymap, commodity, command ? written : present.written).map(
          (own) => own.command,
        );
        expect(problems).toEqual([]);
        if (command) expect(commands).toEqual([command]);
        else expect(commands).not.toContain(present.command);
      }
      for (const comment of ['# Mine', '# out', '# Reading']) expect(text).toContain(comment);
    }),
    { numRuns: Number(process.env.RUNS ?? 60) },
  );
});
