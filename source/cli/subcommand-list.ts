// One description of the command line, for --help, the man page and the shells' completions.
import { type Phrase, phrase } from '../base/messages.ts';

export interface Synopsis {
  readonly name: string;
  /** What follows the name. Words in lower case are written as they stand. */
  readonly words: string;
  readonly help: Phrase;
}

export const browsing = {
  words: '[PATH|URL|-]... [OPTION]...',
  help: phrase(
    'A file manager with cascading panes. Each PATH opens in a tab; a file opens its folder with the cursor on it, and - lists the paths on standard input. A URL is sftp://[user@]host[:port]/path or rclone://remote/path. Inside, ? shows the keys, M the manual, and q quits.',
  ),
};

export const browsingOptions: readonly (readonly [string, Phrase])[] = [
  ['--cwd-file FILE', phrase('on quitting, write the current folder to FILE')],
  [
    '--chooser-file FILE',
    phrase('Enter writes the chosen paths to FILE, or to - for standard output, and quits'),
  ],
  ['-0, --null', phrase('end each chosen path with a zero byte, not a newline')],
  ['--theme NAME', phrase('use this theme')],
  ['--set KEY=VALUE', phrase('change a setting for this run; may be repeated')],
  ['--port NAME', phrase('the name of the control port; else TOPAZ, TOPAZ.1, ...')],
  ['--config-dir DIR', phrase('read the configuration from DIR')],
  ['-h, --help', phrase('show this text')],
  ['-V, --version', phrase('show the version')],
];

const entry = (name: string, words: string, help: Phrase): Synopsis => ({ name, words, help });

export const synopses: readonly Synopsis[] = [
  entry(
    'identify',
    'FILE... [--rules FILE]... [--light] [--no-crunched] [--json]',
    phrase("print each file's type; --light goes by the name alone"),
  ),
  entry(
    'open',
    '[FILE...] [--rules FILE]... [--action LABEL] [--no-crunched] [--dry-run]',
    phrase("run each file's first action; with no file, choose some"),
  ),
  entry('import', 'FILE... [--dry-run]', phrase('add the types of Amiga rule files to yours')),
  entry('export', '--format ider', phrase('print the types as IDer.prefs')),
  entry(
    'find',
    'QUERY... [--in DIR]... [--catalog NAME|FILE]... [--all-catalogs] [--pattern] [--case] [--type f|d] [--no-icons] ' +
      '[--min-size N] [--max-size N] [--newer DATE] [--older DATE] [--content TEXT] [--count] [-0] [--json]',
    phrase('search folders, archives, servers or catalogs for names'),
  ),
  entry(
    'scan',
    'DIR|URL... --catalog NAME|FILE [--volume NAME] [--append] [--watch] [--if-exists replace|rename|skip] ' +
      '[--archives] [--no-icons] [--one-file-system]',
    phrase('record a disk or folder in a catalog; --watch does each disk as it appears'),
  ),
  entry(
    'catalog',
    'list|export|remove [NAME|FILE] [--format text|csv|json|guide] [--volume NAME] [--json]',
    phrase('list, export or remove catalogs'),
  ),
  entry('info', 'FILE... [--json]', phrase("print each entry's size, mode, owner and icon")),
  entry(
    'icon',
    'write FILE... [--force] [--keep LIST]',
    phrase('give each entry an Amiga icon of its type'),
  ),
  entry(
    'view',
    'FILE [--export FILE] [--force]',
    phrase('magnify a picture; into a pipe, print it'),
  ),
  entry(
    'extract',
    'ARCHIVE... [--to DIR] [--if-exists overwrite|skip|keep-both|newer] [--encoding NAME]',
    phrase('unpack zip, tar, 7z, rar, LhA and ISO'),
  ),
  entry('shell', '[--port NAME]', phrase('run your shell, with Topaz as a popup on Ctrl-O')),
  entry(
    'send',
    '[--port NAME] [--list] COMMAND [ARG...]',
    phrase('have a running Topaz run a command; state and follow tell what it is doing'),
  ),
  entry(
    'prefs',
    '[types|buttons|keys|settings|themes]',
    phrase('edit the file types, buttons, keys, settings and theme'),
  ),
  entry(
    'check',
    '[--config-dir DIR]',
    phrase('report mistakes in the configuration, and keys this terminal cannot send'),
  ),
  entry(
    'init',
    'bash|zsh|fish [--completions]',
    phrase('print completions, and a shell function that changes folder when Topaz quits'),
  ),
];
