import { pointedAt } from '../../app/state/pointing.ts';
import type { State } from '../../app/state/state.ts';
import { Surface } from '../../app/ui/ink/surface.tsx';
import {
  type FeatureView,
  isOnFloating,
  type Layer,
  type MouseListener,
  type Stage,
} from '../../app/ui/layer.ts';
import { keepWithin } from '../../base/geometry.ts';
import { textWidth } from '../../base/text-width.ts';

/** Beside the pointer: what is being dragged, and where letting go would put it. */
function dragLayers({ drag, size }: State): Layer[] {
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

/** How long a drag rests on a folder before that opens. */
const restTime = 800;

function dragListener({ session, run }: Stage): MouseListener {
  // Whether the left button went down on an entry, and is still down.
  let grabbed = false;
  let resting: NodeJS.Timeout | undefined;
  return (mouse, state, layers) => {
    if (mouse.action === 'press') {
      const free = mouse.button === 'left' && !mouse.double && state.windows.length === 0;
      grabbed =
        free && !isOnFloating(layers, mouse) && pointedAt(state, mouse)?.entry !== undefined;
    }
    if (!grabbed || !/^(drag|release)$/.test(mouse.action)) return false;
    grabbed = mouse.action === 'drag';
    clearTimeout(resting);
    if (grabbed) resting = setTimeout(() => run(['drag-open']), restTime);
    if (state.windows.length > 0) session.store.set({ drag: undefined });
    else run(grabbed ? ['drag', String(mouse.x), String(mouse.y)] : ['drop']);
    return true;
  };
}

export function createView(stage: Stage): FeatureView {
  return { layers: dragLayers, onMouse: dragListener(stage) };
}
