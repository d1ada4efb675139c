import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { withSuggestion } from '../base/suggest.ts';
import { checkValue, flag, integer, listOf, text } from '../base/value-kinds.ts';
import type { ConfigFile, Problem } from '../settings/config-file.ts';
import { isTable } from '../settings/toml.ts';
import type { Binding, Commodity } from './chain.ts';
import { parseSequence } from './description.ts';

/** What a feature registers; its bindings come from the key files. */
export interface Registration {
  readonly name: string;
  readonly priority: number;
  /** Takes keys only while its window has the focus. */
  readonly inWindow?: boolean;
  /** The command that its popup key runs. */
  readonly popup?: string;
}

/** What the key files may refer to. */
export interface KeyVocabulary {
  readonly registrations: readonly Registration[];
  /** The commodity that a command line belongs to. Refuses a line that cannot be run. */
  ownerOf(command: string): string;
}

export interface LoadedBinding extends Binding {
  readonly written: string;
  readonly file: ConfigFile;
  problem(text: string): Problem;
}

export interface LoadedCommodity extends Commodity {
  readonly inWindow: boolean;
  readonly bindings: readonly LoadedBinding[];
}

export type Keymap = readonly LoadedCommodity[];

interface Draft {
  readonly registration: Registration;
  priority: number;
  enabled: boolean;
  bindings: (LoadedBinding & { readonly identity: string; readonly isPopupKey: boolean })[];
}

const mostBindings = 2000;

class KeymapBuilder {
  readonly drafts: Draft[];
  private readonly vocabulary: KeyVocabulary;

  constructor(vocabulary: KeyVocabulary) {
    this.vocabulary = vocabulary;
    this.drafts = vocabulary.registrations.map((registration) => ({
      registration,
      priority: registration.priority,
      enabled: true,
      bindings: [],
    }));
  }

  add(file: ConfigFile): void {
    for (const [name, value] of Object.entries(file.data)) {
      file.guard([name], () => {
        if (!isTable(value)) {
          // Outside any table, a binding goes to the commodity whose command it runs.
          const command = checkValue(text, name, value);
          const draft = this.draft(command ? this.vocabulary.ownerOf(command) : 'application');
          this.bind(draft, { file, path: [name], written: name, command });
          return;
        }
        const draft = this.draft(name);
        for (const [key, entry] of Object.entries(value)) {
          file.guard([name, key], () => this.addEntry(draft, file, key, entry));
        }
      });
    }
  }

  private draft(name: string): Draft {
    const draft = this.drafts.find(({ registration }) => registration.name === name);
    if (draft) return draft;
    const names = this.drafts.map(({ registration }) => registration.name);
    throw new Refusal(
      withSuggestion(message('There is no key table "{name}"', { name }), name, names),
    );
  }

  private addEntry(draft: Draft, file: ConfigFile, key: string, value: unknown): void {
    const { name, popup, inWindow } = draft.registration;
    const path = [name, key];
    if (key === 'priority') draft.priority = checkValue(integer(-128, 127), key, value);
    else if (key === 'enabled' && !inWindow) draft.enabled = checkValue(flag, key, value);
    else if (key === 'popup') {
      if (!popup) throw new Refusal(message('"{name}" has nothing to pop up', { name }));
      const keys = checkValue(listOf(text), key, [value].flat()).filter(Boolean);
      keys.forEach(parseSequence);
      draft.bindings = draft.bindings.filter(({ isPopupKey }) => !isPopupKey);
      for (const written of keys) this.bind(draft, { file, path, written, command: popup });
    } else {
      const command = checkValue(text, key, value);
      if (command) this.vocabulary.ownerOf(command);
      this.bind(draft, { file, path, written: key, command });
    }
  }

  private bind(
    draft: Draft,
    entry: { file: ConfigFile; path: string[]; written: string; command: string },
  ): void {
    const { file, path, written, command } = entry;
    if (draft.bindings.length >= mostBindings) {
      throw new Refusal(message('A table may hold at most {limit} keys', { limit: mostBindings }));
    }
    const sequence = parseSequence(written);
    const identity = sequence.map((step) => `${Object.values(step).join(' ')};`).join('');
    // A key means one thing in the file list, whichever table gave it its earlier meaning.
    const rivals = draft.registration.inWindow
      ? [draft]
      : this.drafts.filter(({ registration }) => !registration.inWindow);
    const clashes = (other: { identity: string }): boolean =>
      other.identity.startsWith(identity) || identity.startsWith(other.identity);
    const twin = rivals
      .flatMap(({ bindings }) => bindings)
      .find((other) => other.file === file && clashes(other));
    if (twin && command) {
      throw new Refusal(
        message('"{key}" clashes with "{other}"', { key: written, other: twin.written }),
      );
    }
    for (const rival of rivals) {
      rival.bindings = rival.bindings.filter((other) => other.file === file || !clashes(other));
    }
    if (!command) return;
    const problem = (text: string): Problem => file.problemAt(path, text);
    const isPopupKey = path[1] === 'popup';
    // A later file's keys come first, so `-shift f1` there beats a shipped `f1`.
    const position = draft.bindings.findLastIndex((other) => other.file === file) + 1;
    draft.bindings.splice(position, 0, {
      sequence,
      command,
      written,
      file,
      problem,
      identity,
      isPopupKey,
    });
  }
}

/** Lays key files over each other: the defaults, a preset, the user's. */
export function buildKeymap(files: readonly ConfigFile[], vocabulary: KeyVocabulary): Keymap {
  const builder = new KeymapBuilder(vocabulary);
  for (const file of files) builder.add(file);
  return builder.drafts.map(({ registration, ...draft }) => ({
    name: registration.name,
    inWindow: registration.inWindow ?? false,
    ...draft,
  }));
}
