import { message } from '../base/messages.ts';
import { extensionOf } from '../base/path.ts';
import { foldName } from '../base/patterns/query.ts';
import { defaultTypeId } from './entry.ts';
import { type Facts, isSpecial } from './facts.ts';
import {
  type Action,
  compileTests,
  type FileType,
  type TestField,
  type Tests,
  testsIn,
} from './file-type.ts';

export interface Identity {
  readonly type: FileType;
  readonly mime: string;
  /** Its own and those it inherits, whether or not they can be run here. */
  readonly actions: readonly Action[];
}

interface Subject {
  readonly name: string;
  readonly facts: Facts;
  /** A folder, pipe or device. */
  readonly special: boolean;
  /** False while a type is being tested, which ends any circle of references. */
  readonly known: Map<FileType, boolean>;
}

/** What a detector says when it sees only the container. */
const vagueMimes = /^(text\/plain|application\/(octet-stream|xml|zip|x-cfb))$/;
const packerSuffix = /\.(gz|bz2|xz|zst|pp|xpkf?)$/;
const packedTar = /\.t(gz|bz2?|xz|zst)$/;
const noTests: Tests['ofName'] = [];
const plainExtension = /^\.[^.]+$/;

/** An editor makes a new list at each key, of types that are nearly all the same. */
const compiled = new WeakMap<FileType, Tests>();

function ownMime({ mime = [] }: FileType): string | undefined {
  return mime.find((one) => !one.endsWith('*'));
}

/** An action that does nothing of its own places or changes the inherited one of its id. */
const isAmendment = ({ run, command, ask, remove }: Action): boolean =>
  run === undefined && command === undefined && !ask && !remove;

function amended(inherited: Action, own: Action): Action {
  return { ...inherited, ...own, label: own.label === own.id ? inherited.label : own.label };
}

/** The ordered list of types. The first that matches wins, and Default is always last. */
export class TypeList {
  readonly types: readonly FileType[];
  readonly fallback: FileType;
  private readonly byWord = new Map<string, FileType[]>();
  private readonly families = new Map<FileType, FileType[]>();
  private readonly byExtension = new Map<string, FileType[]>();
  private readonly inheritedActions = new WeakMap<FileType, Action[]>();
  private readonly extensions = new Set<string>();
  private readonly testsMime: boolean;

  constructor(all: readonly FileType[]) {
    this.types = all.filter(({ id }) => id !== defaultTypeId);
    const blank = { id: defaultTypeId, name: 'Default', actions: [], shipped: true };
    this.fallback = all.find(({ id }) => id === defaultTypeId) ?? blank;
    this.testsMime = this.types.some(({ shipped, mime }) => !shipped && mime);
    for (const type of this.types) {
      for (const suffix of type.suffix ?? []) this.extensions.add(extensionOf(`x${suffix}`));
      for (const word of new Set([type.id, type.name, ...(type.aliases ?? [])].map(foldName))) {
        this.byWord.set(word, [...(this.byWord.get(word) ?? []), type]);
      }
    }
  }

  /** The types that an id, a name or an alias stands for. */
  named(word: string): readonly FileType[] {
    return this.byWord.get(foldName(word)) ?? [];
  }

  /** The type, then its parent, and so on up. */
  lineage(type: FileType): FileType[] {
    const line: FileType[] = [];
    for (let next: FileType | undefined = type; next; ) {
      line.push(next);
      const candidates: FileType[] = this.named(next.parent ?? '').filter(
        (other) => !line.includes(other),
      );
      // A user's type called "Picture" must not become the parent of the shipped ones.
      const { shipped }: FileType = next;
      const word: string | undefined = next.parent;
      next =
        candidates.find((other) => !shipped || other.shipped) ??
        candidates.find(({ id }) => id === word);
    }
    return line;
  }

  /** The nearest value of a field along the lineage. */
  inherited<Field extends 'icon' | 'nerd_icon' | 'color'>(
    type: FileType,
    field: Field,
  ): string | undefined {
    return this.lineage(type).find((one) => one[field] !== undefined)?.[field];
  }

  /** The light scan: by the name alone, taking every test of content to hold. */
  byName(name: string): FileType {
    const folded = foldName(name);
    const fits = (type: FileType): boolean => {
      const { ofName, ofContent } = this.testsOf(type);
      const held = ofName.filter((test) => test(folded)).length;
      if (held === 0) return false;
      return type.needs === 'all'
        ? held === ofName.length
        : type.needs !== 'two' ||
            held + ofContent.length >= Math.min(2, ofName.length + ofContent.length);
    };
    return this.candidatesFor(extensionOf(`x${folded}`)).find(fits) ?? this.fallback;
  }

  private identifyByName(name: string): Identity {
    const type = this.byName(name);
    return {
      type,
      mime: ownMime(type) ?? 'application/octet-stream',
      actions: this.actionsOf(type),
    };
  }

  /** The deep scan, or the light one where there are no facts. */
  identify(name: string, facts: Facts | undefined): Identity {
    if (!facts) return this.identifyByName(name);
    const subject = this.subjectFor(name, facts);
    const matches = (type: FileType): boolean => this.passes(type, subject);
    const type = this.types.find(matches) ?? this.detected(facts);
    const usual = (): FileType =>
      type.shipped ? type : (this.types.find((other) => other.shipped && matches(other)) ?? type);
    const mime =
      (vagueMimes.test(subject.facts.mime) && (ownMime(type) ?? ownMime(usual()))) ||
      subject.facts.mime;

    // One Amiga file only tells types apart, and another gives them actions.
    const lender =
      type.actions.length === 0 &&
      !type.shipped &&
      this.types.find((other) => !other.shipped && other.actions.length > 0 && matches(other));
    let actions = this.actionsOf(lender || type);
    if (actions.length === 0) actions = this.actionsOf(usual());
    return { type, mime, actions };
  }

  /** Each of a type's tests by itself, and whether it holds for a file. */
  explain(
    type: FileType,
    name: string,
    facts: Facts,
  ): { field: TestField; value: string; holds: boolean }[] {
    const subject = this.subjectFor(name, facts);
    return testsIn(type).map(({ field, value, alone }) => ({
      field,
      value,
      holds: this.passes(alone, subject),
    }));
  }

  /** A user's test of the MIME type sees the one that Topaz reports, such as `text/x-python`. */
  private subjectFor(written: string, facts: Facts): Subject {
    // "notes.md.gz" is named for what is inside.
    const folded = foldName(written);
    const name = facts.packed
      ? folded.replace(packedTar, '.tar').replace(packerSuffix, '')
      : folded;
    const plain: Subject = { name, facts, special: isSpecial(facts), known: new Map() };
    if (!this.testsMime || !vagueMimes.test(facts.mime)) return plain;
    const usual = this.types.find((type) => type.shipped && this.passes(type, plain));
    const mime = (usual && ownMime(usual)) ?? facts.mime;
    return { ...plain, facts: { ...facts, mime }, known: new Map() };
  }

  /** What the content detector knows and no rule does. */
  private detected({ extension }: Facts): FileType {
    if (!extension) return this.fallback;
    const name = message('{extension} file', { extension: extension.toUpperCase() });
    return { id: extension, name, parent: 'data', actions: [], shipped: true };
  }

  /** Its own and the inherited ones. Default's are not among them, since they go with every type. */
  actionsOf(type: FileType): Action[] {
    const known = this.inheritedActions.get(type);
    if (known) return known;
    const all = type === this.fallback ? [] : this.lineage(type).flatMap(({ actions }) => actions);
    const nearest = new Map<string, Action>();
    for (const action of all) {
      const own = nearest.get(action.id);
      if (!own) nearest.set(action.id, action);
      else if (isAmendment(own)) nearest.set(action.id, amended(action, own));
    }
    const actions = [...nearest.values()].filter(
      (action) => !action.remove && !isAmendment(action),
    );
    this.inheritedActions.set(type, actions);
    return actions;
  }

  private testsOf(type: FileType): Tests {
    const tests = compiled.get(type) ?? compileTests(type);
    compiled.set(type, tests);
    return tests;
  }

  /** The types whose names could end in this extension. */
  private candidatesFor(extension: string): FileType[] {
    const key = this.extensions.has(extension) ? extension : '';
    const mayFit = ({ pattern, suffix = [] }: FileType): boolean =>
      Boolean(pattern) ||
      suffix.some((end) => !plainExtension.test(end) || foldName(end) === `.${key}`);
    const candidates = this.byExtension.get(key) ?? this.types.filter(mayFit);
    this.byExtension.set(key, candidates);
    return candidates;
  }

  private familyOf(head: FileType): FileType[] {
    const family =
      this.families.get(head) ?? this.types.filter((type) => this.lineage(type).includes(head));
    this.families.set(head, family);
    return family;
  }

  /** Whether the file is of a type that the word names, or of one below it. */
  private isA(word: string, subject: Subject): boolean {
    return this.named(word).some(
      (head) =>
        this.holds(head, subject) || this.familyOf(head).some((type) => this.holds(type, subject)),
    );
  }

  /** For a type that another refers to, which may happen often or in a circle. */
  private holds(type: FileType, subject: Subject): boolean {
    const known = subject.known.get(type);
    if (known !== undefined) return known;
    subject.known.set(type, false);
    const result = this.passes(type, subject);
    subject.known.set(type, result);
    return result;
  }

  private passes(type: FileType, subject: Subject): boolean {
    const { name, facts } = subject;
    const { ofName, ofContent } = this.testsOf(type);
    const { is, needs, parent, subtype } = type;
    // A hint gives way to the content, where the type has anything to say about that.
    const named = type.hint && (ofContent.length > 0 || is) ? noTests : ofName;
    const count = named.length + ofContent.length + (is ? 1 : 0);
    const needed = needs === 'all' ? count : Math.min(count, needs === 'two' ? 2 : 1);
    let held = 0;
    // A folder called "photos.jpg" is still a folder.
    if (!subject.special || is || type.mime?.some((mime) => mime.startsWith('inode/'))) {
      for (const test of named) if (test(name)) held++;
    }
    for (const test of ofContent) if (held < needed && test(facts)) held++;
    if (held < needed && is?.some((word) => this.isA(word, subject))) held++;
    if (held < needed) return false;
    if (!subtype || !parent) return count > 0;
    if (this.isGroup(type)) return false;
    // Source code is known only through its members, so it asks of them what it is itself: text.
    const groups = this.lineage(type).slice(1);
    const end = groups.findIndex((one) => !this.isGroup(one));
    return this.isA(groups[end - 1]?.parent ?? parent, subject);
  }

  /** In an Amiga file, a subtype without tests takes all files of its parent instead. */
  private isGroup(type: FileType): boolean {
    const { ofName, ofContent } = this.testsOf(type);
    const untested = ofName.length + ofContent.length === 0 && !type.is;
    return untested && type.shipped && Boolean(type.subtype);
  }
}
