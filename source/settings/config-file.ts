import { readFileSync, statSync } from 'node:fs';
import { decodeUserText } from '../base/encodings.ts';
import { causeOf, isMissing, Refusal } from '../base/errors.ts';
import { shippedPath } from '../base/folders.ts';
import { message } from '../base/messages.ts';
import { isWithin, native, type Path, rootPath } from '../base/path.ts';
import { checkValue, integer } from '../base/value-kinds.ts';
import { keyLocator, salvageToml, type Table } from './toml.ts';

export interface Problem {
  readonly file: Path;
  readonly line: number | undefined;
  readonly text: string;
}

export function describeProblem(
  { file, line, text }: Problem,
  nameOf: (file: Path) => string,
): string {
  return `${nameOf(file)}${line ? `:${line}` : ''}: ${text}`;
}

/** Of every file in the config folder. */
export const formatVersion = 1;
const largestFile = 4 << 20;
const mostProblems = 200;

export function refuseNewer(version: number, known: number): void {
  if (version <= known) return;
  throw new Refusal(
    message('Written by a newer Topaz (format {version}; this one reads {known}), so not used', {
      version,
      known,
    }),
  );
}

/** The text of a file of Topaz's own, or nothing if there is none. */
export function readUserFile(path: Path): string | undefined {
  const bytes = readUserBytes(path);
  return bytes && decodeUserText(bytes);
}

export function readUserBytes(path: Path): Buffer | undefined {
  try {
    // Opening a pipe would wait for ever.
    const status = statSync(native(path), { throwIfNoEntry: false });
    if (!status || status.isCharacterDevice()) return undefined;
    if (!status.isFile()) throw new Refusal(message('Not a regular file'));
    if (status.size > largestFile) throw new Refusal(message('Larger than the limit of 4 MiB'));
    return readFileSync(native(path));
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

/** A TOML file that loads as far as it can, and notes in `problems` what it left out. */
export class ConfigFile {
  readonly path: Path;
  readonly shipped: boolean;
  data: Table = {};
  readonly exists: boolean = true;
  private readonly text: string = '';
  private readonly problems: Problem[];
  /** Counted for each file, so that one full of slips does not keep the others from loading. */
  private refusals = 0;
  private locate: ReturnType<typeof keyLocator> | undefined;

  constructor(path: Path, problems: Problem[], read = readUserFile) {
    this.path = path;
    this.shipped = isWithin(path, shippedPath('config'));
    this.problems = problems;
    try {
      const text = read(path);
      this.exists = text !== undefined;
      if (!text) return;
      this.text = text;
      const { data, faults } = salvageToml(this.text);
      const { version = formatVersion, ...rest } = data;
      if (typeof version === 'number') refuseNewer(version, formatVersion);
      problems.push(...faults.map((fault) => ({ file: path, ...fault })));
      this.guard(['version'], () => checkValue(integer(1, formatVersion), 'version', version));
      this.data = rest;
    } catch (error) {
      problems.push({ file: path, line: undefined, text: causeOf(error) });
    }
  }

  /** For data that is in no file yet. */
  static holding(data: Table, problems: Problem[] = []): ConfigFile {
    return Object.assign(new ConfigFile(rootPath, problems, () => ''), { data });
  }

  /** A file of `config/` as the build has parsed it, which is several times quicker to read. */
  static prebuilt(name: 'keys' | 'buttons' | 'types' | 'start'): ConfigFile {
    const data: Table = JSON.parse(readFileSync(shippedPath(`dist/${name}.json`), 'utf8'));
    return Object.assign(new ConfigFile(shippedPath(`config/${name}.toml`), [], () => undefined), {
      data,
    });
  }

  problemAt(key: readonly string[], text: string): Problem {
    this.locate ??= keyLocator(this.text);
    return { file: this.path, line: this.locate(key), text };
  }

  /** Runs `read` for one key; a refusal becomes a problem at that key's line. */
  guard(key: readonly string[], read: () => void): void {
    if (this.refusals >= mostProblems) return;
    try {
      read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.problems.push(this.problemAt(key, error.message));
      if (++this.refusals === mostProblems) {
        this.problems.push(this.problemAt(key, message('Too many errors; the rest was not read')));
      }
    }
  }
}
