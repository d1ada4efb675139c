import { userFolder } from '../base/folders.ts';
import { message } from '../base/messages.ts';
import { themeNames } from '../settings/theme-file.ts';
import { browsingOptions, synopses } from './subcommand-list.ts';

interface Grammar {
  /** Empty for browsing. */
  readonly name: string;
  /** What its first word may be, if that is no file. */
  readonly first: readonly string[];
  readonly options: readonly {
    flag: string;
    value: string | undefined;
    choices: readonly string[];
  }[];
  readonly takesFiles: boolean;
}

const choicesIn = (word = ''): string[] => (/^[a-z|-]+$/.test(word) ? word.split('|') : []);

function grammarOf(
  name: string,
  words: string,
  first = choicesIn(/^\[?([a-z][^\s\]]*)/.exec(words)?.[1]),
): Grammar {
  const options = Array.from(
    words.matchAll(/(--[a-z-]+)(?: ([^-[\s][^\s\]]*))?/g),
    ([, flag = '', value]) => ({
      flag,
      value,
      choices:
        flag === '--theme'
          ? themeNames(userFolder('CONFIG')).filter((own) => /^[\w.-]+$/.test(own))
          : choicesIn(value),
    }),
  );
  const takesFiles = name === '' || /FILE|DIR|ARCHIVE/.test(words.split('--')[0] ?? '');
  return { name, first, options, takesFiles };
}

const names = synopses.map(({ name }) => name);

function grammars(): Grammar[] {
  const own = browsingOptions.map(([option]) => `[${option}]`).join(' ');
  return [...synopses.map(({ name, words }) => grammarOf(name, words)), grammarOf('', own, names)];
}

/** Sets `choices`, `flags` and `first` from `subcommand` and `previous`, in code that bash and zsh share. */
function lookUp(): string {
  const cases = grammars().map(({ name, first, options }) => {
    const values = options
      .filter(({ choices }) => choices.length > 0)
      .map(
        ({ flag, choices }) =>
          `\n      [ "$previous" != ${flag} ] || choices='${choices.join(' ')}'`,
      );
    const flags = options.map(({ flag }) => flag).join(' ');
    return `    (${name || '*'}) flags='${flags}' first='${first.join(' ')}'${values.join('')} ;;`;
  });
  return `  local choices= flags= first=\n  case $subcommand in\n${cases.join('\n')}\n  esac`;
}

const bash = (): string => `_topaz() {
  local word=$2 previous=$3 subcommand=
  [ "$COMP_CWORD" = 1 ] || subcommand=\${COMP_WORDS[1]}
${lookUp()}
  if [ -n "$choices" ]; then :
  elif [[ $word == -* ]]; then choices=$flags
  elif [ "$COMP_CWORD" = 1 ] || { [ "$COMP_CWORD" = 2 ] && [[ $first != identify* ]]; }; then choices=$first
  fi
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
  [ "$COMP_CWORD" != 1 ] || compopt -o plusdirs 2>/dev/null
}
complete -o default -F _topaz topaz
`;

const zsh = (): string => `_topaz() {
  local previous=$words[CURRENT-1] subcommand=
  (( CURRENT == 2 )) || subcommand=$words[2]
${lookUp()}
  if [[ -n $choices ]]; then compadd -- $=choices
  elif [[ $PREFIX == -* ]]; then compadd -- $=flags
  elif (( CURRENT == 2 )); then compadd -- $=first; _files
  elif (( CURRENT == 3 )) && [[ -n $first && $first != identify* ]]; then compadd -- $=first
  else _files
  fi
}
(( ! $+functions[compdef] )) || compdef _topaz topaz
`;

function fish(): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  const subcommands = synopses.map(
    ({ name, help }) =>
      `complete -c topaz -n __fish_use_subcommand -a ${name} -d ${quoted(message(help))}`,
  );
  const lines = grammars().flatMap(({ name, first, options, takesFiles }) => {
    const seen = name
      ? `__fish_seen_subcommand_from ${name}`
      : `not __fish_seen_subcommand_from ${names.join(' ')}`;
    const start = `complete -c topaz -n '${seen}'`;
    const flags = options.map(({ flag, value, choices }) => {
      const files = value && (/FILE|DIR/.test(value) ? ' -r -F' : ' -x');
      const offer = choices.length > 0 ? ` -x -a '${choices.join(' ')}'` : (files ?? '');
      return `${start} -l ${flag.slice(2)}${offer}`;
    });
    const unchosen = `${seen}; and not __fish_seen_subcommand_from ${first.join(' ')}`;
    const words = `complete -c topaz -n '${unchosen}' -f -a '${first.join(' ')}'`;
    return [
      ...(takesFiles ? [] : [`${start} -f`]),
      ...(name && first.length > 0 ? [words] : []),
      ...flags,
    ];
  });
  return `${[...subcommands, ...lines].join('\n')}\n`;
}

export const completions = { bash, zsh, fish };
