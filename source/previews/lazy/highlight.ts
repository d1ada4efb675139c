import type { LanguageFn } from 'highlight.js';
import { createLowlight } from 'lowlight';
import { shippedPath } from '../../base/folders.ts';
import type { Role } from '../../settings/theme-file.ts';
import type { Line, Span } from '../excerpt.ts';

const lowlight = createLowlight();

type Node = ReturnType<typeof lowlight.highlight>['children'][number];

const scopes: Partial<Record<Role, string>> = {
  keyword: 'keyword name selector-tag doctag section strong template-tag',
  string: 'string regexp char code link',
  number: 'number literal symbol bullet',
  comment: 'comment quote',
  function: 'title selector-id selector-class attr attribute',
  type: 'type built_in selector-attr selector-pseudo emphasis',
  meta: 'meta variable template-variable subst',
  added: 'addition',
  removed: 'deletion',
};

const roleByClass = new Map<string, Role>(
  Object.entries(scopes).flatMap(([role, names]) =>
    names.split(' ').map((name) => [`hljs-${name}`, role as Role] as const),
  ),
);

/** The lines with syntax colours. Each grammar is a file of its own, loaded when first needed. */
export function highlight(lines: readonly Line[], language: string): Line[] {
  if (!lowlight.registered(language)) {
    const grammar: LanguageFn = require(shippedPath(`dist/languages/${language}.cjs`));
    lowlight.register(language, grammar);
  }
  const spans: Span[][] = [[]];
  const visit = (node: Node, inherited: Role | undefined): void => {
    if (node.type === 'element') {
      const { className } = node.properties;
      const role = roleByClass.get(String(Array.isArray(className) ? className[0] : ''));
      for (const child of node.children) visit(child, role ?? inherited);
    } else if (node.type === 'text') {
      for (const [index, piece] of node.value.split('\n').entries()) {
        if (index > 0) spans.push([]);
        const line = spans.at(-1);
        if (piece) line?.push({ end: (line.at(-1)?.end ?? 0) + piece.length, role: inherited });
      }
    }
  };
  const source = lines.map(({ text }) => text.replaceAll('\n', ' ')).join('\n');
  for (const node of lowlight.highlight(language, source).children) visit(node, undefined);
  return lines.map((line, index) => ({ ...line, spans: spans[index] }));
}
