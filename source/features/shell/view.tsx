import type { FeatureView, Stage } from '../../app/ui/layer.ts';
import { contains } from '../../base/geometry.ts';
import { shellBackdrop } from './state.ts';

export function createView({ session, run }: Stage): FeatureView {
  return {
    backdrop: (state) => (state.resident ? shellBackdrop(state, true) : undefined),
    onMouse(mouse, _, layers) {
      const leaves =
        mouse.action === 'press' &&
        !mouse.double &&
        session.resident.isPopup &&
        !layers.some(({ id, area }) => id.startsWith('window') || contains(area, mouse));
      if (leaves) run(['shell']);
      return leaves;
    },
  };
}
