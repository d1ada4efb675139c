// Installs and builds whatever is missing or stale, and otherwise does nothing.
// It uses no packages, and prints only to stderr, so that `npm start` can stand in a pipe.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const checkout = fileURLToPath(new URL('..', import.meta.url));

function newest(...paths) {
  const times = paths.map((path) => {
    const status = statSync(join(checkout, path), { throwIfNoEntry: false });
    const inside = status?.isDirectory() ? readdirSync(join(checkout, path)) : [];
    return Math.max(status?.mtimeMs ?? 0, newest(...inside.map((name) => join(path, name))));
  });
  return Math.max(0, ...times);
}

function run(program, ...words) {
  const { status, error } = spawnSync(program, words, { cwd: checkout, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(
    `Setting Topaz up failed at "${program} ${words.join(' ')}". ${error?.message ?? ''}`,
  );
  process.exit(1);
}

const installed = newest('node_modules/.package-lock.json');
const complete = newest('node_modules/esbuild/package.json') > 0;
// Under `npm install` this script runs as `prepare`, perhaps before npm has noted its work.
const current =
  process.env.npm_lifecycle_event === 'prepare' || installed >= newest('package-lock.json') - 5000;
if (!complete || !current) {
  console.error('Installing what Topaz is built with…');
  // An install from a Git URL hands its own --global and --prefix down to this one.
  const here = ['--global=false', '--location=project', `--prefix=${checkout}`, '--dry-run=false'];
  run('npm', 'ci', '--include=dev', '--include=optional', '--ignore-scripts', ...here);
}
if (
  newest('dist/THIRD-PARTY-LICENCES.txt') <
  newest('source', 'scripts', 'config', 'locales', 'docs', 'package.json', 'package-lock.json')
) {
  run(process.execPath, 'scripts/build.js');
}

/**
 * For `npm install --global GIT-URL`, npm prepares a temporary clone by installing it, globally
 * too, and then unpacks the package through the link that this leaves, into the clone that it is
 * about to delete. Putting a folder back in place of that link makes the install hold.
 */
function mendGlobalGitInstall() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: preparing } = process.env;
  if (!prefix || preparing || !/\/tmp\/git-clone[^/]*\/$/.test(checkout)) return;
  const target = join(prefix, 'lib/node_modules/topaz-fm');
  if (!existsSync(target) || realpathSync(target) !== realpathSync(checkout)) return;
  unlinkSync(target);
  mkdirSync(target);
  // The packages that are not bundled have gone through the link already.
  for (const name of ['@lydell', 'koffi', '@koromix', 'sharp', '@img', 'detect-libc', 'semver']) {
    const [from, to] = [checkout, target].map((folder) => join(folder, 'node_modules', name));
    if (existsSync(from)) cpSync(from, to, { recursive: true });
  }
}

mendGlobalGitInstall();
