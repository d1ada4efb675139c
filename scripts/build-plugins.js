import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { basename } from 'node:path';

const require = createRequire(import.meta.url);

/** Files under a `lazy/` folder are bundled apart, so that they are read only if needed. */
export const lazyFilesApart = {
  name: 'lazy files apart',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\.?\/lazy\// }, ({ path }) => ({
      path: `./${basename(path, '.ts')}.cjs`,
      external: true,
    }));
  },
};

/** Not needed for the first frame, and used only for their functions and classes. */
const lateBuiltins =
  /^(node:)?(v8|vm|crypto|zlib|child_process|worker_threads|fs\/promises|timers\/promises|stream\/consumers)$/;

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
export const importsAsRequires = {
  name: 'imports as requires',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[\w:/-]+$|\/(devtools|ErrorOverview)\.js$/ }, ({ path, kind }) => {
      // Topaz ends on an error in a layer, so Ink never draws one.
      if (/\/(devtools|ErrorOverview)\.js$/.test(path)) return { path, namespace: 'left-out' };
      // Each file that imports React would otherwise make its own copy of React's exports.
      const standsIn = isBuiltin(path) || /^react(\/jsx-runtime)?$/.test(path);
      if (standsIn && kind === 'import-statement') return { path, namespace: 'stand-in' };
      return isBuiltin(path) ? { external: true } : undefined;
    });
    onLoad({ filter: /./, namespace: 'left-out' }, () => ({
      contents: 'export default () => null',
    }));
    onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: standIn(path),
      resolveDir: '.',
    }));
  },
};

/** Topaz has no use for terminal-image's GIF player and iTerm2 drawing, or blessed's terminal widget. */
export const withoutExtras = {
  name: 'without extras',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(render-gif|term-img|term\.js|pty\.js)$/ }, ({ path }) => ({
      path,
      namespace: 'left-out',
    }));
    onLoad({ filter: /./, namespace: 'left-out' }, () => ({
      contents: 'export default undefined',
    }));
  },
};

/** blessed finds its widgets by computed names, and its spare terminal description beside its source. */
export const blessedInBundle = {
  name: 'blessed in a bundle',
  setup({ onLoad }) {
    onLoad({ filter: /\/blessed\/lib\/(widget|tput)\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8')
        .replace("require('./widgets/' + file)", "require('./widgets/' + file + '.js')")
        .replaceAll("'/../usr/", "'/terminfo-"),
    }));
  },
};
