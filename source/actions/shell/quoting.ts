import { encodeBytes } from '../../base/bytes.ts';

/** `plain` is any shell that may have no line editor, and no escapes beyond those of `printf`. */
export type ShellKind = 'bash' | 'zsh' | 'fish' | 'plain';

export function shellKindOf(program: string): ShellKind {
  return (/(?:^|[/-])(bash|zsh|fish)[\d.-]*$/.exec(program)?.[1] ?? 'plain') as ShellKind;
}

function escaped(run: string, kind: ShellKind): string {
  const codes = (write: (byte: number) => string): string =>
    Array.from(encodeBytes(run), write).join('');
  if (kind === 'fish') return codes((byte) => `\\X${byte.toString(16).padStart(2, '0')}`);
  const octal = codes((byte) => `\\${byte.toString(8).padStart(3, '0')}`);
  if (kind !== 'plain') return `$'${octal}'`;
  // A substitution would drop a line end, which inside quotes does not run the line.
  return run === '\n' ? "'\n'" : `"$(printf '${octal}')"`;
}

/** One word as it is typed into a shell. No byte of a name can act as a key or as code. */
export function quoteWord(word: string, kind: ShellKind): string {
  if (/^[\w/][\w/.,:+@-]*$/.test(word)) return word;
  return word
    .split(/([\p{Cc}\p{Cs}\p{Cf}\p{Zl}\p{Zp}])/u)
    .map((run, index) => {
      if (index % 2 === 1) return escaped(run, kind);
      const inside = kind === 'fish' ? run.replace(/['\\]/g, '\\$&') : run.replaceAll("'", "'\\''");
      return run && `'${inside}'`;
    })
    .join('');
}
