// Bundles Topaz into dist/, which then needs nothing from node_modules.
import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licenceNotices } from './licences.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const require = createRequire(import.meta.url);
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const readable = Boolean(process.env.TOPAZ_DEBUG);
const bundled = new Set();

async function bundle(options) {
  const result = await build({
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    minify: !readable,
    legalComments: 'none',
    metafile: true,
    logLevel: 'warning',
    ...options,
  });
  for (const output of Object.values(result.metafile.outputs)) {
    for (const input of Object.keys(output.inputs)) bundled.add(input);
  }
  return result;
}

/** Files under a `lazy/` folder are bundled apart, so that a runner reads them only if needed. */
const lazyFilesApart = {
  name: 'lazy files apart',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/lazy\// }, ({ path }) => ({
      path: `./${basename(path, '.ts')}.cjs`,
      external: true,
    }));
  },
};

/** Not needed for the first frame, and used only for their functions and classes. */
const lateBuiltins = /^(node:)?(v8|child_process|worker_threads|fs\/promises|timers\/promises)$/;

function lateStandIn(name) {
  const forward = (key) =>
    `export function ${key}(...values) {
      const { ${key}: real } = require('${name}');
      return new.target ? new real(...values) : real(...values);
    }`;
  return Object.keys(require(name))
    .filter((key) => typeof require(name)[key] === 'function')
    .map(forward)
    .join('');
}

/** Reads only the exports that are used: many of the others are getters that load more of Node. */
function standIn(name) {
  if (lateBuiltins.test(name)) return lateStandIn(name);
  const named = Object.keys(require(name))
    .filter((key) => key !== 'default')
    .map((key) => `export const ${key} = /* @__PURE__ */ $pick('${key}');`);
  return `const $module = require('${name}'); export default $module;
    function $pick(key) { return $module[key]; } ${named.join('')}`;
}

/**
 * Ink awaits at its top level, which only a module may do, while only a script can be cached.
 * So the program is bundled as a module with no imports left and wrapped in an async function.
 */
const importsAsRequires = {
  name: 'imports as requires',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[\w:/-]+$|\/devtools\.js$/ }, ({ path, kind }) => {
      if (path.endsWith('devtools.js')) return { path, namespace: 'left-out' };
      // Each file that imports React would otherwise make its own copy of React's exports.
      const standsIn = isBuiltin(path) || /^react(\/jsx-runtime)?$/.test(path);
      if (standsIn && kind === 'import-statement') return { path, namespace: 'stand-in' };
      return isBuiltin(path) ? { external: true } : undefined;
    });
    onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: '' }));
    onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: standIn(path),
      resolveDir: '.',
    }));
  },
};

const besideDist = (levels) =>
  `const TOPAZ_PACKAGE_FOLDER = __dirname + '${'/..'.repeat(levels)}';`;

async function buildProgram() {
  await bundle({
    entryPoints: ['source/cli/main.ts'],
    outfile: 'dist/program.js',
    format: 'esm',
    plugins: [importsAsRequires],
    // Ink's one dynamic import of a built-in module becomes a require.
    supported: { 'dynamic-import': false },
    alias: { 'string-width': './source/ui/ink/string-width.ts' },
    inject: ['source/ui/ink/lazy-segmenter.ts'],
    define: {
      'process.env.NODE_ENV': '"production"',
      'Intl.Segmenter': 'LazySegmenter',
      // Yoga would load Node's whole HTTP client to fetch its WebAssembly from a data URL.
      fetch: 'undefined',
      'import.meta.url': '""',
      'import.meta': '{}',
      TOPAZ_VERSION: JSON.stringify(version),
    },
    banner: {
      js: '(async function (require, TOPAZ_PACKAGE_FOLDER, TOPAZ_SAVE_CODE_CACHE) {"use strict";',
    },
    footer: { js: '})' },
  });
  // The launcher reads the program as Latin-1, which is fastest, so it must be ASCII.
  const asEscape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const program = readFileSync('dist/program.js', 'utf8').replace(/[^\0-\x7f]/g, asEscape);
  writeFileSync('dist/program.js', program);
  await bundle({
    entryPoints: { topaz: 'source/cli/launcher.ts' },
    plugins: [importsAsRequires],
    outdir: 'dist',
    define: { TOPAZ_BUILD: JSON.stringify(createHash('sha256').update(program).digest('hex')) },
    banner: { js: `#!/usr/bin/env node\n${besideDist(1)}` },
  });
  chmodSync('dist/topaz.cjs', 0o755);
}

async function buildRunner() {
  const lazyFiles = readdirSync('source/previews/lazy').map(
    (name) => `source/previews/lazy/${name}`,
  );
  await bundle({
    entryPoints: ['source/cli/disk-runner.ts', ...lazyFiles],
    entryNames: '[name]',
    outdir: 'dist',
    plugins: [lazyFilesApart],
    supported: { 'dynamic-import': false },
    banner: { js: besideDist(1) },
  });
}

async function buildGrammars() {
  const table = await bundle({
    entryPoints: ['source/previews/languages.ts'],
    format: 'esm',
    write: false,
  });
  const { languageTable } = await import(
    `data:text/javascript,${encodeURIComponent(table.outputFiles[0].text)}`
  );
  await bundle({
    entryPoints: Object.keys(languageTable).map((name) =>
      require.resolve(`highlight.js/lib/languages/${name}`),
    ),
    outdir: 'dist/languages',
  });
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([buildProgram(), buildRunner(), buildGrammars()]);
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licenceNotices(bundled));
