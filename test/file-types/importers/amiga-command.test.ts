import { expect, test } from 'vitest';
import { argumentsOf, readRuleText } from '../../support/amiga-rules.ts';

const file = `/some where/it's "$(x)".gif`;
const actionFor = (command) =>
  readRuleText(`CLASS=X SUFFIX=.gif ACTION=${command}`).types[0].action[0];

test.each([
  ['Show SCREEN FONT=Times.font', ['SCREEN', 'FONT=Times.font', file]],
  ['Show %s -KEEP', [file, '-KEEP']],
  ['Show "%s" FROM=%s', [file, `FROM=${file}`]],
  [
    "Show #? * (a|b) it's & `x` a\\b a>b",
    ['#?', '*', '(a|b)', "it's", '&', '`x`', 'a\\b', 'a>b', file],
  ],
  ['Show "a  b;c" "" "*"q*" **" ; remark', ['a  b;c', '', '"q" *', file]],
  ['Show {f} $%s $TOWN', ['{f}', `$${file}`, 'San Remo']],
  ['C:Show Work:in "Work:a b" Work:', ['/my work/in', '/my work/a b', '/my work/', file]],
  ['C:Run <NIL: > nil: Show', [file]],
])('%s gives the program its arguments', (command, expected) => {
  expect(argumentsOf(actionFor(command), file)).toEqual(expected);
});

test.each([
  ['run Show', { mode: 'detach' }],
  ['Show >NIL:', { output: 'discard' }],
  ['Show >CON:0/0/640/200/Out', { mode: 'layer' }],
])('%s becomes an option', (command, options) => {
  expect(actionFor(command)).toEqual({ label: 'Show', run: 'Show', ...options });
});

test.each(['%s', 'run "%s" quiet', 'run', 'C:Execute %s', 'SYS:Rexxc/RX', 'cat %s | sh'])(
  '%s runs the file, so it asks first',
  (command) => expect(actionFor(command).confirm).toBe(true),
);
