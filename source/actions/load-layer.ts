import { attempt } from '../base/errors.ts';
import type * as layer from './lazy/layer-program.ts';

/**
 * Gives nothing if the optional pseudo-terminal package is missing or does not fit this system.
 * It is synchronous so that keys typed ahead find the program there.
 */
export function loadLayer(): typeof layer | undefined {
  return attempt(() => require('./lazy/layer-program.ts') as typeof layer);
}
