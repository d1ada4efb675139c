import type { State } from '../../app/state/state.ts';
import { Surface } from '../../app/ui/ink/surface.tsx';
import type { Layer } from '../../app/ui/layer.ts';
import { keepWithin } from '../../base/geometry.ts';
import { textWidth } from '../../base/text-width.ts';

/** Beside the pointer: what is being dragged, and where letting go would put it. */
export function dragLayers({ drag, size }: State): Layer[] {
  if (!drag) return [];
  const text = ` ${drag.caption} `;
  const area = keepWithin(
    { x: drag.x + 2, y: drag.y + 1, width: textWidth(text), height: 1 },
    { x: 0, y: 0, ...size },
  );
  const content = (
    <Surface
      height={1}
      select={() => text}
      paint={({ canvas }, shown) => void canvas.text(0, 0, shown)}
    />
  );
  return [{ id: 'drag', area, content, background: 'active_tab' }];
}
