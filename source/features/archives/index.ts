export { unlockAround } from './passwords.ts';
