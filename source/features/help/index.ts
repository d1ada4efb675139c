export { openManual } from './manual.ts';
