import { iconSuffix } from '../amiga/icons/files.ts';
import { typeIconKind } from '../app/state/icons.ts';
import { causeOf, Refusal } from '../base/errors.ts';
import { formatDate, formatMode, formatOctal } from '../base/format.ts';
import { sanitize } from '../base/glyphs.ts';
import { message } from '../base/messages.ts';
import { baseName, childPath, type Path, parentPath, resolvePath, rootPath } from '../base/path.ts';
import { isUrl } from '../base/virtual-path.ts';
import { describeContents, describeSize } from '../features/information/general-page.ts';
import { nativePathOf } from '../file-systems/open-file.ts';
import { isNative } from '../file-systems/registry.ts';
import { examine } from '../previews/examine.ts';
import { needsProgram, pictureKindOf } from '../previews/picture-kind.ts';
import { callPictureWorker } from '../previews/pictures/client.ts';
import { callCountWorker } from '../search/client.ts';
import { callWorker, stopWorkers } from '../workers/client.ts';
import { followAsHelper } from '../workers/follow.ts';
import { kernelPath } from '../workers/kernel-path.ts';
import { parseOptions } from './arguments.ts';
import { locate, unlockAt } from './locations.ts';
import { complain, print } from './print.ts';
import { type Rules, ruleOptions, rulesFor } from './rules.ts';
import { usageOf } from './usage.ts';

const options = { ...ruleOptions, json: { type: 'boolean' } } as const;

async function iconOf(folder: Path, name: string) {
  if (isNative(folder)) return callWorker('iconSlot', folder, name);
  const copy = await nativePathOf(childPath(folder, name + iconSuffix)).catch(() => undefined);
  return copy && callWorker('iconSlot', parentPath(copy), name);
}

async function factsAbout(word: string, { base, types, settings }: Rules) {
  // A link that leads nowhere still has facts of its own.
  const { path } = await locate(base, word, settings).catch((error: unknown) =>
    isUrl(word) ? Promise.reject(error) : { path: kernelPath(base, word) },
  );
  await unlockAt({ path }, word);
  const follow = (own: Path): Path => (isNative(own) ? followAsHelper(own) : own);
  const [folder, name] = [follow(parentPath(path)), baseName(path)];
  const real = isNative(path) ? resolvePath(folder, name) : path;
  const [fileInfo] = await callWorker('fileInfos', folder, [name]).catch(() =>
    callWorker('fileInfos', real, ['']),
  );
  if (!fileInfo) throw new Refusal(message('No such file or folder'));
  const [count, slot, facts] = await Promise.all([
    fileInfo.kind === 'folder' ? callCountWorker('count', rootPath, [real]) : undefined,
    fileInfo.volume ? callWorker('iconSlot', real, '') : iconOf(folder, name),
    Promise.resolve()
      .then(() => examine(follow(path), settings.unpack))
      .catch(() => undefined),
  ]);
  const { type, mime } = types.identify(name, facts);
  const { fields, images } = slot?.icon ?? {};
  const { kind = typeIconKind(types.lineage(type), fileInfo.kind === 'folder') } = fields ?? {};
  const [width = null, height = null] = [images?.frames[0].width, images?.frames[0].height];
  const icon = fields && {
    kind,
    defaultTool: fields.defaultTool,
    toolTypes: fields.toolTypes,
    stack: fields.stack,
    width,
    height,
  };
  const damaged = slot?.damaged ? slot.fault : undefined;
  const view = { window: { width: 1, height: 1 }, zoom: 'fit' } as const;
  const pictureKind = facts && pictureKindOf(facts);
  const picture =
    pictureKind && !needsProgram(pictureKind)
      ? await callPictureWorker('picture', path, { view }).then(
          ({ shape: { width, height } }) => ({ width, height }),
          () => undefined,
        )
      : undefined;
  return { word, fileInfo, count, type: type.name, mime, icon, damaged, picture };
}

type Facts = Awaited<ReturnType<typeof factsAbout>>;

function asJson({ word, fileInfo, count, type, mime, icon, picture }: Facts): string {
  const { owner, group, link = null, volume } = fileInfo;
  const { size, disk } = count ?? fileInfo;
  return JSON.stringify({
    path: word,
    type,
    mime,
    size,
    diskSize: disk,
    mode: formatOctal(fileInfo.mode),
    owner,
    group,
    mtime: new Date(fileInfo.modified),
    link,
    ...(count && { files: count.files, folders: count.folders - 1, unreadable: count.unreadable }),
    ...(volume && { fileSystem: volume.type, free: volume.free, total: volume.total }),
    ...(picture && { picture }),
    icon: icon ?? null,
  });
}

function asText(
  { word, fileInfo, count, type, mime, icon, picture }: Facts,
  { settings }: Rules,
): string {
  const { mode, owner, group, link, volume } = fileInfo;
  const { size, disk } = count ?? fileInfo;
  const lines: (readonly [string, string | undefined])[] = [
    [message('Type'), `${message(type)}, ${mime}`],
    [message('Leads to'), link],
    [message('Picture'), picture && `${picture.width}×${picture.height}`],
    [
      message('Volume'),
      volume && message('{type} on {source}', { type: volume.type, source: volume.source }),
    ],
    [message('Size'), describeSize(size, disk, settings.size_format)],
    [message('Holds'), count && describeContents({ ...count, folders: count.folders - 1 })],
    [message('Modified'), formatDate(fileInfo.modified)],
    [message('Mode'), `${formatMode(mode)} ${formatOctal(mode)}  ${owner}:${group}`],
    [
      message('Icon'),
      icon &&
        message('{kind}, {width}×{height}, stack {stack}', {
          kind: icon.kind,
          width: icon.width ?? '?',
          height: icon.height ?? '?',
          stack: icon.stack,
        }),
    ],
    [message('Tool'), icon?.defaultTool],
    ...(icon?.toolTypes ?? []).map(
      (line, index) => [index === 0 ? message('Tooltypes') : '', line] as const,
    ),
  ];
  const shown = lines.flatMap(([label, value]) => (value ? `  ${label.padEnd(10)} ${value}` : []));
  return [word, ...shown].map(sanitize).join('\n');
}

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('info'));
  if (positionals.length === 0)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz info FILE... [--json]' }));
  const rules = rulesFor(values);
  let [unread, incomplete] = [0, false];
  for (const word of positionals) {
    try {
      const facts = await factsAbout(word, rules);
      if (facts.damaged) complain(facts.damaged);
      incomplete ||= Boolean(facts.damaged || facts.count?.unreadable);
      if (!print(`${values.json ? asJson(facts) : asText(facts, rules)}\n`)) break;
    } catch (error) {
      unread++;
      complain(`${word}: ${causeOf(error)}`);
    }
  }
  await stopWorkers();
  process.exit(unread === positionals.length ? 2 : Number(unread > 0 || incomplete));
}
