import { message } from '../base/messages.ts';

/** Set by the build, from package.json. */
declare const TOPAZ_VERSION: string;

export function version(): string {
  return `topaz ${TOPAZ_VERSION}\n`;
}

export function usage(): string {
  return message(`Usage: topaz [PATH|URL|-]... [OPTION]...
       topaz identify FILE... [--rules FILE]... [--light] [--no-crunched] [--json]
       topaz open [FILE...] [--rules FILE]... [--action LABEL] [--no-crunched] [--dry-run]
       topaz import FILE... [--dry-run]
       topaz export --format ider
       topaz find QUERY... [--in DIR]... [--catalog NAME|FILE]... [--all-catalogs]
             [--pattern] [--case] [--type f|d] [--no-icons] [--min-size N] [--max-size N]
             [--newer DATE] [--older DATE] [--content TEXT] [--count] [-0] [--json]
       topaz scan DIR|URL... --catalog NAME|FILE [--volume NAME] [--append] [--watch]
             [--if-exists replace|rename|skip] [--archives] [--no-icons] [--one-file-system]
       topaz catalog list [--json] | remove NAME [--volume NAME]
             | export NAME|FILE [--format text|csv|json|guide] [--volume NAME]
       topaz info FILE... [--json]
       topaz icon write FILE... [--force] [--keep LIST|none]
       topaz view FILE [--export OUT.png [--force]]
       topaz extract ARCHIVE... [--to DIR] [--encoding NAME]
             [--if-exists overwrite|skip|keep-both|newer]
       topaz shell [--port NAME]
       topaz send [--port NAME] COMMAND [ARG...] | state [PART]... | follow [EVENT]... | --list
       topaz prefs [types|buttons|keys|settings|themes]
       topaz check [--config-dir FOLDER]
       topaz init bash|zsh|fish

A file manager with cascading panes. Each PATH opens in a tab; a file opens its
folder with the cursor on it, and - lists the paths on standard input. A URL is
sftp://[user@]host[:port]/path. Inside, ? shows the keys and q quits.

  --cwd-file FILE        on quitting, write the current folder to FILE
  --chooser-file FILE|-  Enter writes the chosen paths to FILE and quits
  -0, --null             end each chosen path with a zero byte, not a newline
  --theme NAME           use this theme
  --set KEY=VALUE        change a setting for this run; may be repeated
  --port NAME            the name of the control port; else TOPAZ, TOPAZ.1, ...
  --config-dir FOLDER    read the configuration from FOLDER
  -h, --help             show this text
  -V, --version          show the version

  identify  print each file's type; --light goes by the name alone
  open      run each file's first action; with no file, choose some
  import    add the types of Amiga rule files to yours
  export    print the types as IDer.prefs
  find      search folders or catalogs for names
  scan      record a disk or folder in a catalog; --watch does each disk as it appears
  catalog   list, export or remove catalogs
  info      print each entry's size, mode, owner and icon
  icon      give each entry an Amiga icon of its type
  view      magnify a picture; into a pipe, print it
  extract   unpack zip, tar, 7z, rar, LhA and ISO
  shell     run your shell, with Topaz as a popup on Ctrl-O
  send      have a running Topaz run a command, or tell its state
  prefs     edit the file types, buttons, keys, settings and theme
  check     report mistakes in the configuration, and keys this terminal cannot send
  init      print a shell function that changes folder when Topaz quits
`);
}
