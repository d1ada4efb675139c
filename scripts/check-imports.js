// Imports run downward through these layers, and only `ui` knows React and Ink.
// The linter rules out cycles within a layer.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const layers = [
  'cli',
  'features',
  'app',
  'jobs',
  'search',
  'previews',
  'actions',
  'file-systems',
  'places',
  'workers',
  'file-types',
  'amiga',
  'settings',
  'terminal',
  'base',
];
const source = process.argv[2] ?? fileURLToPath(new URL('../source', import.meta.url));

const layerOf = (path) => relative(source, path).split('/')[0];

function faultsOf(file) {
  const own = layerOf(file);
  if (!layers.includes(own)) return [`is in no layer; add "${own}" to the list`];
  const imports = readFileSync(file, 'utf8').matchAll(
    /\b(?:from|import)\s*\(?\s*'([\w@.][^'\s]*)'/g,
  );
  return [...imports].flatMap(([, specifier]) => {
    if (/^(react|ink)\b/.test(specifier) && own !== 'ui') return `imports ${specifier} outside ui`;
    const other = specifier.startsWith('.') ? layerOf(join(dirname(file), specifier)) : own;
    return layers.indexOf(other) < layers.indexOf(own) ? `imports upward from ${other}` : [];
  });
}

const files = readdirSync(source, { recursive: true }).filter((name) => /\.tsx?$/.test(name));
const faults = files.flatMap((name) =>
  faultsOf(join(source, name)).map((fault) => `source/${name} ${fault}`),
);
console.log(
  faults.length > 0 ? faults.join('\n') : `Imports of ${files.length} files run downward.`,
);
process.exitCode = faults.length > 0 ? 1 : 0;
