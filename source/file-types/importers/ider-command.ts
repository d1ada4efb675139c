import type { ActionEntry } from '../entry.ts';

/** The parts of a shell word that AmigaDOS has as well. */
const piece =
  /(\{(?:f-?|files)\})|"\$\{(\w+)\}"|'([^']*)'|"([^"$`\\]*)"|\\([^{\n])|(~\/|[\p{L}\w/.,:+@%=-]+)/uy;
const otherPlaceholder = /(?<!\\)\{(name\}|dir\}|[sndpq];)/;

function amigaWord(text: string): string {
  if (/^[^\s";<>|*]+$/.test(text)) return text;
  const escaped = text.replace(/["*]/g, '*$&').replaceAll('\n', '*N').replaceAll('\x1b', '*E');
  return `"${escaped}"`;
}

/** Nothing if the template needs a shell, or a placeholder other than the file. */
function amigaWords(template: string): string[] | undefined {
  if (otherPlaceholder.test(template)) return undefined;
  const words: string[] = [];
  for (let rest = template.trim(); rest; rest = rest.trimStart()) {
    const [operator = ''] = /^(2?>>?(?!&)|<>?|\|\s)/.exec(rest) ?? [];
    rest = rest.slice(operator.length).trimStart();
    let text = '';
    do {
      piece.lastIndex = 0;
      const [whole, file, variable, ...forms] = piece.exec(rest) ?? [];
      const plain = forms.find((form) => form !== undefined) ?? '';
      // IDer or its shell would put something else in the place of these.
      if (!whole || /%s|\$[A-Za-z_{]/.test(plain)) return undefined;
      if (file) text += '%s';
      else if (variable) text += `\${${variable}}`;
      else text += plain.replace(/(?<!\\)\{(f-?|files)\}/g, '%s').replaceAll('\\{', '{');
      rest = rest.slice(whole.length);
    } while (/^\S/.test(rest));
    words.push(operator.replace('2', '*') + amigaWord(text));
  }
  return words;
}

/** The value of ACTION for an action, if IDer can run it. */
export function iderCommand({ run, ask, mode, output }: ActionEntry): string | undefined {
  if (ask) return 'AskTool';
  const [program, ...values] = (run && amigaWords(run)) || [];
  if (program === undefined) return undefined;
  const redirections = [
    ...(mode === 'layer' ? ['<CON:'] : []),
    ...(output === 'discard' ? ['>NIL:'] : []),
  ];
  const head = mode === 'detach' ? ['run', ...redirections, program] : [program, ...redirections];
  return [...head, ...values].join(' ');
}
