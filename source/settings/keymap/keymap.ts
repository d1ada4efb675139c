import { Refusal } from '../../base/errors.ts';
import { shippedPath } from '../../base/folders.ts';
import type { Phrase } from '../../base/messages.ts';
import { message } from '../../base/messages.ts';
import { withSuggestion } from '../../base/suggest.ts';
import { checkValue, flag, integer, listOf, text } from '../../base/value-kinds.ts';
import { ConfigFile, type Problem } from '../config-file.ts';
import { isTable } from '../toml.ts';
import type { Binding, Commodity } from './chain.ts';
import { type Description, parseSequence } from './description.ts';

/** What a feature registers; its bindings come from the key files. */
export interface Registration {
  readonly name: string;
  readonly title?: Phrase;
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
  /** Equal for all spellings of the same keys; that of a sequence starts with that of its start. */
  readonly identity: string;
  /** Its key in the file. */
  readonly path: readonly string[];
  readonly file: ConfigFile;
  problem(text: string): Problem;
}

export interface LoadedCommodity extends Commodity {
  readonly title: Phrase | undefined;
  readonly inWindow: boolean;
  readonly popsUp: boolean;
  /** Whether the user has bound anything in it. */
  readonly edited: boolean;
  readonly bindings: readonly LoadedBinding[];
}

export type Keymap = readonly LoadedCommodity[];

interface Draft {
  readonly registration: Registration;
  priority: number;
  enabled: boolean;
  /** The shipped keys of windows are half of all, and the first frame needs none. */
  readonly postponed: (() => void)[];
}

interface DraftBinding extends LoadedBinding {
  readonly draft: Draft;
  readonly layer: number;
  readonly order: number;
  readonly isPopupKey: boolean;
}

const mostBindings = 2000;

export function identityOf(sequence: readonly Description[]): string {
  return sequence.map((step) => `${Object.values(step).join(' ')};`).join('');
}

function catchUp({ postponed }: Draft): void {
  for (const add of postponed.splice(0)) add();
}

class KeymapBuilder {
  readonly drafts: Draft[];
  /** Bindings that could clash are kept together. */
  readonly byFirstKey = new Map<string, DraftBinding[]>();
  readonly edited = new Set<Draft>();
  private count = 0;
  private readonly files: ConfigFile[] = [];
  private readonly vocabulary: KeyVocabulary;

  constructor(vocabulary: KeyVocabulary) {
    this.vocabulary = vocabulary;
    this.drafts = vocabulary.registrations.map((registration) => ({
      registration,
      priority: registration.priority,
      enabled: true,
      postponed: [],
    }));
  }

  add(file: ConfigFile): void {
    this.files.push(file);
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
        const addEntries = (): void => {
          for (const [key, entry] of Object.entries(value))
            file.guard([name, key], () => this.addEntry(draft, file, key, entry));
        };
        if (file.shipped && draft.registration.inWindow && !('priority' in value))
          draft.postponed.push(addEntries);
        else addEntries();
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
      for (const [group, bindings] of this.byFirstKey) {
        this.byFirstKey.set(
          group,
          bindings.filter((other) => other.draft !== draft || !other.isPopupKey),
        );
      }
      for (const written of keys) this.bind(draft, { file, path, written, command: popup });
    } else {
      const command = checkValue(text, key, value);
      // A test checks the shipped files, so that not every start has to.
      if (command && !file.shipped) this.vocabulary.ownerOf(command);
      this.bind(draft, { file, path, written: key, command });
    }
  }

  private bind(
    draft: Draft,
    entry: { file: ConfigFile; path: string[]; written: string; command: string },
  ): void {
    const { file, path, written, command } = entry;
    catchUp(draft);
    if (!file.shipped) this.edited.add(draft);
    if (!file.shipped && this.count >= mostBindings) {
      throw new Refusal(message('At most {limit} keys can be bound', { limit: mostBindings }));
    }
    const sequence = parseSequence(written);
    const identity = identityOf(sequence);
    // A key means one thing in the file list, whichever table gave it its earlier meaning.
    const { inWindow, name } = draft.registration;
    const group = `${inWindow ? name : ''} ${identity.split(';', 1)}`;
    const related = this.byFirstKey.get(group) ?? [];
    // Taking a sequence away must not take away the key that it would begin with.
    const clashing = related.filter(
      (other) =>
        other.identity.startsWith(identity) || (command && identity.startsWith(other.identity)),
    );
    const twin = clashing.find((other) => other.file === file);
    if (twin && command) {
      throw new Refusal(
        message('"{key}" clashes with "{other}"', { key: written, other: twin.written }),
      );
    }
    const kept = related.filter((other) => other.file === file || !clashing.includes(other));
    const problem = (text: string): Problem => file.problemAt(path, text);
    const binding = {
      sequence,
      command,
      written,
      path,
      file,
      problem,
      identity,
      draft,
      layer: this.files.indexOf(file) + 1,
      order: this.count++,
      isPopupKey: path[1] === 'popup',
    };
    this.byFirstKey.set(group, command ? [...kept, binding] : kept);
  }
}

/** Lays key files over each other: the defaults, a preset, the user's. */
export function buildKeymap(files: readonly ConfigFile[], vocabulary: KeyVocabulary): Keymap {
  const builder = new KeymapBuilder(vocabulary);
  for (const file of files) builder.add(file);
  const bindingsOf = (draft: Draft): DraftBinding[] => {
    catchUp(draft);
    const own: DraftBinding[] = [];
    for (const group of builder.byFirstKey.values())
      for (const binding of group) if (binding.draft === draft) own.push(binding);
    // A later file's keys come first, so `-shift f1` there beats a shipped `f1`.
    return own.sort((first, second) => second.layer - first.layer || first.order - second.order);
  };
  return builder.drafts.map((draft) => {
    let bindings: DraftBinding[] | undefined;
    return {
      name: draft.registration.name,
      title: draft.registration.title,
      inWindow: draft.registration.inWindow ?? false,
      popsUp: draft.registration.popup !== undefined,
      priority: draft.priority,
      enabled: draft.enabled,
      edited: builder.edited.has(draft),
      get bindings() {
        bindings ??= bindingsOf(draft);
        return bindings;
      },
    };
  });
}

export function loadKeymap(
  preset: string,
  userFile: ConfigFile,
  vocabulary: KeyVocabulary,
): Keymap {
  const presets =
    preset === 'topaz' ? [] : [new ConfigFile(shippedPath(`config/keys-${preset}.toml`), [])];
  return buildKeymap([ConfigFile.prebuilt('keys'), ...presets, userFile], vocabulary);
}
