// Reads back the copies that a record lists.

import { causeOf, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { treeOf } from '../../trees/open.ts';
import { type Chunks, contentsOf, type Item, type Tree } from '../../trees/tree.ts';
import { PrintTable } from '../disk/prints.ts';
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
  private readonly settled = new PrintTable();
  /** An archive is read in one pass, so its members wait for each other. */
  private members: { tree: Tree; copies: Map<Item, Item> } | undefined;

  constructor(control: Control, leftOut: readonly (Path | undefined)[]) {
    this.control = control;
    for (const path of leftOut) if (path) this.settled.set(path, 1);
  }

  async run(record: Summary): Promise<void> {
    for (const [from, to] of copiesIn(record)) {
      await this.reporting(from, async () => {
        const tree = await treeOf(from);
        const source = await tree.look(from);
        if (!source) throw new Refusal(message('It is gone, so its copy cannot be verified'));
        if (!this.settled.get(to)) await this.check(tree, source, to);
      });
      for (const path of [from, to]) this.settled.set(path, 1);
    }
    await this.readMembers();
  }

  private async check(tree: Tree, source: Item, to: Path): Promise<void> {
    const copy = await (await treeOf(to)).look(to);
    if (!copy) throw new Refusal(message('There is no copy of it'));
    if (source.kind === 'file' && tree.readTogether) {
      if (this.members?.tree !== tree) await this.readMembers();
      this.members ??= { tree, copies: new Map() };
      this.members.copies.set(source, copy);
      return;
    }
    await this.compare(source, tree.read(source), copy);
    for (const child of source.kind === 'folder' ? await tree.children(source.path) : []) {
      const target = (to + child.path.slice(source.path.length)) as Path;
      if (!this.settled.get(child.path) && !this.settled.get(target))
        await this.reporting(child.path, () => this.check(tree, child, target));
    }
  }

  private async readMembers(): Promise<void> {
    if (!this.members) return;
    const { tree, copies } = this.members;
    this.members = undefined;
    for await (const [source, chunks] of contentsOf(tree, [...copies.keys()]))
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
      await this.control.breathe();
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
