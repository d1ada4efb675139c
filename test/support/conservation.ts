// Random jobs on random trees, and an account of which contents must still exist.
import {
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import { expect } from 'vitest';
import { attempt } from '../../source/base/errors.ts';
import { selectionOf } from '../../source/jobs/selection.ts';
import { tarOf } from './archives.ts';
import { randomFrom } from './random.cjs';

const plainNames = ['a', 'b', 'c', 'readme', 'photos'];
const clashingNames = [
  'README',
  'readme',
  'Photos',
  'photos',
  'a',
  'a.',
  'é',
  'e\u0301',
  'a?',
  'a_',
];

/** The same for all paths that some target or some answer could make one. */
const folded = (path) =>
  path
    .normalize('NFC')
    .toLowerCase()
    .replaceAll('?', '_')
    .replace(/( \(\d+\)|[. ])+(?=\/|$)/g, '');

const isWithin = (path, folder) => path === folder || path.startsWith(`${folder}/`);
const isTemporary = (path) => /\/\.topaz-[\d-]+\.part/.test(path);
const isTrash = (path) => /\/(\.Trash-\d+|Trash)(\/|$)/.test(path);

/** Reads what even its owner may not, and puts the mode back. */
function unlocked(path, { mode }, read) {
  if (process.getuid() === 0 || mode & 0o400) return read();
  chmodSync(path, 0o700);
  try {
    return read();
  } finally {
    chmodSync(path, mode);
  }
}

/** Each path below the folder with its content: a link's target, and for a folder nothing. */
function* entriesIn(folder) {
  // FUSE keeps a removed file under such a name until its last reader has gone.
  for (const name of readdirSync(folder)
    .filter((own) => !own.startsWith('.fuse_hidden'))
    .sort()) {
    const path = `${folder}/${name}`;
    const status = lstatSync(path);
    if (status.isDirectory()) {
      yield [path, undefined];
      yield* unlocked(path, status, () => [...entriesIn(path)]);
    } else if (status.isSymbolicLink()) yield [path, readlinkSync(path)];
    else yield [path, unlocked(path, status, () => readFileSync(path, 'latin1'))];
  }
}

const filesOf = (entries) => entries.filter(([, content]) => content !== undefined);
const contentsOf = (entries) => new Set(filesOf(entries).map(([, content]) => content));

/**
 * One seed's run, between `A` on the scratch disk and `B`. Each seed has its own mix of hazards,
 * since one that is always present would hide what only the others can show.
 */
export class Trial {
  log = [];
  #serial = 0;
  /** The contents that must exist somewhere. */
  #required = new Set();

  /** `ground` has `far` if B is reached as a server, and then `setFaults` for that server. */
  constructor(bench, ground, seed) {
    Object.assign(this, { bench, ground, random: randomFrom(seed) });
    const { chance } = this.random;
    this.hazards = { names: chance(0.6), faults: chance(0.6), outsider: chance(0.5) };
    this.log.push(`SEED=${seed} ${JSON.stringify(this.hazards)}`);
  }

  async run() {
    const { bench } = this;
    for (const side of ['A', 'B']) this.#grow(bench.at(side), 0);
    this.#required = contentsOf(this.#everything());
    this.log.push(JSON.stringify(this.#visible()).replaceAll(bench.top, ''));
    for (let count = 0; count < 3; count++) await this.#step();
  }

  /** Empties both disks and the home folder for the next seed. */
  clear() {
    const { bench } = this;
    for (const folder of [bench.at('A'), bench.at('B'), bench.home]) {
      for (const [path, content] of entriesIn(folder))
        if (content === undefined) attempt(() => chmodSync(path, 0o700));
      for (const name of readdirSync(folder))
        rmSync(`${folder}/${name}`, { recursive: true, force: true });
    }
  }

  #everything() {
    const trash = `${this.bench.home}/.local/share/Trash/files`;
    return [...entriesIn(this.bench.top), ...(attempt(() => [...entriesIn(trash)]) ?? [])].filter(
      ([path]) => !/\.trashinfo$/.test(path),
    );
  }

  #visible() {
    return this.#everything().filter(([path]) => !isTrash(path) && !isTemporary(path));
  }

  #name() {
    return this.random.pick(this.hazards.names ? clashingNames : plainNames);
  }

  /** All have one size and one time, so that neither tells two files apart. */
  #grow(folder, depth) {
    const { below, chance, pick } = this.random;
    const files = [];
    for (let count = 2 + below(4); count > 0; count--) {
      const path = `${folder}/${this.#name()}`;
      const content = `#${String(++this.#serial).padStart(4, '0')}`;
      const kind = pick([
        'file',
        'file',
        'file',
        'link',
        'hard',
        ...Array(4 - 2 * depth).fill('folder'),
      ]);
      const isLocked = chance(0.04) && depth > 0 && this.ground.locks;
      // The name may be taken, or the disk may not hold it or the link.
      attempt(() => {
        if (kind === 'link') return symlinkSync(content, path);
        if (kind === 'hard') return linkSync(pick(files), path);
        if (kind === 'folder') {
          mkdirSync(path);
          this.#grow(path, depth + 1);
        } else {
          writeFileSync(path, content, { flag: 'wx' });
          utimesSync(path, 1e9, 1e9);
          files.push(path);
        }
        if (isLocked) chmodSync(path, 0);
      });
    }
  }

  #address(path) {
    return this.ground.virtual && isWithin(path, this.bench.at('B')) ? `/\0box${path}` : path;
  }

  /** The task, and for each of its sources the path that it asks for. */
  #choose() {
    const { bench, random } = this;
    const { pick, chance, below } = random;
    const entries = this.#visible();
    const [own, other] = (chance(0.7) ? ['A', 'B'] : ['B', 'A']).map(bench.at);
    const below2 = (top, list) =>
      list.filter((path) => dirname(path) === top || (isWithin(path, top) && chance(0.3)));
    const candidates = below2(
      own,
      entries.map(([path]) => path).filter((path) => path !== own),
    );
    if (candidates.length === 0) return undefined;
    const paths = [...new Set(Array.from({ length: 1 + below(4) }, () => pick(candidates)))];
    const side = chance(0.85) ? other : own;
    const folders = entries.flatMap(([path, content]) =>
      content === undefined && isWithin(path, side) ? path : [],
    );
    const folder = chance(0.7) ? side : pick(folders);
    const sources = selectionOf(paths.map((path) => this.#address(path)));
    const destination = this.#address(folder);
    const kind = pick(
      'move move move move move copy copy trash duplicate rename extract'.split(' '),
    );
    if (kind === 'trash' || kind === 'duplicate')
      return { task: { kind, sources }, paths, routes: [] };
    if (kind === 'rename') {
      const pair = [paths[0], `${dirname(paths[0])}/${this.#name()}`];
      if (pair[0] === pair[1]) return undefined;
      return {
        task: { kind, renames: [pair.map((path) => this.#address(path))] },
        paths,
        routes: [pair],
      };
    }
    if (kind === 'extract') {
      const members = filesOf(entries).filter(([path]) => isWithin(path, own));
      if (members.length === 0) return undefined;
      const archive = `${bench.home}/${++this.#serial}.tar`;
      writeFileSync(
        archive,
        tarOf(members.map(([path, content]) => [path.slice(own.length + 1), content])),
      );
      const task = { kind, sources: selectionOf([archive]), destination, isStraight: true };
      return { task, paths, routes: [[own, folder]] };
    }
    const routes = paths.map((path) => [path, `${folder}/${basename(path)}`]);
    return { task: { kind, sources, destination, isFolder: true }, paths, routes };
  }

  async #step() {
    const { ground, random, hazards } = this;
    const job = this.#choose();
    if (!job) return;
    const before = this.#visible();
    Object.assign(job, {
      before,
      rivals: new Map(),
      agreed: new Set(),
      forGood: false,
      disturbed: false,
    });
    this.#noteRivals(job, before);
    const rate = hazards.faults ? random.pick([0.004, 0.015, 0.04]) : 0;
    const outcome = await this.#perform(job.task, rate, (question) => this.#answer(job, question));
    this.#forgiveRivals(job);
    this.#expectConserved();
    const isDone = outcome.status === 'done' && outcome.failed + outcome.skipped === 0;
    if (isDone && !job.disturbed) this.#expectArrived(job);
    if (outcome.failed + outcome.skipped > 0)
      expect([...outcome.problems, ...(outcome.skips ?? [])]).not.toEqual([]);
    await this.#perform({ kind: 'recover' }, 0, () => 'skip');
    if (outcome.changes > 0 && random.chance(0.6)) await this.#undo(job);
    if (!ground.virtual)
      expect(this.#everything().filter(([path]) => isTemporary(path) && !job.disturbed)).toEqual(
        [],
      );
    for (const [path] of this.#everything())
      if (isTemporary(path)) attempt(() => rmSync(path, { recursive: true }));
    this.#expectConserved();
  }

  async #perform(task, rate, answer) {
    const { bench, ground, random } = this;
    const faults = { seed: random.below(1e9), rate };
    bench.plan(faults);
    ground.setFaults?.(faults);
    const shown = (value) => JSON.stringify(value).replaceAll(bench.top, '');
    this.log.push(`${shown(task)} at a fault rate of ${rate}`);
    let failure: unknown;
    const guarded = (question) => {
      try {
        const given = answer(question);
        const { kind, path, cause, source, target } = question;
        this.log.push(`  ${shown([kind, path ?? source?.path, cause ?? target.path, given])}`);
        expect(`${path} ${cause}`).not.toMatch(/\.topaz-|\bE[A-Z]{2,}\b/);
        return given;
      } catch (error) {
        failure ??= error;
        return 'cancel';
      }
    };
    const outcome = await bench.run(task, guarded, {
      virtual: ground.virtual,
      verifies: random.chance(0.15),
    });
    if (failure) throw failure;
    this.log.push(`  ${shown(outcome)}`);
    return outcome;
  }

  #answer(job, question) {
    const { chance, pick } = this.random;
    const { kind, target } = question;
    const choices = {
      error: this.bench.asked.length > 40 ? ['skip'] : ['retry', 'retry', 'skip'],
      conflict: ['overwrite', 'overwrite', 'keep-both', 'keep-both', 'skip', 'newer', 'rename'],
      mismatch: ['overwrite', 'keep-both', 'skip'],
      same: ['keep-both', 'skip'],
      'bad-name': ['keep-both', 'keep-both', 'skip', 'rename'],
    }[kind] ?? ['proceed', 'skip'];
    const choice = chance(0.04) ? 'cancel' : pick(choices);
    const all = choice !== 'retry' && choice !== 'rename' && chance(0.2);
    const onServer = target?.path.includes('\0') && kind === 'conflict' && target.kind !== 'folder';
    const destroys =
      kind === 'no-trash' ? choice === 'proceed' : onServer && /overwrite|newer/.test(choice);
    // A standing answer that was given for two folders also overwrites files.
    const overwritesAll = all && this.ground.virtual && /overwrite|newer/.test(choice);
    this.#forgiveRivals(job);
    this.#expectConserved();
    if (destroys) this.#forgive((question.path ?? target.path).replace('/\0box', ''));
    job.forGood ||= destroys || overwritesAll;
    if (all && kind === 'no-trash' && destroys) job.agreed.add('old').add('own');
    if (overwritesAll) job.agreed.add(question.isOwn ? 'own' : 'old');
    if (this.hazards.outsider && chance(0.5)) this.#interfere(job);
    return { choice, all, name: choice === 'rename' ? `renamed ${++this.#serial}` : undefined };
  }

  #forgive(place) {
    const status = lstatSync(place, { throwIfNoEntry: false });
    const read = () =>
      status?.isSymbolicLink() ? readlinkSync(place) : readFileSync(place, 'latin1');
    if (status?.isDirectory())
      for (const content of contentsOf([...entriesIn(place)])) this.#required.delete(content);
    else if (status) this.#required.delete(unlocked(place, status, read));
  }

  /** By each path that the job may write, the entries that stand there or want it. */
  #noteRivals({ routes, rivals }, entries) {
    for (const [path, content] of filesOf(entries)) {
      const wanted = routes.flatMap(([from, to]) =>
        isWithin(path, from) ? to + path.slice(from.length) : [],
      );
      for (const place of [path, ...wanted].map(folded))
        rivals.set(place, new Map(rivals.get(place)).set(`${path} ${content}`, content));
    }
  }

  /** "All" agrees to lose the `old` holders of a name or the job's `own` files, as long as one rival is left. */
  #forgiveRivals({ task, paths, rivals, before, agreed }) {
    if (agreed.size === 0) return;
    const present = contentsOf(this.#everything());
    const trashed = before.filter(([path]) => paths.some((top) => isWithin(path, top)));
    if (task.kind === 'trash') for (const [, content] of trashed) this.#required.delete(content);
    for (const [place, group] of rivals) {
      const contents = [...group.values()];
      if (!contents.some((content) => present.has(content) || !this.#required.has(content)))
        continue;
      for (const [entry, content] of group) {
        const isOld = folded(entry.slice(0, -content.length - 1)) === place;
        // What an outsider has written into the job's own copy goes with that.
        const isAgreed =
          agreed.has(isOld ? 'old' : 'own') || (isOld && content.startsWith('outside'));
        if (isAgreed && !present.has(content)) this.#required.delete(content);
      }
    }
  }

  /** Another program removes, edits or adds a file. It answers only for what it destroys itself. */
  #interfere(job) {
    const { pick, chance } = this.random;
    const files = filesOf(this.#everything()).filter(([path]) => !isTrash(path));
    const known = new Set(job.before.map(([path]) => path));
    const arrived = files.filter(([path]) => !known.has(path));
    const [path] = pick(arrived.length > 0 && chance(0.7) ? arrived : files) ?? [];
    if (!path) return;
    const deed = pick(['remove', 'remove', 'edit', 'add']);
    const place = deed === 'add' ? `${dirname(path)}/${this.#name()}` : path;
    const content = `outside ${++this.#serial}`.padEnd(10 + this.#serial);
    if (deed === 'remove') attempt(() => rmSync(place));
    else if (!attempt(() => lstatSync(place).isSymbolicLink()))
      attempt(() => writeFileSync(place, content));
    this.log.push(`  outside: ${deed} ${place.replace(this.bench.top, '')}`);
    const entries = this.#everything().filter(([own]) => !isTemporary(own));
    const present = contentsOf(entries);
    this.#required = new Set([...this.#required, content].filter((own) => present.has(own)));
    this.#noteRivals(job, entries);
    job.disturbed = true;
  }

  #expectConserved() {
    const present = contentsOf(this.#everything());
    expect(
      [...this.#required].filter((content) => !present.has(content)),
      'lost',
    ).toEqual([]);
  }

  #expectArrived({ task: { kind }, routes, before, forGood }) {
    if (kind !== 'copy' && kind !== 'move') return;
    const known = new Set(before.map(String));
    const added = contentsOf(this.#everything().filter((entry) => !known.has(String(entry))));
    const now = new Map(this.#visible());
    for (const [from, to] of routes) {
      const own = filesOf(before).filter(([path]) => isWithin(path, from));
      const standing = contentsOf([...now].filter(([path]) => isWithin(path, dirname(to))));
      const missing = own.filter(([, content]) => !added.has(content) && !standing.has(content));
      if (!forGood) expect(missing, 'done, but not arrived').toEqual([]);
      const isRefilled = routes.some(([, other]) => isWithin(folded(from), folded(other)));
      if (kind === 'move' && !isRefilled)
        expect(now.has(from), `done, but ${from} stays`).toBe(false);
    }
  }

  async #undo({ before, forGood, disturbed }) {
    const after = this.#visible();
    const outcome = await this.#perform({ kind: 'undo' }, 0, () => 'skip');
    this.#expectConserved();
    if (outcome.status === 'refused') expect(this.#visible(), 'refused').toEqual(after);
    if (outcome.status === 'refused' || forGood || disturbed) return;
    expect(this.#visible(), 'undone').toEqual(before);
    if (outcome.changes === 0 || !this.random.chance(0.5)) return;
    const redone = await this.#perform({ kind: 'redo' }, 0, () => 'skip');
    this.#expectConserved();
    expect(redone.problems, 'redone').toEqual([]);
  }
}
