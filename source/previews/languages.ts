import { extensionOf } from '../base/path.ts';
import { interpreterOf } from './interpreter.ts';

/** Each grammar of highlight.js that is shipped, with the extensions and names that it is for. */
export const languageTable: Readonly<Record<string, string>> = {
  ada: 'ada adb ads',
  awk: 'awk',
  bash: 'sh bash zsh ksh dash env .bashrc .bash_profile .bash_logout .zshrc .profile .env pkgbuild',
  basic: 'bas',
  c: 'c h',
  clojure: 'clj cljs edn',
  cmake: 'cmake cmakelists.txt',
  cpp: 'cpp cc cxx hpp hh hxx ino',
  csharp: 'cs',
  css: 'css',
  dart: 'dart',
  delphi: 'pas',
  diff: 'diff patch',
  dockerfile: 'dockerfile containerfile',
  dos: 'bat cmd',
  elixir: 'ex exs',
  erlang: 'erl hrl',
  fortran: 'f90 f95',
  go: 'go',
  graphql: 'graphql gql',
  groovy: 'groovy gradle jenkinsfile',
  haskell: 'hs',
  ini: 'ini toml cfg conf service desktop .gitconfig .editorconfig .npmrc cargo.lock',
  java: 'java',
  javascript: 'js mjs cjs jsx node',
  json: 'json jsonc jsonl webmanifest',
  julia: 'jl',
  kotlin: 'kt kts',
  latex: 'tex sty',
  less: 'less',
  lisp: 'lisp el',
  lua: 'lua',
  makefile: 'mk makefile gnumakefile',
  markdown: 'md markdown mdx',
  nginx: 'nginx.conf',
  nim: 'nim',
  nix: 'nix',
  objectivec: 'm mm',
  ocaml: 'ml mli',
  perl: 'pl pm perl',
  php: 'php',
  powershell: 'ps1',
  properties: 'properties',
  protobuf: 'proto',
  python: 'py pyi python',
  r: 'r',
  ruby: 'rb ruby gemfile rakefile',
  rust: 'rs',
  scala: 'scala sbt',
  scheme: 'scm rkt',
  scss: 'scss',
  sql: 'sql',
  swift: 'swift',
  tcl: 'tcl',
  typescript: 'ts mts cts tsx',
  vim: 'vim .vimrc',
  x86asm: 'asm s',
  xml: 'xml html htm xhtml svg plist xsl vue svelte',
  yaml: 'yaml yml',
};

const byWord = new Map(
  Object.entries(languageTable).flatMap(([language, words]) =>
    words.split(' ').map((word) => [word, language] as const),
  ),
);

/** The program that a `#!` line runs, without its version. */
/** By the whole name, the extension, or the interpreter on a `#!` line. */
export function languageOf(name: string, firstLine: string): string | undefined {
  // A file that is merely called "c" or "go" is not in that language.
  const byName = byWord.get(name.length > 5 || name.startsWith('.') ? name.toLowerCase() : '');
  const byInterpreter = byWord.get(interpreterOf(firstLine.slice(0, 200))?.split('-')[0] ?? '');
  const extension = extensionOf(name);
  return extension ? (byName ?? byWord.get(extension) ?? byInterpreter) : (byInterpreter ?? byName);
}
