import { type Color, isLight, mixColors, rgbColor } from '../terminal/color.ts';
import { backgroundHint, detectColorDepth, hasUtf8Locale } from '../terminal/environment.ts';
import type { Finish } from '../terminal/finish.ts';
import type { Display } from '../terminal/frame-encoder.ts';
import { glyphOf } from '../terminal/grid.ts';
import type { Style } from '../terminal/style.ts';
import { LsColors } from './ls-colors.ts';
import type { Settings } from './schema.ts';
import { parseColor } from './style-words.ts';
import {
  type Role,
  roles,
  type Section,
  type ThemeOptions,
  type ThemeSheet,
} from './theme-file.ts';

/** A theme as it applies to this terminal. */
export interface Theme extends Omit<ThemeOptions, 'inherits'> {
  readonly display: Display;
  /** Whether the terminal's own background is. */
  readonly light: boolean;
  readonly styles: Readonly<Record<Role, Style>>;
  /** The background of a tinted cursor row. */
  readonly tint: Color;
  readonly finishes: Readonly<Record<'layer' | 'taskbar', Finish | undefined>>;
  readonly lsColors: LsColors | undefined;
  /** Like those of LS_COLORS, the colours of file types are made for the terminal's own background. */
  readonly typeColors: boolean;
}

export type ThemeSettings = Pick<
  Settings,
  'selection' | 'background' | 'colors' | 'ls_colors' | 'characters'
>;

const usualBackgrounds = { dark: rgbColor(16, 16, 16), light: rgbColor(255, 255, 255) };

function shadeOf(
  settings: ThemeSettings,
  reported: Color | undefined,
): 'dark' | 'light' | undefined {
  if (settings.background !== 'auto') return settings.background;
  if (reported === undefined) return backgroundHint(process.env);
  return isLight(reported) ? 'light' : 'dark';
}

/** A tint only colours the background, so that the text stays legible on a light or a dark one. */
const tintShare = 0.3;

function finishOf(
  options: Omit<ThemeOptions, 'inherits'>,
  kind: 'layer' | 'taskbar',
  { background: plain = 0 }: Style,
  behind: Color | undefined,
): Finish | undefined {
  const [tint, pattern] = [options[`${kind}_tint`], options[`${kind}_pattern`]];
  const share = options[`${kind}_see_through`] / 100;
  if (!tint && !pattern && share === 0) return undefined;
  const own = behind && (plain || behind);
  return {
    plain,
    color: own && (tint ? mixColors(own, parseColor(tint.toLowerCase()), tintShare) : own),
    share,
    pattern: [...pattern].map(glyphOf),
    behind: behind ?? 0,
    ink: behind && isLight(behind) ? usualBackgrounds.dark : usualBackgrounds.light,
  };
}

export function resolveTheme(
  sheets: readonly ThemeSheet[],
  settings: ThemeSettings,
  reportedBackground: Color | undefined,
): Theme {
  const depth = settings.colors === 'auto' ? detectColorDepth(process.env) : settings.colors;
  const ascii =
    settings.characters === 'auto' ? !hasUtf8Locale(process.env) : settings.characters === 'ascii';
  const shade = shadeOf(settings, reportedBackground);

  let applying: Section[] = shade ? ['styles', shade] : ['styles'];
  if (depth === '16') applying.push('few_colors');
  if (depth === 'none') applying = ['no_colors'];
  const styles = Object.fromEntries(roles.map((role) => [role, {}])) as Record<Role, Style>;
  const options: Omit<ThemeOptions, 'inherits'> = {
    border: 'round',
    selection: 'solid',
    shadows: true,
    layer_tint: '',
    layer_see_through: 0,
    layer_pattern: '',
    taskbar_tint: '',
    taskbar_see_through: 0,
    taskbar_pattern: '',
    taskbar_border: true,
  };
  for (const sheet of sheets) {
    Object.assign(options, sheet.options);
    Object.assign(styles, ...applying.map((section) => sheet.sections[section]));
  }

  // A tint needs a known background to mix with, and enough colours to show the mixture.
  const behind = styles.pane.background || reportedBackground || (shade && usualBackgrounds[shade]);
  const canTint = behind !== undefined && depth !== '16' && depth !== 'none';
  const selection = settings.selection === 'theme' ? options.selection : settings.selection;
  const wantsLsColors =
    settings.ls_colors === 'auto' ? !styles.pane.background : settings.ls_colors === 'always';
  const { LS_COLORS } = process.env;
  return {
    ...options,
    display: { depth, ascii },
    light: shade === 'light',
    styles,
    selection: selection === 'tinted' && !canTint ? 'solid' : selection,
    tint: mixColors(behind ?? 0, styles.cursor.background ?? 0, 0.3),
    finishes: {
      layer: finishOf(options, 'layer', styles.pane, canTint ? behind : undefined),
      taskbar: finishOf(options, 'taskbar', styles.bar, canTint ? behind : undefined),
    },
    typeColors: !styles.pane.background && depth !== 'none',
    lsColors: LS_COLORS && wantsLsColors && depth !== 'none' ? new LsColors(LS_COLORS) : undefined,
  };
}
