import { type Capabilities, noCapabilities } from '../file-system.ts';

/** A format that has no links or modes simply holds none. */
export const archiveCapabilities: Capabilities = {
  ...noCapabilities,
  links: true,
  hardLinks: true,
  modes: true,
};
