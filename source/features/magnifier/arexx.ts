import type { Feature } from '../../app/feature.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import type { State } from '../../app/state/state.ts';
import { always, scaling, switching } from '../control-port/index.ts';

const opened = ({ magnifier }: State): Invocation[] => (magnifier ? [] : [['magnifier-toggle']]);

/** The ARexx commands of Scale. */
export const arexx: NonNullable<Feature['arexx']> = {
  MAGNIFY: scaling((x, y, state) => [...opened(state), ['magnifier-factors', x, y]]),
  UPDATE: always(['magnifier-update']),
  JUMP: always(['magnifier-jump']),
  WAKEUP: switching((on) => [['set', 'magnifier_redraw', on ? 'always' : 'movement']]),
  WAKES: { usage: 'N', translate: ({ words }) => [['set', 'magnifier_rate', words[0] ?? '']] },
  ACTIVE: switching((on) => [['magnifier-switch', 'active', String(on)]]),
  FREEZE: switching((on) => [['magnifier-switch', 'frozen', String(on)]]),
  VISIBLE: switching((on, { magnifier }) =>
    on === Boolean(magnifier?.visible) ? [] : [['magnifier-toggle']],
  ),
  PREFS: always(['magnifier-preferences']),
};
