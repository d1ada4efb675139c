// A program that prints JSON lines, as a place. docs/modules.md describes the protocol.

import { readdirSync } from 'node:fs';
import * as schema from 'valibot';
import { collectOutput } from '../../actions/collect.ts';
import { isInstalled } from '../../actions/programs.ts';
import { attempt, causeOf, failureAt, Refusal } from '../../base/errors.ts';
import { formatCount, message } from '../../base/messages.ts';
import {
  abbreviateHome,
  childPath,
  homePath,
  native,
  type Path,
  typedPath,
} from '../../base/path.ts';
import { textWidth } from '../../base/text-width.ts';
import { actionFields } from '../../file-types/entry.ts';
import { type Address, moduleAddress } from '../../places/address.ts';
import type { Listing } from '../../places/listing.ts';
import type { Place } from '../../places/place.ts';
import { describeRows, listingOf, type Row } from './rows.ts';

const bounds = { seconds: 10, mebibytes: 4 };
const mostEntries = 20_000;

/** Fields that it does not know are passed over, so that a module can serve later versions too. */
function entryShape() {
  const word = schema.pipe(schema.string(), schema.excludes('\0'));
  const [maybeWord, maybeFlag] = [schema.optional(word), schema.optional(schema.boolean())];
  const action = schema.object({
    label: word,
    key: maybeWord,
    run: maybeWord,
    values: schema.optional(schema.array(word)),
    command: maybeWord,
    mode: schema.optional(actionFields.mode.schema),
    folder: maybeWord,
    pause: maybeFlag,
    confirm: maybeFlag,
  });
  return schema.object({
    name: maybeWord,
    path: maybeWord,
    kind: schema.optional(schema.picklist(['file', 'folder', 'group'])),
    detail: maybeWord,
    icon: maybeWord,
    actions: schema.optional(schema.array(action)),
  });
}

function rowIn(line: string, steps: readonly string[], shape: ReturnType<typeof entryShape>): Row {
  const data: unknown = attempt(() => JSON.parse(line));
  if (typeof data !== 'object' || !data || Array.isArray(data))
    throw new Refusal(message('Not a JSON object'));
  const { success, output, issues } = schema.safeParse(shape, data);
  if (!success)
    throw new Refusal(
      message('"{field}" is missing or wrong', { field: schema.getDotPath(issues[0]) ?? '' }),
    );
  const path = output.path ? typedPath(homePath(), output.path) : undefined;
  const name = output.name || (path && abbreviateHome(path));
  if (!name) throw new Refusal(message('An entry needs a name or a path'));
  if (output.actions?.some(({ run, command }) => !run === !command))
    throw new Refusal(message('An action needs one of run and command'));
  const actions = output.actions?.map((action, index) => ({ ...action, id: `#${index + 1}` }));
  const icon = textWidth(output.icon ?? '') > 2 ? undefined : output.icon;
  const row = { name, path, detail: output.detail, icon, actions } as Omit<Row, 'kind'>;
  if (output.kind === 'group')
    return { ...row, kind: 'folder', target: moduleAddress([...steps, name]) };
  return { ...row, kind: path ? (output.kind ?? 'link') : 'file' };
}

/** By name. Of two with one name, that of the earlier folder counts. */
export function modulesIn(folders: readonly Path[]): Map<string, Path> {
  const found = folders.toReversed().flatMap((folder) => {
    const names = attempt(() => readdirSync(native(folder))) ?? [];
    return names.map((name) => [name, childPath(folder, name)] as const);
  });
  return new Map(found.filter(([name, path]) => !/^\.|~$/.test(name) && isInstalled(path)));
}

export function requireModule(folders: readonly Path[], name: string): Path {
  const program = modulesIn(folders).get(name);
  if (program) return program;
  throw new Refusal(message('There is no executable module "{name}"', { name }));
}

/** `steps` are the module's name, and those of the groups that have been entered. */
export function modulePlace(
  address: Address,
  steps: readonly string[],
  folders: readonly Path[],
  known?: Listing,
): Place {
  const [name = '', ...groups] = steps;
  return {
    async list(_, { signal }) {
      const program = requireModule(folders, name);
      const script = {
        code: 'exec "$@"',
        values: [program, ...groups],
        folder: homePath(),
        variables: { TOPAZ_MODULE_PROTOCOL: '1' },
      };
      const output = await collectOutput(script, { ...bounds, signal }).catch((error: unknown) => {
        const cause = causeOf(error);
        const unstarted =
          cause.startsWith(`${program}: `) && /not found$|bad interpreter/.test(cause);
        throw unstarted
          ? new Refusal(message('The interpreter in its first line is missing'))
          : error;
      });
      const lines = output.split('\n');
      if (lines.length > mostEntries + 1)
        throw new Refusal(
          message('More than {limit} entries', { limit: formatCount(mostEntries) }),
        );
      const shape = entryShape();
      const rows = lines.flatMap((line, index) => {
        try {
          return line.trim() ? rowIn(line, steps, shape) : [];
        } catch (error) {
          throw failureAt(message('Line {number}', { number: index + 1 }), error);
        }
      });
      return { listing: listingOf(address, rows), partial: false };
    },
    describe: describeRows(known),
  };
}
