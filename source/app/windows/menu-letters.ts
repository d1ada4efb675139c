import type { Item } from '../state/windows.ts';

/** These move in a menu or close it. */
const menuLetters = 'hjklq';

/** An item keeps the letter that it asks for if that is free, and else gets a free one of its label. */
export function withLetters(items: readonly Item[]): Item[] {
  const taken = new Set(menuLetters);
  const take = (letters: string): string | undefined => {
    const letter = [...letters].find((candidate) => !taken.has(candidate));
    if (letter) taken.add(letter);
    return letter;
  };
  return items
    .map((item) => ({ ...item, keys: take(item.keys ?? '') }))
    .map((item) => ({
      ...item,
      keys: item.keys ?? take(item.label.toLowerCase().replace(/[^a-z\d]/g, '')),
    }));
}
