import { type IconImages, iconKinds } from '../../amiga/icons/icon.ts';
import { colorsOf } from '../../amiga/icons/images/bits.ts';
import { fieldOf } from '../../app/state/field.ts';
import type { Figure } from '../../app/state/figure.ts';
import type { FormRow } from '../../app/state/form.ts';
import { button, remark } from '../../app/state/form-rows.ts';
import { iconScale } from '../../app/state/icons.ts';
import type { Bitmap } from '../../base/bitmap.ts';
import { message, phrase } from '../../base/messages.ts';
import { baseName } from '../../base/path.ts';
import type { OpenIcon } from '../../previews/pictures/icons/operations.ts';
import type { Settings } from '../../settings/schema.ts';
import { choiceRow, fact, textRow } from './rows.ts';
import type { InfoState, InfoValues } from './state.ts';

const generations = {
  planar: phrase('Workbench 1 to 3.1'),
  newicon: phrase('NewIcon'),
  color: phrase('Colour icon'),
  argb: phrase('True-colour icon'),
  png: phrase('PNG icon'),
};

const mostColorsOffered = 32;
export const linePrefix = 'line ';

export function iconValues(
  { typeIcon }: Pick<InfoState, 'typeIcon'>,
  icon: OpenIcon | undefined,
): InfoValues {
  const { kind = typeIcon?.kind, stack, defaultTool, position, highlight } = icon?.fields ?? {};
  const typed = { kind, stack, tool: defaultTool, x: position?.x, y: position?.y, highlight };
  return Object.fromEntries(
    Object.entries(typed).map(([name, value]) => [name, String(value ?? '')]),
  );
}

function withoutIconRows({ slot, fileInfos: [{ may }] }: InfoState): FormRow[] {
  if (slot?.fault)
    return [remark(slot.fault, 'error'), remark(message('Topaz leaves that file alone.'))];
  const text = slot?.icon
    ? message('Saving moves its icon to the trash.')
    : message('It has no icon file.');
  const help = message('That of its type; Save writes it');
  const giving = button(message('Give it an icon'), help, ['icon-edit', 'new']);
  return [remark(text), { ...giving, disabled: !may.writeIcon }];
}

function settingRows(info: InfoState, { images }: OpenIcon): FormRow[] {
  const kinds = Object.fromEntries(iconKinds.map((kind) => [kind, message(kind)]));
  const placed = {
    half: true,
    placeholder: message('free'),
    help: message("Its place in a Workbench's window"),
  };
  const help = message('Enter opens the file with this, if it exists here; {f} is the file');
  return [
    ...fact(message('File'), info.slot && baseName(info.slot.path)),
    ...fact(
      message('Format'),
      images ? message(generations[images.generation]) : message('Its pictures are damaged'),
    ),
    choiceRow(
      info,
      'kind',
      message('Kind'),
      kinds,
      message('What a Workbench takes its owner for'),
    ),
    textRow(info, 'stack', message('Stack'), {
      help: message('Bytes of stack that an Amiga gives the program'),
    }),
    textRow(info, 'tool', message('Default tool'), { completes: 'program', help }),
    textRow(info, 'x', message('Left'), placed),
    textRow(info, 'y', message('Top'), placed),
    remark(''),
    button(message('Common tools…'), message('The setting common_tools lists them'), ['icon-tool']),
    button(message('Delete the icon'), message('Save then moves it to the trash'), [
      'icon-edit',
      'delete',
    ]),
  ];
}

function toolTypeRows({ toolTypes }: InfoState): FormRow[] {
  const help = message('Insert adds a line, Ctrl-X removes this one, Alt-X disables or enables it');
  const lines = toolTypes.map(
    (line, index): FormRow => ({
      kind: 'text',
      name: linePrefix + index,
      label: String(index + 1),
      field: fieldOf(line),
      help,
    }),
  );
  const own = (label: string, words: string, what: string): FormRow =>
    button(label, words, ['tooltype', what], 'head');
  return [
    own(message('Add'), message('A line below the one last chosen'), 'add'),
    own(message('Remove'), message('The line last chosen'), 'remove'),
    own(message('Disable'), message('Puts that line in parentheses, or takes them away'), 'toggle'),
    own(message('Sort'), message('By name'), 'sort'),
    own(message('Merge…'), message("Adds another icon's lines, without duplicates"), 'merge'),
    ...(lines.length > 0 ? lines : [remark(message('It has no tooltypes.'), 'muted')]),
  ];
}

const hexOf = (color: number): string => `#${color.toString(16).padStart(6, '0')}`;

/** The most used first. */
function colorLabels(images: IconImages | undefined): Record<string, string> {
  const counts = new Map<number, number>();
  for (const color of images?.frames.flatMap(colorsOf) ?? [])
    if (color >= 0) counts.set(color, (counts.get(color) ?? 0) + 1);
  const colors = [...counts]
    .sort((first, second) => second[1] - first[1])
    .slice(0, mostColorsOffered);
  return Object.fromEntries(colors.map(([color]) => [hexOf(color), hexOf(color)]));
}

function imageRows(info: InfoState, { images }: OpenIcon): FormRow[] {
  const own = (label: string, help: string, what: string): FormRow =>
    button(label, help, ['icon-edit', what]);
  const states = { normal: message('normal'), selected: message('selected') };
  const highlights = {
    invert: message('invert'),
    backfill: message('backfill'),
    second: message('second picture'),
    none: message('none'),
  };
  return [
    choiceRow(
      info,
      'shown',
      message('Show'),
      states,
      message('Alt and the arrows scroll a large picture'),
    ),
    // A PNG icon has a second picture or not, and no say beyond that.
    {
      ...choiceRow(
        info,
        'highlight',
        message('Highlight'),
        highlights,
        message('How it looks while it is selected'),
      ),
      disabled: info.icon?.content.startsWith('iVBOR'),
    },
    own(message('Take from…'), message('Another icon, or a picture'), 'take'),
    own(
      message('Save as…'),
      message('Writes the picture in view as a PNG, or as an ILBM if named .iff'),
      'export',
    ),
    own(message('Copy'), message('For pasting into another icon'), 'copy'),
    own(message('Paste'), message('What was copied from an icon'), 'paste'),
    own(
      message('Exchange'),
      message('The normal and the selected picture change places'),
      'exchange',
    ),
    own(message('Flip across'), message('Left and right change places'), 'flip-x'),
    own(message('Flip over'), message('Top and bottom change places'), 'flip-y'),
    remark(''),
    choiceRow(
      info,
      'color',
      message('Colour'),
      colorLabels(images),
      message('The most used come first'),
    ),
    textRow(info, 'other', message('and'), {
      placeholder: '#rrggbb',
      help: message('The colour to swap it with, or to put in its place'),
    }),
    {
      kind: 'switch',
      name: 'alone',
      label: message('Only this picture'),
      on: info.values.alone === true,
      disabled: !images?.frames[1],
      help: message('Otherwise the colours change in the normal and the selected one'),
    },
    own(message('Swap'), message('The two colours change places'), 'swap'),
    own(message('Replace'), message('The first colour becomes the second'), 'replace'),
    own(
      message('Remap'),
      message('Swaps dark and light, as between Workbench 1.3 and 2.0'),
      'remap',
    ),
  ];
}

export function iconRows(info: InfoState): FormRow[] {
  const { icon, values, fileInfos } = info;
  if (!icon) return withoutIconRows(info);
  const page = { icon: settingRows, tooltypes: toolTypeRows }[String(values.page)] ?? imageRows;
  const readOnly = /^(shown|icon-edit (copy|export))$/;
  return page(info, icon).map((row) =>
    fileInfos[0].may.writeIcon || readOnly.test(row.name) ? row : { ...row, disabled: true },
  );
}

/** Backfill leaves the background as it is. */
function inverted(bitmap: Bitmap, keepsBackground: boolean): Bitmap {
  const colors = colorsOf(bitmap);
  const pixels = new Uint8Array(bitmap.pixels).map((byte, at) =>
    at % 4 === 3 || (keepsBackground && colors[at >> 2] === colors[0]) ? byte : 255 - byte,
  );
  return { ...bitmap, pixels };
}

export function shownFrame(
  { values }: InfoState,
  { frames: [normal, second] }: IconImages,
): Bitmap {
  if (values.page !== 'image' || values.shown !== 'selected' || values.highlight === 'none')
    return normal;
  // Later generations show their second picture whatever the old flags say.
  return (
    second ??
    (values.highlight === 'second' ? normal : inverted(normal, values.highlight === 'backfill'))
  );
}

export function figureOf(info: InfoState, settings: Settings): Figure | undefined {
  const { icon, values } = info;
  const images = icon ? icon.images : info.typeImages;
  if (!images || (icon && values.page === 'tooltypes')) return undefined;
  const bitmap = shownFrame(info, images);
  return {
    bitmap,
    aspect: images.aspect,
    scale: iconScale(settings),
    scroll: icon && values.page === 'image' ? info.scroll : undefined,
    onWheel: 'info-pan',
    caption: icon ? `${bitmap.width}×${bitmap.height}` : message("its type's icon"),
  };
}
