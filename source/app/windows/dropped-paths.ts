import { attempt } from '../../base/errors.ts';
import { homePath, type Path, typedPath } from '../../base/path.ts';

/** Terminals give a dropped file bare, in quotes, with backslashes, or as a URL. */
export function droppedPaths(pasted: string): Path[] {
  const text = pasted.trim();
  const unquoted = text.replace(
    /'([^']*)'|"([^"]*)"|\\(.)/g,
    (_, single, double, escaped) => single ?? double ?? escaped,
  );
  const url = attempt(() => decodeURIComponent(/^file:\/\/[^/]*(\/.*)$/.exec(text)?.[1] ?? ''));
  return [...new Set([text, unquoted, url ?? ''])]
    .filter((own) => /^~?\/[^\0]*$/.test(own))
    .map((own) => typedPath(homePath(), own));
}
