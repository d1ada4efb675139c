import { setFlagsFromString } from 'node:v8';

const newestKnownV8 = 14;

/** V8 lets its nursery grow to 32 MB or more under steady work, though the garbage dies at once. */
export function limitNursery(): void {
  // A V8 that no longer knew the flag would complain on the screen.
  if (Number.parseInt(process.versions.v8, 10) <= newestKnownV8)
    setFlagsFromString('--semi-space-growth-factor=1');
}
