import { closest, distance } from 'fastest-levenshtein';
import { message } from './messages.ts';

/** Appends "Did you mean" to a complaint when one of the known words is near enough. */
export function withSuggestion(complaint: string, word: string, known: readonly string[]): string {
  const typed = word.toLowerCase().slice(0, 64);
  // Two letters in the wrong order are the likeliest slip, but count as two in the distance.
  const letters = (text: string): string => [...text].sort().join('');
  const shuffled = known.find(
    (candidate) => letters(candidate) === letters(typed) && distance(typed, candidate) <= 2,
  );
  const nearest = shuffled ?? (known.length > 0 ? closest(typed, known) : '');
  // Any two short words are only a slip or two apart.
  const slips = Math.min(typed.length - 2, Math.max(2, typed.length / 3));
  const suggestion =
    nearest && distance(typed, nearest) <= Math.max(0, slips)
      ? nearest
      : known.find((candidate) => typed.length > 2 && candidate.includes(typed));
  if (!suggestion) return complaint;
  return message('{complaint}. Did you mean "{suggestion}"?', { complaint, suggestion });
}
