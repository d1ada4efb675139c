// Reads back the copies that a record lists.

import { causeOf, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import {
  type Chunks,
  contentsOf,
  type FileSystem,
  type Item,
} from '../../file-systems/file-system.ts';
import { fileSystemAt } from '../../file-systems/registry.ts';
import { FingerprintTable } from '../disk/fingerprints.ts';
import { changesOf, readHistory, type Summary } from '../journal/history.ts';
import { type Control, isFailure } from './control.ts';
import { isEqualCopy } from './read-back.ts';
import { survey } from './survey.ts';

/** Newest first. */
function* copiesIn(record: Summary): Generator<readonly [from: Path, to: Path]> {
  for (const { steps } of changesOf(record)) {
    for (const step of steps) {
      if (step.step === 'make' && step.from) yield [step.from, step.to];
      if (step.step === 'server' && step.from) yield [step.from, step.path];
    }
  }
}

class Verifier {
  private readonly control: Control;
  /** Sources that were left out or copied by a later step, and copies that a later step has replaced. */
  private readonly settled = new FingerprintTable();
  /** An archive is read in one pass, so its members wait for each other. */
  private members: { fileSystem: FileSystem; copies: Map<Item, Item> } | undefined;

  constructor(control: Control, leftOut: readonly (Path | undefined)[]) {
    this.control = control;
    for (const path of leftOut) if (path) this.settled.set(path, 1);
  }

  async run(record: Summary): Promise<void> {
    for (const [from, to] of copiesIn(record)) {
      await this.reporting(from, async () => {
        const fileSystem = await fileSystemAt(from);
        const source = await fileSystem.stat(from);
        if (!source) throw new Refusal(message('It is gone, so its copy cannot be verified'));
        if (!this.settled.get(to)) await this.check(fileSystem, source, to);
      });
      for (const path of [from, to]) this.settled.set(path, 1);
    }
    await this.readMembers();
  }

  private async check(fileSystem: FileSystem, source: Item, to: Path): Promise<void> {
    const copy = await (await fileSystemAt(to)).stat(to);
    if (!copy) throw new Refusal(message('There is no copy of it'));
    if (source.kind === 'file' && fileSystem.readTogether) {
      if (this.members?.fileSystem !== fileSystem) await this.readMembers();
      this.members ??= { fileSystem, copies: new Map() };
      this.members.copies.set(source, copy);
      return;
    }
    await this.compare(source, fileSystem.read(source), copy);
    for (const child of source.kind === 'folder' ? await fileSystem.list(source.path) : []) {
      const target = (to + child.path.slice(source.path.length)) as Path;
      if (!this.settled.get(child.path) && !this.settled.get(target))
        await this.reporting(child.path, () => this.check(fileSystem, child, target));
    }
  }

  private async readMembers(): Promise<void> {
    if (!this.members) return;
    const { fileSystem, copies } = this.members;
    this.members = undefined;
    for await (const [source, chunks] of contentsOf(fileSystem, [...copies.keys()]))
      await this.reporting(source.path, () =>
        this.compare(source, chunks, copies.get(source) as Item),
      );
  }

  private async compare(source: Item, chunks: Chunks, copy: Item): Promise<void> {
    const { progress } = this.control;
    const isEqual = await isEqualCopy(this.control, source, chunks, copy, (length) => {
      progress.bytes += length;
    });
    if (source.kind !== 'folder') progress.files++;
    if (!isEqual) throw new Refusal(message('Its copy differs from it'));
  }

  private async reporting(path: Path, work: () => Promise<void>): Promise<void> {
    try {
      await this.control.checkpoint();
      await work();
    } catch (error) {
      if (!isFailure(error)) throw error;
      this.control.fail(path, causeOf(error));
    }
  }
}

export async function verify(control: Control, id: string): Promise<void> {
  const record = readHistory().find((summary) => summary.id === id);
  if (!record) throw new Refusal(message('That is no longer in the history'));
  const { problems, skips = [] } = record.ending ?? control.tally;
  control.verifies = true;
  if (record.ending)
    await survey(
      control,
      Array.from(copiesIn(record), ([from]) => from),
      true,
    );
  Object.assign(control.progress, { files: 0, bytes: 0 });
  control.enter('verifying');
  await new Verifier(
    control,
    [...problems, ...skips].map(({ path }) => path),
  ).run(record);
}
