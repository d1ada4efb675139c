import type { Configuration } from '../app/session/configuration.ts';
import { attempt, causeOf, Refusal } from '../base/errors.ts';
import { sanitize } from '../base/glyphs.ts';
import { message, plural } from '../base/messages.ts';
import { abbreviateHome } from '../base/path.ts';
import { userTypesPath } from '../file-types/load.ts';
import { describeProblem, type Problem } from '../settings/config-file.ts';
import type { Keymap } from '../settings/keymap/keymap.ts';
import { type Protocol, whyUnsendable } from '../settings/keymap/sendable.ts';
import { catalogProblems } from '../settings/language.ts';
import { bookmarksFile, historyFile } from '../settings/stored.ts';
import { loadTheme, themeNames } from '../settings/theme-file.ts';
import { queries } from '../terminal/modes.ts';
import { Terminal } from '../terminal/terminal.ts';
import { parseOptions } from './arguments.ts';
import { configurationOptions, configure } from './configure.ts';
import { keyVocabulary } from './features.ts';
import { print } from './print.ts';
import { usageOf } from './usage.ts';
import { workingFolder } from './working-folder.ts';

const replyPatience = 1000;

/** Asks the terminal how it can send keys. With none to ask, a plain xterm is assumed. */
async function askProtocol(): Promise<Protocol> {
  if (process.env.TERM === 'linux') return 'console';
  const terminal = attempt(() => new Terminal());
  if (!terminal) return 'plain';
  const answers = new Set<string>();
  terminal.on('reply', ({ about }) => answers.add(about));
  terminal.keyboard.setRaw(true);
  terminal.keyboard.resume('away');
  terminal.ask(queries.keyboard);
  await terminal.awaitReplies(replyPatience);
  terminal.leave();
  if (answers.has('kitty')) return 'kitty';
  return answers.has('modify-other-keys') ? 'modify-other-keys' : 'plain';
}

/** Shipped keys are left out: each of their commands has another key that every terminal sends. */
function unsendableKeys(keymap: Keymap, protocol: Protocol): Problem[] {
  return keymap
    .flatMap(({ bindings }) => bindings)
    .filter(({ file }) => !file.shipped)
    .flatMap(({ sequence, written, problem }) => {
      const reason = sequence.map((step) => whyUnsendable(step, protocol)).find(Boolean);
      return reason
        ? problem(message('This terminal cannot send "{key}": {reason}', { key: written, reason }))
        : [];
    });
}

/** Types are read below the layer that knows the commands, so theirs are checked only here. */
function commandProblems(configuration: Configuration): Problem[] {
  const { types, fallback } = configuration.types();
  return [...types, fallback].flatMap(({ name, actions }) =>
    actions.flatMap(({ label, command }) => {
      try {
        if (command !== undefined) keyVocabulary.ownerOf(command);
        return [];
      } catch (error) {
        const text = `${name}, ${label}: ${causeOf(error)}`;
        return { file: userTypesPath(configuration.folder), line: undefined, text };
      }
    }),
  );
}

function themeProblems({ folder }: Configuration): Problem[] {
  const problems: Problem[] = [];
  for (const name of themeNames(folder)) loadTheme(name, folder, problems);
  return problems;
}

function storedFileProblems(): string[] {
  return [bookmarksFile, historyFile].flatMap((file) => {
    try {
      file.read();
      return [];
    } catch (error) {
      return causeOf(error);
    }
  });
}

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, configurationOptions);
  if (values.help) return void print(usageOf('check'));
  if (positionals.length > 0)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz check [--config-dir FOLDER]' }));
  const configuration = configure(values, workingFolder());
  configuration.types();
  const { problems, keymap } = configuration.current;
  const found = [
    ...problems,
    ...commandProblems(configuration),
    ...themeProblems(configuration),
    ...catalogProblems(configuration.folder),
    ...unsendableKeys(keymap, await askProtocol()),
  ];
  const lines = [
    ...new Set([
      ...found.map((problem) => describeProblem(problem, abbreviateHome)),
      ...storedFileProblems(),
    ]),
  ];
  const folder = abbreviateHome(configuration.folder);
  const summary =
    lines.length === 0
      ? message('No problems found in {folder}', { folder })
      : plural(lines.length, 'One problem found', '{count} problems found');
  print([...lines, summary].map((line) => `${sanitize(line)}\n`).join(''));
  process.exit(lines.length > 0 ? 1 : 0);
}
