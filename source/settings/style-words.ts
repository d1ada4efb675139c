import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { withSuggestion } from '../base/suggest.ts';
import { type Color, defaultColor, paletteColor, rgbColor } from '../terminal/color.ts';
import { attributes, type Style } from '../terminal/style.ts';

const hues = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const colorNames = [...hues, ...hues.map((hue) => `bright-${hue}`)];
const attributeBits = new Map(Object.entries(attributes));

export function parseColor(word: string): Color {
  if (word === 'default') return defaultColor;
  if (colorNames.includes(word)) return paletteColor(colorNames.indexOf(word));
  if (/^\d+$/.test(word) && Number(word) < 256) return paletteColor(Number(word));
  if (/^#([\da-f]{3}){1,2}$/.test(word)) {
    const digits = word.length === 4 ? word.slice(1).replace(/./g, '$&$&') : word.slice(1);
    const value = Number.parseInt(digits, 16);
    return rgbColor(value >> 16, value >> 8, value);
  }
  const complaint = message('"{word}" is not a colour', { word });
  throw new Refusal(withSuggestion(complaint, word, [...colorNames, ...attributeBits.keys()]));
}

/** Reads a style such as `bold #ffaa00 on blue`. */
export function parseStyle(text: string): Style {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  let style: Style = { attributes: 0 };
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const bit = attributeBits.get(word);
    if (bit) style = { ...style, attributes: (style.attributes ?? 0) | bit };
    else if (word === 'on') style = { ...style, background: parseColor(words.shift() ?? '') };
    else style = { ...style, foreground: parseColor(word) };
  }
  return style;
}
