/** `count` names or lines such as `file-001`. */
export function numbered(prefix, count, digits = 3) {
  return Array.from({ length: count }, (_, index) => prefix + `${index + 1}`.padStart(digits, '0'));
}

/** Empty files of these names, or folders where a name ends in a slash. */
export function emptyFiles(names) {
  return Object.fromEntries(names.map((name) => [name, '']));
}
