export { shellBackdrop } from './state.ts';
