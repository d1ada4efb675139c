export { runInLayer } from './running.ts';
