// Checks the rules for imports that docs/architecture.md gives. The linter rules out cycles.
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
const featureList = 'cli/features.ts';
/** Nothing but the list may import these, so that each can be deleted. */
const removable = ['disk-usage', 'magnifier', 'preferences'];
const source = process.argv[2] ?? fileURLToPath(new URL('../source', import.meta.url));

const layerOf = (name) => name.split('/')[0];
const featureOf = (name) => /^features\/([^/]+)/.exec(name)?.[1];

function faultOfImport(name, specifier) {
  const own = layerOf(name);
  if (/^(react|ink)\b/.test(specifier) && own !== 'app' && own !== 'features')
    return `imports ${specifier} outside app and features`;
  if (!specifier.startsWith('.')) return undefined;
  const target = relative(source, join(source, dirname(name), specifier));
  if (layers.indexOf(layerOf(target)) < layers.indexOf(own))
    return `imports upward from ${layerOf(target)}`;
  const feature = featureOf(target);
  if (!feature || feature === featureOf(name) || name === featureList) return undefined;
  if (removable.includes(feature)) return `imports from ${feature}, which must stay removable`;
  if (own === 'features' && target !== `features/${feature}/index.ts`)
    return `imports from ${feature} past its index.ts`;
  return undefined;
}

function faultsOf(name) {
  if (!layers.includes(layerOf(name)))
    return [`is in no layer; add "${layerOf(name)}" to the list`];
  const text = readFileSync(join(source, name), 'utf8');
  const imports = text.matchAll(/\b(?:from|import)\s*\(?\s*'([\w@.][^'\s]*)'/g);
  const faults = [...imports].flatMap(([, specifier]) => faultOfImport(name, specifier) ?? []);
  // Subcommands load every record, and must not wait for Ink.
  const loadsInk = /^(import|export) (?!type )[^;]*from '(ink|react|[^']*\.tsx)';/m.test(text);
  const isPlain = featureOf(name) && name.endsWith('.ts');
  return isPlain && loadsInk ? [...faults, 'loads Ink; only .tsx files of a feature may'] : faults;
}

const files = readdirSync(source, { recursive: true }).filter((name) => /\.tsx?$/.test(name));
const faults = files.flatMap((name) => faultsOf(name).map((fault) => `source/${name} ${fault}`));
console.log(
  faults.length > 0 ? faults.join('\n') : `Imports of ${files.length} files follow the rules.`,
);
process.exitCode = faults.length > 0 ? 1 : 0;
