import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { parseOptions } from './arguments.ts';
import { completions } from './completions.ts';
import { print } from './print.ts';
import { usageOf } from './usage.ts';

// The folder is read as data and never evaluated. The dot keeps line ends at the end of its name.
const posix = `topaz() {
  local topaz_file topaz_folder topaz_status
  topaz_file=$(command mktemp "\${TMPDIR:-/tmp}/topaz.XXXXXX") || return
  TOPAZ_CWD_FILE=$topaz_file command topaz "$@"
  topaz_status=$?
  topaz_folder=$(command cat -- "$topaz_file"; printf .)
  topaz_folder=\${topaz_folder%.}
  command rm -f -- "$topaz_file"
  if [ -n "$topaz_folder" ] && [ "$topaz_folder" != "$PWD" ]; then
    builtin cd -- "$topaz_folder" || return
  fi
  return "$topaz_status"
}
`;

const fish = `function topaz --description 'Run Topaz, then change to the folder it was in'
    set -l file (command mktemp -t topaz.XXXXXX); or return
    TOPAZ_CWD_FILE=$file command topaz $argv
    set -l result $status
    read -lz folder <$file
    command rm -f -- $file
    if test -n "$folder"; and test "$folder" != "$PWD"
        cd $folder; or return
    end
    return $result
end
`;

const functions = { bash: posix, zsh: posix, fish };

const options = {
  completions: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

export function run(words: string[]): void {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('init'));
  const [shell, ...others] = positionals;
  if ((shell !== 'bash' && shell !== 'zsh' && shell !== 'fish') || others.length > 0)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz init bash|zsh|fish' }));
  print((values.completions ? '' : functions[shell]) + completions[shell]());
}
