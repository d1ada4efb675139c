import { fileURLToPath } from 'node:url';

/** The environment in which Node loads a file of this folder first, in every thread. */
export function preloading(name) {
  const path = fileURLToPath(new URL(name, import.meta.url));
  return { NODE_OPTIONS: `--require ${JSON.stringify(path)}` };
}
