import type { ColorDepth } from './color.ts';

type Environment = Readonly<Record<string, string | undefined>>;

export function detectColorDepth(environment: Environment): ColorDepth {
  const { NO_COLOR, COLORTERM = '', TERM = '' } = environment;
  if (NO_COLOR || /^vt\d|-m(ono)?$/.test(TERM)) return 'none';
  if (/^(truecolor|24bit)$/.test(COLORTERM)) return '24-bit';
  // SSH passes TERM on but not COLORTERM, so these are known by name.
  if (/direct|kitty|ghostty|alacritty|foot|wezterm/.test(TERM)) return '24-bit';
  return TERM.includes('256') ? '256' : '16';
}

export function hasUtf8Locale({ LC_ALL, LC_CTYPE, LANG }: Environment): boolean {
  return /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '');
}

/** Some terminals give their colours in COLORFGBG, the background last. */
export function backgroundHint({ COLORFGBG }: Environment): 'dark' | 'light' | undefined {
  const background = /;(\d+)$/.exec(COLORFGBG ?? '')?.[1];
  if (background === undefined) return undefined;
  return background === '7' || background === '15' ? 'light' : 'dark';
}
