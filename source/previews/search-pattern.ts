/** Searches ignore case unless the text has a capital. */
export function ignoresCase(query: string): boolean {
  return query === query.toLowerCase();
}

/** Finds the text in a line that has been decoded. */
export function searchPattern(query: string): RegExp {
  return new RegExp(query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), ignoresCase(query) ? 'gi' : 'g');
}
