import { expect, test } from 'vitest';
import { Canvas } from '../../source/terminal/canvas.ts';
import { Compositor } from '../../source/terminal/compositor.ts';
import { continuation, textOf } from '../../source/terminal/grid.ts';

function sheet(x, y, width, height, paint = () => {}) {
  const canvas = new Canvas({ width, height }, {});
  paint(canvas);
  return { area: { x, y, width, height }, grid: canvas, canvases: [{ canvas, x: 0, y: 0 }] };
}

function composed(...sheets) {
  const compositor = new Compositor({ width: 10, height: 4 });
  compositor.compose({}, sheets);
  return compositor;
}

function row({ grid }, y) {
  const glyphs = Array.from({ length: grid.width }, (_, x) => grid.glyphAt(x, y));
  return glyphs
    .filter((glyph) => glyph !== continuation)
    .map(textOf)
    .join('');
}

const writing =
  (text, x = 0) =>
  (canvas) =>
    canvas.text(x, 0, text);

test('a wide character that is cut by any edge becomes a space', () => {
  expect(
    row(composed(sheet(0, 0, 10, 1, writing('一二三四五')), sheet(3, 0, 2, 1, writing('ab'))), 0),
  ).toBe('一 ab 四五');
  expect(row(composed(sheet(7, 0, 6, 1, writing('一二三'))), 0)).toBe('       一 ');
  expect(row(composed(sheet(0, 0, 4, 1, writing('一二三', -1))), 0)).toBe(' 二       ');
});

test('a shadow lies to the right and below', () => {
  const compositor = composed({ ...sheet(1, 0, 2, 2, writing('ab')), shadow: {} });
  expect([0, 1, 2].map((y) => row(compositor, y).trimEnd())).toEqual([' ab', '   ▒', '  ▒▒']);
});

test('only the top sheet shows its caret', () => {
  const typing = sheet(2, 1, 5, 2, (canvas) => Object.assign(canvas, { caret: { x: 3, y: 1 } }));
  expect(composed(typing).caret).toEqual({ x: 5, y: 2 });
  expect(composed(typing, sheet(0, 0, 1, 1)).caret).toBeUndefined();
});

function listening() {
  const heard = [];
  const listen = (name) => (canvas) => {
    canvas.onMouse(({ action, x, y }) => heard.push(`${name} ${action} ${x},${y}`));
    canvas.onClick(() => heard.push(`${name} button`), { x: 1, y: 1, width: 1, height: 1 });
    canvas.onWheel = (direction) => heard.push(`${name} wheel ${direction}`);
  };
  const compositor = composed(
    sheet(0, 0, 6, 4, listen('lower')),
    sheet(4, 1, 4, 2, listen('upper')),
    sheet(0, 3, 2, 1),
  );
  const send = (action, x, y, more = {}) =>
    compositor.deliver({
      kind: 'mouse',
      action,
      button: 'left',
      qualifiers: 0,
      x,
      y,
      double: false,
      ...more,
    });
  return { heard, send, compositor };
}

test.each([
  ['press', 3, 1, ['lower press 3,1']],
  ['press', 4, 1, ['upper press 0,0']],
  ['press', 7, 2, ['upper press 3,1']],
  ['press', 5, 2, ['upper button']],
  ['press', 8, 2, []],
  ['press', 0, 3, []],
  ['wheel-up', 5, 1, ['upper wheel up']],
  ['wheel-down', 5, 3, ['lower wheel down']],
  ['drag', 3, 1, []],
])('%s at %i,%i reaches %j', (action, x, y, expected) => {
  const { heard, send } = listening();
  send(action, x, y);
  expect(heard).toEqual(expected);
});

test('what took a press keeps the drag and the second click', () => {
  const { heard, send, compositor } = listening();
  send('press', 4, 1);
  compositor.compose({}, []);
  send('drag', 0, 0);
  send('press', 4, 1, { double: true });
  expect(heard).toEqual(['upper press 0,0', 'upper drag -4,-1', 'upper press 0,0']);
});
