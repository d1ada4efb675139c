// Bundles Topaz into dist/, which then needs only the optional packages from node_modules.
import { createHash } from 'node:crypto';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { build } from 'esbuild';
import { parse } from 'smol-toml';
import {
  blessedInBundle,
  importsAsRequires,
  lazyFilesApart,
  withoutExtras,
} from './build-plugins.js';
import { fontBitmaps, fontFile } from './font.js';
import { licenceNotices } from './licences.js';
import { forTerminal } from './manual.js';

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

const besideDist = "const TOPAZ_PACKAGE_FOLDER = __dirname + '/..';";

async function buildProgram() {
  await bundle({
    entryPoints: ['source/cli/main.ts'],
    outfile: 'dist/program.js',
    format: 'esm',
    plugins: [importsAsRequires, lazyFilesApart],
    // Ink's one dynamic import of a built-in module becomes a require.
    supported: { 'dynamic-import': false },
    alias: {
      'string-width': './source/app/ui/ink/string-width.ts',
      'signal-exit': './source/app/ui/ink/signal-exit.ts',
    },
    inject: ['source/app/ui/ink/lazy-segmenter.ts'],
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
    banner: { js: `#!/usr/bin/env node\n${besideDist}` },
  });
  chmodSync('dist/topaz.cjs', 0o755);
}

async function buildRunner() {
  const lazyFiles = readdirSync('source', { recursive: true })
    .filter((name) => /\/lazy\/[^/]+\.ts$/.test(name))
    .map((name) => `source/${name}`);
  await bundle({
    entryPoints: [
      ...['disk', 'job', 'walk', 'seven-zip'].map((name) => `source/cli/${name}-runner.ts`),
      ...lazyFiles,
    ],
    entryNames: '[name]',
    outdir: 'dist',
    plugins: [lazyFilesApart, withoutExtras, blessedInBundle],
    // They hold a binary for each platform, so they cannot be bundled.
    external: ['@lydell/node-pty', 'koffi', 'sharp'],
    supported: { 'dynamic-import': false },
    banner: { js: besideDist },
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

async function buildQuick() {
  const shared = {
    plugins: [importsAsRequires, lazyFilesApart],
    external: ['koffi'],
    supported: { 'dynamic-import': false },
  };
  await bundle({
    ...shared,
    entryPoints: ['source/cli/extract-main.ts'],
    outdir: 'dist',
    banner: { js: besideDist },
  });
  await bundle({
    ...shared,
    entryPoints: ['source/cli/quick-main.ts'],
    outfile: 'dist/quick.js',
    banner: { js: '(function (require, TOPAZ_PACKAGE_FOLDER) {' },
    footer: { js: '})' },
  });
  const compiled = new Script(readFileSync('dist/quick.js', 'utf8')).createCachedData();
  writeFileSync(`dist/quick-${process.arch}-${process.version}`, compiled);
}

/** 7-Zip stays as it comes, in files of its own, so that it can be replaced as its licence asks. */
function copySevenZip() {
  mkdirSync('dist/7-zip');
  for (const name of ['7zz.umd.js', '7zz.wasm', 'License.txt', 'unRarLicense.txt'])
    copyFileSync(`node_modules/7z-wasm/${name}`, `dist/7-zip/${name}`);
  writeFileSync('dist/7-zip/package.json', '{ "type": "commonjs" }\n');
  bundled.add('node_modules/7z-wasm/7zz.wasm');
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([buildProgram(), buildRunner(), buildQuick(), buildGrammars()]);
for (const name of ['types', 'keys', 'buttons', 'start']) {
  const { version: _, ...data } = parse(readFileSync(`config/${name}.toml`, 'utf8'));
  writeFileSync(`dist/${name}.json`, JSON.stringify(data));
}
mkdirSync('dist/locales');
for (const name of readdirSync('locales').filter((own) => own !== 'en.toml')) {
  const { version: _, ...data } = parse(readFileSync(`locales/${name}`, 'utf8'));
  writeFileSync(`dist/locales/${name.replace('.toml', '.json')}`, JSON.stringify(data));
}
mkdirSync('dist/manual');
for (const name of readdirSync('docs').filter((own) => own.endsWith('.md')))
  writeFileSync(
    `dist/manual/${name.replace(/md$/, 'txt')}`,
    forTerminal(readFileSync(`docs/${name}`, 'utf8')),
  );
copySevenZip();
copyFileSync('source/cli/askpass.sh', 'dist/askpass');
chmodSync('dist/askpass', 0o755);
copyFileSync(require.resolve('blessed/usr/xterm'), 'dist/terminfo-xterm');
writeFileSync('dist/font.z', await fontBitmaps());
bundled.add(fontFile);
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licenceNotices(bundled));
