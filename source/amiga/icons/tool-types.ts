// Lines of `NAME` or `NAME=value`. In parentheses, a line no longer matches its name.

const nameOf = (line: string): string => line.split('=', 1)[0]?.trim().toUpperCase() ?? '';

/** Empty for a bare name; nothing if there is no such line. */
export function findToolType(lines: readonly string[], name: string): string | undefined {
  const line = lines.find((own) => nameOf(own) === name);
  return line?.replace(/^[^=]*=?/, '').trim();
}

/** Sets each name in its place, or at the end; one without a value is removed. */
export function withToolTypes(
  lines: readonly string[],
  values: Readonly<Record<string, string | undefined>>,
): string[] {
  const written = (name: string): string[] =>
    values[name] === undefined ? [] : [`${name}=${values[name]}`];
  const present = lines.map(nameOf);
  const kept = lines.flatMap((line, index) => {
    const name = present[index] ?? '';
    if (!Object.hasOwn(values, name)) return line;
    return present.indexOf(name) === index ? written(name) : [];
  });
  const added = Object.keys(values).filter((name) => !present.includes(name));
  return [...kept, ...added.flatMap(written)];
}

export const isDisabled = (line: string): boolean => /^\(.*\)$/s.test(line);

const enabled = (line: string): string => (isDisabled(line) ? line.slice(1, -1) : line);

export function toggled(line: string): string {
  return isDisabled(line) ? enabled(line) : `(${line})`;
}

/** By name alone, since of two lines with one name the first counts. */
export function sortedToolTypes(lines: readonly string[]): string[] {
  return lines.toSorted((first, second) =>
    nameOf(enabled(first)).localeCompare(nameOf(enabled(second)), 'en'),
  );
}

export function mergedToolTypes(own: readonly string[], others: readonly string[]): string[] {
  const keyOf = (line: string): string => `${nameOf(line)}=${findToolType([line], nameOf(line))}`;
  const known = new Set(own.map(keyOf));
  return [...own, ...others.filter((line) => !known.has(keyOf(line)) && known.add(keyOf(line)))];
}
