export { buttonOf } from './applying.ts';
export { buttonBar } from './button-bar.ts';
